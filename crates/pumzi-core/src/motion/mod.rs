//! Breathing from a phone that lies on the belly. Each breath tips the phone by a fraction of a degree, so
//! the trace is its angle about the axis that breathing turns it about.

mod objection;
mod sensors;
mod stillness;

use crate::count::{Channels, Count, Evidence, bridged};
use crate::signal::runs;
use crate::{Advice, Method, Outcome, Plan, Progress, Refusal, Trace};
use objection::Movement;
use sensors::Sensors;

/// One reading of the phone's sensors. Any may be missing, and the signs of the axes do not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
#[derive(Clone, Debug)]
pub struct MotionCounter {
    count: Count,
    sensors: Sensors,
}

impl MotionCounter {
    /// Starts a count. It waits by itself for the phone to lie still.
    pub fn new(plan: Plan) -> Self {
        Self { count: Count::new(plan), sensors: Sensors::new(plan.window()) }
    }

    /// For a glove's accelerometer, whose count another sensor checks.
    pub(crate) fn of_glove(plan: Plan) -> Self {
        let mut counter = Self::new(plan);
        counter.count.source.method = Method::Sensor;
        counter
    }

    /// Adds a sample. One that is not later than the one before is dropped, as is any after the outcome.
    pub fn push(&mut self, sample: MotionSample) {
        let Some(time_s) = self.count.clock(sample.time_s) else { return };
        self.sensors.push(MotionSample { time_s, ..sample });
        if self.count.is_due(time_s) {
            self.sensors.wait_until(time_s);
            let evidence = self.evidence();
            self.count.review(evidence);
        }
    }

    /// The count so far.
    pub fn progress(&self) -> &Progress {
        self.count.progress()
    }

    /// Ends the count on what there is, if it has not ended by itself.
    pub fn finish(&mut self) -> Outcome {
        let evidence = self.evidence();
        self.count.conclude(evidence)
    }

    fn evidence(&mut self) -> Evidence {
        let plan = self.count.plan();
        let turning = self.sensors.turning();
        let mut still = stillness::still(&turning);
        let mut is_held = false;
        for cells in runs(&bridged(&still), true) {
            let is_upright = plan.age.band().is_some() && objection::is_upright(&turning, cells.clone());
            is_held = is_upright || objection::is_in_hand(&turning, cells.clone());
            if is_held {
                still[cells].fill(false);
            }
        }
        let source = &mut self.count.source;
        source.sample_hz = turning.sample_hz;
        (source.least_size, source.pulse_size) = (objection::WEAKEST, turning.pulse_tilt);
        let is_patted = stillness::is_patted(&turning);
        source.was_patted |= is_patted;
        source.advice = is_held.then_some(Advice::LayFlat).or(is_patted.then_some(Advice::StopPatting));

        let usable = still.iter().zip(turning.present).map(|(&still, &present)| still && present).collect();
        let steps = turning.speed.iter().map(|speed| speed.map(|part| part / Trace::HZ as f32)).collect();
        let analysis = self.count.analyse(Channels { start_s: plan.window().0, steps, usable });
        let movement = Movement::of(&analysis, &turning);

        let share =
            |flags: &[bool]| flags.iter().filter(|&&flag| flag).count() as f32 / flags.len().max(1) as f32;
        let spoiled_by = match share(&still) {
            still if share(turning.present) < still => Refusal::LostSamples,
            ..0.2 => Refusal::NotOnChild,
            _ => Refusal::TooMuchMovement,
        };
        self.count.source.no_rhythm = movement.no_rhythm();
        // The lines drawn across lost samples can look like any other fault.
        let objection = movement
            .objection(plan.age)
            .filter(|_| analysis.trace.usable.contains(&true))
            .map(|objection| if share(turning.present) < 0.5 { Refusal::LostSamples } else { objection });
        Evidence { analysis, spoiled_by, objection }
    }
}
