//! Tells a blow from the breath in beside it by shape, since some sensors read breathing out as negative.
//!
//! Muscle drives a breath in, so its second half takes about as long as its first. A blow ends as the airways allow,
//! and its second half takes two or three times as long.

use super::{Flow, SMALLEST_L, WEAKEST_L_S};

/// A breath lasts while its flow is over this share of its peak.
const EDGE: f64 = 0.02;
/// No breath in drags as much as this, and a blow drags this many times more than the breath in beside it.
const DRAG: (f64, f64) = (1.5, 1.15);

/// Whether the flow that is shaped like a blow runs below zero.
pub(super) fn is_reversed(flow: &Flow) -> bool {
    let Some((litres, drag)) = strongest(flow, -1.0) else { return false };
    drag > DRAG.0
        && strongest(flow, 1.0).is_none_or(|(other_l, other)| {
            litres > 2.0 * other_l || (2.0 * litres > other_l && drag > DRAG.1 * other)
        })
}

/// The volume of the strongest breath of this sign, and its drag: the time from 50% to 90% of that, over the time from
/// 10% to 50%.
fn strongest(flow: &Flow, sign: f64) -> Option<(f64, f64)> {
    let at = |i: usize| sign * flow.smooth[i];
    let peak = (0..=flow.last()).max_by(|&a, &b| at(a).total_cmp(&at(b)))?;
    let is_outside = |&i: &usize| at(i) < EDGE * at(peak);
    let from = (0..peak).rfind(is_outside).unwrap_or(0);
    let to = (peak..flow.last()).find(is_outside).unwrap_or(flow.last());
    let moved = |i: usize| sign * (flow.volume[i] - flow.volume[from]);
    let reaches = |share: f64| (from..to).find(|&i| moved(i) >= share * moved(to)).unwrap_or(to) as f64;
    let drag = (reaches(0.9) - reaches(0.5)) / (reaches(0.5) - reaches(0.1));
    (at(peak) >= WEAKEST_L_S && moved(to) >= SMALLEST_L).then_some((moved(to), drag))
}
