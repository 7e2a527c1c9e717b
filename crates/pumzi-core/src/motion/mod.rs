//! Breathing from a phone that lies on the belly. Each breath tips the phone by a fraction of a degree, so
//! the trace is its angle about the axis that breathing turns it about.

mod handling;
mod sensors;

use serde::{Deserialize, Serialize};

use crate::count::{Channels, Count, Evidence, Kind, Profile, Source};
use crate::{Advice, Counting, Method, Plan, Refusal, Trace};
use sensors::Sensors;

/// One reading of the phone's sensors. Any may be missing, and the signs of the axes do not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MotionSample {
    /// When it was taken, in seconds from any moment.
    pub time_s: f64,
    /// Acceleration with gravity along x, y and z, in m/s².
    pub acceleration: Option<[f64; 3]>,
    /// The gyroscope's rate about x, y and z, in degrees a second.
    pub rotation: Option<[f64; 3]>,
    /// The latest `deviceorientation` beta and gamma, in degrees.
    pub orientation: Option<[f64; 2]>,
}

/// Counts breaths in a stream of motion samples.
pub type MotionCounter = Counting<Sensors>;

impl MotionCounter {
    /// Starts a count. It waits by itself for the phone to lie still.
    pub fn new(plan: Plan) -> Self {
        Self::by(Method::Motion, plan)
    }

    /// Under the clinical rules of any method. A glove's accelerometer is a sensor.
    pub(crate) fn by(method: Method, plan: Plan) -> Self {
        Self {
            count: Count::new(plan, Profile::new(method, Kind::Turn)),
            source: Sensors::new(plan.window()),
        }
    }

    /// Adds a sample. One that is not later than the one before is dropped, as is any after the outcome.
    pub fn push(&mut self, sample: MotionSample) {
        let Some(time_s) = self.count.clock(sample.time_s) else { return };
        self.source.push(MotionSample { time_s, ..sample });
        if self.count.is_due(time_s) {
            self.source.wait_until(time_s);
            self.review();
        }
    }
}

impl Source for Sensors {
    fn evidence(&mut self, count: &mut Count) -> Evidence {
        let (plan, turning) = (count.plan(), self.turning());
        let (lying, is_upright) = handling::lying(&turning, plan.age.band().is_some());
        let is_patted = handling::is_patted(&turning);
        count.profile = Profile {
            is_in_doubt: count.profile.is_in_doubt || is_patted,
            kind: if turning.tilt_step.is_some() { Kind::Tilt } else { Kind::Turn },
            sample_hz: turning.sample_hz,
            step: turning.tilt_step.unwrap_or(0.0),
            advice: is_upright.then_some(Advice::LayFlat).or(is_patted.then_some(Advice::StopPatting)),
            ..count.profile
        };
        let analysis = count.analyse(Channels {
            start_s: plan.window().0,
            steps: turning.speed.iter().map(|speed| speed.map(|part| part / Trace::HZ as f32)).collect(),
            usable: lying.iter().zip(turning.present).map(|(&lying, &present)| lying && present).collect(),
            acceleration: turning.acceleration.to_vec(),
        });
        let share =
            |flags: &[bool]| flags.iter().filter(|&&flag| flag).count() as f32 / flags.len().max(1) as f32;
        let spoiled_by = match share(&lying) {
            lying if share(turning.present) < lying => Refusal::LostSamples,
            ..0.2 => Refusal::NotOnChild,
            _ => Refusal::TooMuchMovement,
        };
        Evidence { analysis, spoiled_by, objection: None }
    }
}
