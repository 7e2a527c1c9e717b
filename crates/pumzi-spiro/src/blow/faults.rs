//! What went wrong in a blow, read from its shape.
//!
//! The standard gives numbers for the start, the plateau and the breath in. It leaves coughs, closure and extra
//! breaths to the technician's eye. The rules for those rest on one fact: in a forced blow, flow is set by how
//! much air is left, so after its peak it only fades. It neither comes back nor falls off a cliff.

use serde::{Deserialize, Serialize};
use strum::IntoStaticStr;

use super::{Extent, Flow, Indices, LONG_ENOUGH_S};
use crate::sensor::signal::highest;

/// The standard's limit on air lost at the start, and on the breath in beyond FVC: litres, or a share of FVC.
const VOLUME_SLACK: (f64, f64) = (0.100, 0.05);
/// Flow that comes back by this much is a cough: L/s, or a share of peak flow. Fluttering airways move it less.
const COUGH_REBOUND: (f64, f64) = (0.3, 0.10);
/// Late in the first second flow is low, so a smaller rebound counts if it adds half to the flow.
const SMALL_COUGH_REBOUND: (f64, f64) = (0.45, 0.05);
/// Flow has stopped when it stays under this for this long. The closure within a cough is briefer.
const STOPPED: (f64, f64) = (0.05, 0.25);
/// The glottis shuts within the first of these times. Easing off the effort takes one of the others.
const CUT_WIDTHS_S: [f64; 6] = [0.08, 0.15, 0.22, 0.3, 0.4, 0.5];
/// A cut is a fall to nothing that is this many times the fall that the fading flow was heading for.
const CUT_STEEPNESS: f64 = 1.5;
/// A glottis makes it this many times the fall just before, since no easing off comes first.
const CLOSURE_STEEPNESS: f64 = 2.0;
/// Twice the 150 ms in which the standard expects flow to rise from 10% to 90% of its peak.
const SLOW_RISE_S: f64 = 0.3;
/// A cut from less flow than this cannot be told from the natural end.
const LEAST_CUT_L_S: f64 = 0.12;
/// Young lungs end with a small step, when the chest can shrink no more. A cut matters when the air left behind
/// nears the repeatability limit: litres, or a share of FVC.
const AIR_LEFT: (f64, f64) = (0.100, 0.04);
/// Flow that rises by this much and holds for this long needs new air in the lungs. A late cough is briefer.
const SURGE: (f64, f64) = (0.3, 0.25);
/// The flow that a surge rises from is averaged over this long, so that a brief pause does not count.
const TROUGH_S: f64 = 0.5;
/// A breath in and more blowing belong to this blow if they come within this time.
const SECOND_BREATH_WITHIN_S: f64 = 3.0;
/// A breath in of this share of FVC is the closing breath that the standard asks for.
const FULL_BREATH_SHARE: f64 = 0.7;
/// Filling the lungs takes no longer than this.
const BREATH_IN_S: f64 = 6.0;

/// What can be wrong with a blow, in the order in which to put it right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, IntoStaticStr)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Fault {
    /// Air leaked or the mouthpiece was blocked. Flow does not show this: the operator marks it.
    Leak,
    /// The sensor's zero moved far during the blow.
    ZeroMoved,
    /// The recording starts after the blow has begun, or too late to show the zero.
    StartMissing,
    /// A cough in the first second.
    Cough,
    /// Too much air left before the blast.
    SlowStart,
    /// The person breathed in and blew again.
    SecondBreath,
    /// The throat shut and cut the flow off.
    ClosedGlottis,
    /// The blow ended before the lungs were empty.
    EarlyStop,
    /// The breath in afterwards was larger than the blow, so the lungs had not been full.
    NotFull,
    /// The sensor cannot see the slow end of the blow, so FVC reads low.
    CoarseSensor,
    /// The blast was half-hearted. The standard only warns of this: the blow still counts.
    WeakBlast,
}

pub(super) struct Findings {
    pub faults: Vec<Fault>,
    pub cut_in_first_second: bool,
    pub is_clean_to_0_75: bool,
    /// The blow without any second breath.
    pub extent: Extent,
}

