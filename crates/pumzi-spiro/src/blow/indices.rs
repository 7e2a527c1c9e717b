//! The numbers that a blow is known by.

use serde::{Deserialize, Serialize};

use super::{Extent, Flow};

/// The measurements of one blow.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Indices {
    /// Forced vital capacity: all the air blown, in litres.
    pub fvc: f64,
    /// The air blown by one second after time zero, in litres.
    pub fev1: f64,
    /// The same by 0.75 s, for children of 6 or under. A test that an earlier release saved has none.
    #[serde(default)]
    pub fev0_75: Option<f64>,
    /// Peak expiratory flow, in litres a second.
    pub pef: f64,
    /// The mean flow over the middle half of the FVC, in litres a second.
    pub fef25_75: f64,
    /// Forced expiratory time: seconds from time zero to the end of the plateau, or of the blow if it has none.
    pub fet: f64,
    /// Back-extrapolated volume: the air that left before time zero, in litres.
    pub bev: f64,
}

impl Indices {
    pub(super) fn of(flow: &Flow, extent: &Extent) -> Self {
        let fvc = extent.litres(flow);
        let blown_by =
            |time_s: f64| flow.volume_at(time_s.min(flow.time_s(extent.end))) - flow.volume[extent.start];
        let time_to = |share: f64| {
            let volume = flow.volume[extent.start] + share * fvc;
            let i = (extent.start + 1..=extent.end).find(|&i| flow.volume[i] >= volume).unwrap_or(extent.end);
            let overshoot = (flow.volume[i] - volume) / (flow.volume[i] - flow.volume[i.saturating_sub(1)]);
            flow.time_s(i) - overshoot * flow.time_s(1)
        };
        Self {
            fvc,
            fev1: blown_by(extent.time_zero_s + 1.0).clamp(0.0, fvc.max(0.0)),
            fev0_75: Some(blown_by(extent.time_zero_s + 0.75).clamp(0.0, fvc.max(0.0))),
            pef: flow.sharp[extent.peak],
            fef25_75: fvc / 2.0 / (time_to(0.75) - time_to(0.25)),
            fet: flow.time_s(extent.plateau.unwrap_or(extent.end)) - extent.time_zero_s,
            bev: blown_by(extent.time_zero_s).max(0.0),
        }
    }

    /// FEV1/FVC as a fraction.
    pub fn ratio(&self) -> f64 {
        self.fev1 / self.fvc
    }

    /// The time constant of lungs that empty evenly and give this FEF25-75: their middle half takes ln 3 of it.
    pub(super) fn time_constant_s(&self) -> f64 {
        self.fvc / 2.0 / self.fef25_75 / 3f64.ln()
    }
}
