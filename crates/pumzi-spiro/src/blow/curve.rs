//! A blow's shape, small enough to save and to draw.

use serde::{Deserialize, Serialize};

use super::{Extent, Flow};

/// The standard's least sampling rate, 100 a second.
const STEP_S: f64 = 0.01;
/// How much is kept from before time zero, to show the start.
const LEAD_S: f64 = 0.5;
/// Twice the longest blow asked for. It bounds the size of a saved test.
const LONGEST_S: f64 = 30.0;

/// Flow and volume through a blow.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    /// When the curve starts, from time zero.
    start_ms: i32,
    /// The volume already blown by then.
    start_ml: i32,
    /// The mean flow of each 10 ms.
    flow_ml_s: Vec<i16>,
}

impl Curve {
    pub(super) fn of(flow: &Flow, extent: &Extent) -> Self {
        let from_s = flow.time_s(extent.start).max(extent.time_zero_s - LEAD_S);
        let steps = ((flow.time_s(extent.end) - from_s).min(LONGEST_S) / STEP_S) as usize;
        let blown = |step: usize| flow.volume_at(from_s + step as f64 * STEP_S) - flow.volume[extent.start];
        let mut curve = Self {
            start_ms: ((from_s - extent.time_zero_s) * 1000.0).round() as i32,
            start_ml: (blown(0) * 1000.0).round() as i32,
            flow_ml_s: Vec::new(),
        };
        (0..steps).for_each(|step| curve.push((blown(step + 1) - blown(step)) / STEP_S));
        curve
    }

    /// Holds this flow until the curve is `seconds` long.
    pub(crate) fn extend_to(&mut self, seconds: f64, flow_l_s: f64) {
        (self.flow_ml_s.len()..(seconds / STEP_S) as usize).for_each(|_| self.push(flow_l_s));
    }

    pub(super) fn scale(&mut self, by: f64) {
        self.start_ml = (f64::from(self.start_ml) * by).round() as i32;
        self.flow_ml_s.iter_mut().for_each(|flow| *flow = (f64::from(*flow) * by).round() as i16);
    }

    fn push(&mut self, flow_l_s: f64) {
        self.flow_ml_s.push((flow_l_s * 1000.0).round() as i16);
    }

    /// Each point as seconds from time zero, litres blown and litres a second.
    pub fn points(&self) -> impl Iterator<Item = (f64, f64, f64)> + '_ {
        let start = (f64::from(self.start_ms) / 1000.0, f64::from(self.start_ml) / 1000.0, 0.0);
        let rest = self.flow_ml_s.iter().scan(start, |point, &flow| {
            let flow = f64::from(flow) / 1000.0;
            *point = (point.0 + STEP_S, point.1 + flow * STEP_S, flow);
            Some(*point)
        });
        std::iter::once(start).chain(rest)
    }
}