/// A place where flow stopped with air still to come.
#[derive(Clone, Copy)]
struct Cut {
    at: usize,
    from_l_s: f64,
    by_glottis: bool,
}

pub(super) fn find(flow: &Flow, whole: Extent) -> Findings {
    let cuts = cuts(flow, &whole);
    let surge = surge(flow, &whole, &cuts);
    let extent = surge.map_or(whole, |trough| whole.ending_by(flow, trough));
    let indices = Indices::of(flow, &extent);
    let slack = greater(VOLUME_SLACK, indices.fvc);
    let stops = cuts.iter().map(|cut| cut.at).chain((!extent.has_faded(flow)).then_some(extent.end));
    let is_cut_by = |seconds: f64| stops.clone().any(|i| flow.time_s(i) < extent.time_zero_s + seconds);

    let closure = cuts.iter().find(|cut| cut.by_glottis);
    let gave_up = cuts.iter().find(|cut| flow.volume[extent.end] - flow.volume[cut.at] < AIR_LEFT.0);
    let has_ended = indices.fet >= LONG_ENOUGH_S || (extent.plateau.is_some() && gave_up.is_none());
    let second_breath = surge.is_some() || blows_again(flow, &extent, has_ended);
    let closure = closure.filter(|cut| flow.time_s(cut.at) < extent.time_zero_s + LONG_ENOUGH_S);
    let cough_until = closure.map_or(extent.end, |cut| cut.at);
    let found = [
        (Fault::ZeroMoved, flow.zero_is_unsound),
        (
            Fault::StartMissing,
            flow.zero_is_unknown || (extent.start == 0 && flow.is_falling_from_the_start()),
        ),
        (Fault::Cough, has_cough(flow, &extent, cough_until, 1.0)),
        (Fault::SlowStart, indices.bev > slack),
        (Fault::SecondBreath, second_breath),
        (Fault::ClosedGlottis, closure.is_some()),
        (Fault::EarlyStop, !has_ended && !second_breath && closure.is_none()),
        (Fault::NotFull, has_ended && breath_in_l(flow, &extent) > indices.fvc + slack),
        (
            Fault::CoarseSensor,
            flow.least_visible_l_s > 0.0 && unseen_l(flow, &extent) > greater(AIR_LEFT, indices.fvc),
        ),
        (Fault::WeakBlast, indices.bev <= slack && rise_s(flow, &extent) > SLOW_RISE_S),
    ];
    Findings {
        faults: found.into_iter().filter_map(|(fault, is_found)| is_found.then_some(fault)).collect(),
        cut_in_first_second: is_cut_by(1.0),
        is_clean_to_0_75: !is_cut_by(0.75) && !has_cough(flow, &extent, cough_until, 0.75),
        extent,
    }
}

/// The greater of an amount and a share of `whole`.
fn greater((amount, share): (f64, f64), whole: f64) -> f64 {
    amount.max(share * whole)
}

fn rise_s(flow: &Flow, extent: &Extent) -> f64 {
    let pef = flow.sharp[extent.peak];
    let high = (extent.start..extent.peak).find(|&i| flow.sharp[i] >= 0.9 * pef).unwrap_or(extent.peak);
    let low = (extent.start..high).rfind(|&i| flow.sharp[i] <= 0.1 * pef).unwrap_or(extent.start);
    flow.time_s(high - low)
}

/// The air that left too slowly to be seen. A fading flow gives twice as much between three times any level
/// and that level as it gives under it.
fn unseen_l(flow: &Flow, extent: &Extent) -> f64 {
    let from = (extent.peak..=extent.end).rfind(|&i| flow.smooth[i] >= 3.0 * flow.least_visible_l_s);
    (flow.volume[extent.end] - flow.volume[from.unwrap_or(extent.peak)]) / 2.0
}

fn has_cough(flow: &Flow, extent: &Extent, until: usize, within_s: f64) -> bool {
    let pef = flow.sharp[extent.peak];
    let second = flow.steps(extent.time_zero_s + within_s);
    // A cough that starts inside that time has its burst just after.
    let last = until.min(second + flow.steps(STOPPED.1));
    let mut trough = f64::INFINITY;
    (extent.peak..=last).any(|i| {
        let now = flow.smooth[i];
        if i <= second {
            trough = trough.min(now);
        }
        now - trough > greater(COUGH_REBOUND, pef)
            || (now - trough > greater(SMALL_COUGH_REBOUND, pef) && now > 1.5 * trough)
    })
}

