//! The flags that say what a file leaves open.

use pumzi_core::Plan;
use pumzi_files::{Cause, SAMPLE_RATES, TimeUnit};
use pumzi_study::Request;

#[derive(clap::Args)]
pub struct ClockArgs {
    /// Samples a second, for a file that does not say; of a video, the frames filmed in a second
    #[arg(long, value_name = "HZ", value_parser = sample_rate)]
    sample_rate: Option<f64>,
    /// The unit of a file's times, where it gives none: s, ms, us, ns, min or h
    #[arg(long, value_name = "UNIT")]
    time_unit: Option<TimeUnit>,
}

#[derive(clap::Args)]
pub struct RecordingArgs {
    /// Count this column or channel: its title, or its place counted from 1
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    #[command(flatten)]
    clock: ClockArgs,
    /// Count this block of a LabChart export, counted from 1
    #[arg(long, value_name = "N")]
    block: Option<usize>,
}

impl ClockArgs {
    pub fn request(&self) -> Request {
        Request { sample_hz: self.sample_rate, time_unit: self.time_unit, ..Request::default() }
    }
}

impl RecordingArgs {
    pub fn request(&self, plan: Plan) -> Request {
        Request { plan, column: self.column.clone(), block: self.block, ..self.clock.request() }
    }
}

fn sample_rate(text: &str) -> Result<f64, Cause> {
    text.parse().ok().filter(|hz| SAMPLE_RATES.contains(hz)).ok_or(Cause::BadSampleRate)
}
