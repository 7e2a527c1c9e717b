//! What is kept of a count must give the count's own result again, to the last bit.

use pumzi_core::camera::CameraCounter;
use pumzi_core::camera::simulate::{self as video, Clip};
use pumzi_core::motion::MotionCounter;
use pumzi_core::simulate::{self, Breathing, Scene};
use pumzi_core::{Age, Length, Method, Outcome, Plan};
use pumzi_files::{File, Reader};
use pumzi_records::raw;

fn replay(text: &str, plan: Plan) -> (Method, Outcome) {
    let recording = Reader::default().open(&[File { name: "kept.csv", bytes: text.as_bytes() }]).unwrap();
    (recording.method(), recording.count(plan).0)
}

#[test]
fn motion_samples_replay_to_the_same_outcome() {
    use Scene::*;
    let mut answered = 0;
    for (seed, scene) in
        (0..).zip([Calm, Wriggle, Carer, NoGyroscope, OrientationOnly, PoorTiming, Table, Walking])
    {
        let length = if scene == Wriggle { Length::FullMinute } else { Length::UntilSafe };
        let plan = Plan { age: Age::Months(6), length };
        let mut counter = MotionCounter::new(plan);
        let mut samples = simulate::motion(&Breathing::new(35.0 + 5.0 * seed as f64, seed), scene, seed);
        // The phone keeps no sample after the one that ended the count.
        samples
            .retain(|&sample| counter.progress().outcome.is_none().then(|| counter.push(sample)).is_some());
        let outcome = counter.finish();
        assert_eq!(replay(&raw::motion(&samples), plan), (Method::Motion, outcome), "{scene:?}");
        answered += usize::from(outcome.reading().is_some());
    }
    assert!((3..8).contains(&answered), "both rates and refusals are replayed");
}

#[test]
fn a_camera_trace_replays_to_the_same_rate() {
    for (seed, rate, scene) in [(1, 32.0, video::Scene::Example), (2, 64.0, video::Scene::HandHeld)] {
        let (plan, breathing) = (Plan::new(Age::Months(6)), Breathing::new(rate, seed));
        let mut counter = CameraCounter::new(plan);
        Clip::new(&breathing, scene, seed).find_map(|(time_s, frame)| {
            counter.push(time_s, &frame);
            counter.progress().outcome
        });
        let outcome = counter.finish();
        assert!(outcome.reading().is_some(), "{outcome:?}");
        let text = raw::camera_trace(&counter.progress().source_trace);
        assert_eq!(replay(&text, plan), (Method::Camera, outcome));

        let thinned: String = text.split_inclusive('\n').step_by(2).collect();
        assert!(Reader::default().open(&[File { name: "thinned.csv", bytes: thinned.as_bytes() }]).is_err());
    }
}