/// Each place where the flow stops more steeply than it was fading, with air left behind.
fn cuts(flow: &Flow, extent: &Extent) -> Vec<Cut> {
    let indices = Indices::of(flow, extent);
    let least = LEAST_CUT_L_S.max(greater(AIR_LEFT, indices.fvc) / indices.time_constant_s());
    let least = least.max(2.0 * flow.least_visible_l_s);
    let hold = flow.steps(STOPPED.1);
    let is_stopped = |i: usize| flow.smooth[i] < STOPPED.0 && flow.mean_from(i, STOPPED.1) < STOPPED.0;
    let stops = (extent.peak + 1..=extent.end)
        .filter(|&i| i + hold <= flow.last() && is_stopped(i) && !is_stopped(i - 1));
    let cut = |at: usize| {
        let before = |seconds: f64| flow.smooth[at.saturating_sub(flow.steps(seconds)).max(extent.peak)];
        let fall = |width_s: f64, back: f64| before((back + 1.0) * width_s) - before(back * width_s);
        let is_cut = |&width_s: &f64| {
            let fading = (fall(width_s, 1.0) / fall(width_s, 2.0).max(1e-6)).clamp(0.4, 1.0);
            before(width_s) > least && fall(width_s, 0.0) > CUT_STEEPNESS * fading * fall(width_s, 1.0)
        };
        let width_s = CUT_WIDTHS_S.into_iter().find(is_cut)?;
        let breathes_in = extent.breath_in.is_some_and(|i| i < at + hold);
        let is_sudden =
            width_s == CUT_WIDTHS_S[0] && fall(width_s, 0.0) > CLOSURE_STEEPNESS * fall(width_s, 1.0);
        Some(Cut { at, from_l_s: before(width_s), by_glottis: is_sudden && !breathes_in })
    };
    stops.filter_map(cut).collect()
}

/// The trough before flow that only a new breath, taken through the nose or round the tube, can explain.
fn surge(flow: &Flow, extent: &Extent, cuts: &[Cut]) -> Option<usize> {
    let (width, hold) = (flow.steps(TROUGH_S), flow.steps(SURGE.1));
    let (mut trough, mut trough_at, mut held) = (f64::INFINITY, extent.peak, 0);
    for i in extent.peak + width..=extent.end {
        let recent = flow.mean_from(i - width, TROUGH_S);
        if recent < trough {
            (trough, trough_at) = (recent, i);
        }
        // When a closed glottis opens, the flow that it cut off comes back with no new air.
        let resumed = cuts.iter().rfind(|cut| cut.by_glottis && cut.at < i).map_or(0.0, |cut| cut.from_l_s);
        held = if flow.smooth[i] > (trough + SURGE.0).max(resumed) { held + 1 } else { 0 };
        if held >= hold {
            return Some(trough_at);
        }
    }
    None
}

/// Whether a short breath in through the tube is followed by more blowing.
fn blows_again(flow: &Flow, extent: &Extent, has_ended: bool) -> bool {
    let Some(from) = extent.breath_in else { return false };
    let (at_end, mut lowest) = (flow.volume[from], flow.volume[from]);
    let largest_sip = FULL_BREATH_SHARE * extent.litres(flow);
    flow.volume[from..].iter().take(flow.steps(SECOND_BREATH_WITHIN_S)).any(|&volume| {
        lowest = lowest.min(volume);
        // After a finished blow, people simply breathe: only air beyond the blow's own counts against it.
        volume > if has_ended { at_end } else { lowest } + AIR_LEFT.0 && at_end - lowest < largest_sip
    })
}

/// The size of the breath in after the blow.
fn breath_in_l(flow: &Flow, extent: &Extent) -> f64 {
    let Some(from) = extent.breath_in else { return 0.0 };
    let taken =
        flow.volume[from..].iter().take(flow.steps(BREATH_IN_S)).map(|volume| flow.volume[from] - volume);
    let taken: Vec<f64> = taken.collect();
    taken[highest(&taken)]
}
