//! The recent motion of every patch, moved from the frames' uneven clock to an even one.

use std::collections::VecDeque;

use super::flow::Step;
use crate::Refusal;

/// Slots a second: the slowest camera's frame rate, and five to a breath at 120 a minute.
pub const HZ: f64 = 10.0;
/// A minute's count and the wait before it. It bounds memory, and the time that a review takes.
const MOST_SLOTS: usize = 800;

/// What happened in one tenth of a second.
#[derive(Clone, Debug)]
pub struct Slot {
    pub step: Step,
    /// Why the pictures of this moment cannot be trusted.
    pub flaw: Option<Refusal>,
}

/// The newest slots. The last may still be filling, and is not shown.
#[derive(Clone, Debug)]
pub struct History {
    slots: VecDeque<Slot>,
    /// How many older slots have been let go.
    pub forgotten: usize,
    /// How far the slots are filled, in slots from the first frame.
    filled: f64,
}

impl History {
    /// With nothing known of the time before `time_s`.
    pub fn starting_at(time_s: f64) -> Self {
        Self { slots: VecDeque::new(), forgotten: (time_s * HZ) as usize, filled: time_s * HZ }
    }

    /// Spreads `step` evenly over the time from the last one to `time_s`.
    pub fn add(&mut self, time_s: f64, step: &Step, flaw: Option<Refusal>) {
        let (from, to) = (self.filled, time_s * HZ);
        if to <= from {
            return;
        }
        for index in from as usize..to.ceil() as usize {
            if index == self.forgotten + self.slots.len() {
                self.slots.push_back(Slot { step: Step::rest(step.patches.len()), flaw: None });
            }
            let share = ((to.min(index as f64 + 1.0) - from.max(index as f64)) / (to - from)) as f32;
            let slot = &mut self.slots[index - self.forgotten];
            slot.flaw = slot.flaw.or(flaw);
            slot.step.camera.0.iter_mut().zip(step.camera.0).for_each(|(sum, part)| *sum += share * part);
            slot.step.light += step.light * share;
            slot.step.sharpness += step.sharpness * share;
            let sums = slot.step.patches.as_flattened_mut().as_flattened_mut();
            sums.iter_mut()
                .zip(step.patches.as_flattened().as_flattened())
                .for_each(|(sum, part)| *sum += part * share);
            if self.slots.len() > MOST_SLOTS {
                self.slots.pop_front();
                self.forgotten += 1;
            }
        }
        self.filled = to;
    }

    /// The full slots, oldest first.
    pub fn slots(&self) -> impl DoubleEndedIterator<Item = &Slot> + ExactSizeIterator + Clone {
        self.slots.iter().take(self.filled as usize - self.forgotten)
    }
}
