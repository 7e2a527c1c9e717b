//! A job, spoken to in bytes as a page speaks to it, gives what the core gives.

use proptest::prelude::*;
use pumzi_core::camera::CameraCounter;
use pumzi_core::camera::simulate::Clip;
use pumzi_core::motion::{MotionCounter, MotionSample};
use pumzi_core::sensor::{GloveSample, SensorCounter, SensorSample, minutes, replay};
use pumzi_core::simulate::{self, Breathing};
use pumzi_core::{Age, Length, Outcome, Plan, Progress, Refusal, recount};
use pumzi_detector::{Job, News, Request, Sample, Work};

const PLAN: Plan = Plan { age: Age::Months(6), length: Length::UntilSafe };
const STOPPED: Outcome = Outcome::Refused(Refusal::BreathingStopped);

fn run(plan: Plan, work: Work, requests: impl IntoIterator<Item = Request>) -> Vec<News> {
    let mut job = Job::default();
    let ask = |request: Request| {
        let answer = job.handle(Request::from_bytes(&request.to_bytes()).unwrap());
        News::from_bytes(&News::to_bytes(&answer)).unwrap()
    };
    [Request::Start(plan, work)].into_iter().chain(requests).flat_map(ask).collect()
}

fn in_pieces(samples: &[Sample], piece: usize, last: Request) -> Vec<Request> {
    samples.chunks(piece).map(|samples| Request::Samples(samples.to_vec())).chain([last]).collect()
}

fn end_of(mut news: Vec<News>) -> (Outcome, Progress) {
    let Some(News::Ended(outcome, progress)) = news.pop() else { panic!("the last news is not the end") };
    (outcome, progress)
}

fn minutes_of(news: Vec<News>) -> Vec<Outcome> {
    news.into_iter()
        .filter_map(|news| if let News::Minute(outcome, _) = news { Some(outcome) } else { None })
        .collect()
}

fn phone() -> Vec<MotionSample> {
    simulate::calm_motion(&Breathing::new(62.0, 1), 1)
}

/// A belt on a child who breathes 40 times a minute, and stops at `stop_s`.
fn belt(length_s: u32, stop_s: f64) -> Vec<SensorSample> {
    let at =
        |time_s: f64| SensorSample::Channel(time_s, (std::f64::consts::TAU * time_s.min(stop_s) / 1.5).sin());
    (0..20 * length_s).map(|step| at(f64::from(step) / 20.0)).collect()
}

#[test]
fn samples_in_pieces_of_any_size_are_counted_as_a_replay() {
    let expected = replay::<MotionCounter>(PLAN, phone().into_iter());
    assert!(expected.0.reading().is_some());
    let samples: Vec<Sample> = phone().into_iter().map(Sample::Motion).collect();
    for piece in [1, 7, 100_000] {
        assert_eq!(end_of(run(PLAN, Work::Samples, in_pieces(&samples, piece, Request::Finish))), expected);
    }
}

#[test]
fn progress_is_told_only_when_it_changes() {
    let samples: Vec<Sample> = phone().into_iter().map(Sample::Motion).collect();
    let news = run(PLAN, Work::Samples, in_pieces(&samples, 1, Request::Finish));
    assert!((20..=120).contains(&news.len()), "{} for {} samples", news.len(), samples.len());
}

#[test]
fn the_page_may_refuse_a_count_until_it_has_ended() {
    let samples: Vec<Sample> = phone().into_iter().map(Sample::Motion).collect();
    let refused = |samples| {
        end_of(run(PLAN, Work::Samples, in_pieces(samples, 50, Request::Refuse(Refusal::SensorStopped))))
    };
    for few in [0, 600] {
        let (outcome, progress) = refused(&samples[..few]);
        assert_eq!((outcome, progress.margin), (Outcome::Refused(Refusal::SensorStopped), None));
    }
    assert!(refused(&samples).0.reading().is_some());
}

#[test]
fn frames_are_counted_as_a_replay_and_their_trace_again() {
    let clip = || Clip::example(&Breathing::new(62.0, 1), 1);
    let mut job = Job::default();
    job.handle(Request::Start(PLAN, Work::Frames));
    let mut news = clip().flat_map(|(time_s, frame)| job.see(time_s, &frame));
    let ended = end_of(news.find(|news| matches!(news, News::Ended(..))).into_iter().collect());
    assert!(ended.0.reading().is_some());
    assert_eq!(ended, replay::<CameraCounter>(PLAN, clip()));
    let trace = ended.1.source_trace;
    assert_eq!(end_of(run(PLAN, Work::Recount(trace.clone()), [])), recount(PLAN, trace));
}

#[test]
fn a_recording_has_every_minute_and_a_live_count_ends_at_a_stop() {
    let samples: Vec<Sample> = belt(210, 70.0).into_iter().map(Sample::Sensor).collect();
    let outcomes = |work| minutes_of(run(PLAN, work, in_pieces(&samples, 333, Request::Finish)));
    let expected: Vec<Outcome> = minutes::<SensorCounter>(PLAN.age, belt(210, 70.0).into_iter())
        .map(|minute| minute.outcome)
        .collect();
    assert_eq!(expected.len(), 4);
    assert_eq!(outcomes(Work::RecordedMinutes), expected);
    assert_eq!(outcomes(Work::LiveMinutes), [expected[0], STOPPED]);
}

fn any_request() -> impl Strategy<Value = Request> {
    let number = || prop_oneof![0.0..100.0, Just(f64::NAN), Just(f64::INFINITY), Just(-1e300)];
    let sample = (0..3, number(), number()).prop_map(|(kind, time_s, value)| match kind {
        0 => Sample::Motion(MotionSample { time_s, rotation: Some([value; 3]), ..MotionSample::default() }),
        1 => Sample::Sensor(SensorSample::Channel(time_s, value)),
        _ => {
            Sample::Sensor(SensorSample::Glove(GloveSample { time_s, impedance: value, acceleration: None }))
        }
    });
    prop_oneof![
        4 => prop::collection::vec(sample, 0..4).prop_map(Request::Samples),
        1 => prop::sample::select(vec![
            Request::PlayUntil(1.0),
            Request::PlayFrame,
            Request::Aim(0.5, f32::NAN),
            Request::Finish,
            Request::Refuse(Refusal::FrozenPicture),
        ]),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn whatever_is_asked_a_count_ends_once_and_with_no_rate(
        work in prop::sample::select(vec![Work::Samples, Work::Frames, Work::MotionExample]),
        requests in prop::collection::vec(any_request(), 0..8),
    ) {
        let news = run(PLAN, work, requests.into_iter().chain([Request::Finish, Request::PlayUntil(60.0), Request::Finish]));
        prop_assert_eq!(news.iter().filter(|news| matches!(news, News::Ended(..))).count(), 1);
        prop_assert_eq!(end_of(news).0.reading(), None);
    }

    #[test]
    fn a_message_that_is_cut_short_is_refused(request in any_request(), lost in 1..9_usize) {
        let bytes = request.to_bytes();
        prop_assert_eq!(Request::from_bytes(&bytes[..bytes.len().saturating_sub(lost)]), None);
    }
}
