//! `pumzi taps`.

use pumzi_core::manual::TapCounter;
use pumzi_core::{Method, Progress};

use crate::answer::{Answer, AnswerArgs};
use crate::output::{Status, WrongCall};

/// Work out a rate from one tap for each breath, by the RRate method
///
/// The count ends at the first five taps whose four intervals lie within 13% of their median. Later taps
/// are not used, and twelve taps without such a run are refused.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pumzi taps 0 1.2 2.4 3.7 4.9 --age-months 6
  pumzi taps 0 0.82 1.75 2.66 3.52 --json")]
pub struct Args {
    /// The time of each tap in seconds, on any clock, in order
    #[arg(value_name = "TIME", required = true, allow_negative_numbers = true, value_parser = seconds)]
    times: Vec<f64>,
    #[command(flatten)]
    answer: AnswerArgs,
}

/// Runs the command.
pub fn run(args: &Args) -> anyhow::Result<Status> {
    if let Some(before) = args.times.windows(2).position(|pair| pair[1] <= pair[0]) {
        let (tap, time) = (before + 2, args.times[before + 1]);
        return Err(WrongCall(format!("tap {tap}, at {time} s, is no later than the tap before it")).into());
    }
    let mut counter = TapCounter::new();
    for &time_s in &args.times {
        counter.tap(time_s);
    }
    let answer = Answer::new(counter.finish(), &Progress::default(), args.answer.age(), Method::Tap);
    answer.with("taps_used", counter.times().len()).print(args.answer.json)
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|time: &f64| time.is_finite()).ok_or("give a number of seconds, such as 1.25")
}
