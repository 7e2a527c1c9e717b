//! Where in a recording the blow starts, peaks and ends.

use super::Flow;
use crate::sensor::signal::highest;

/// The standard's plateau: at most this volume in this time.
pub(crate) const PLATEAU_L: f64 = 0.025;
pub(crate) const PLATEAU_S: f64 = 1.0;
/// The standard ends a blow after this long, even with no plateau.
pub(crate) const LONG_ENOUGH_S: f64 = 15.0;
/// Volume going back by this much is a breath in. The heartbeat and noise move under half of it.
pub(crate) const BREATH_IN_L: f64 = 0.05;
/// A plateau is the end only if the flow does not come back within this time.
const STAYS_S: f64 = 2.0;
/// After the plateau, a second that adds less than this adds only noise.
const LAST_AIR_L: f64 = 0.002;
/// A hump of this share of the highest flow is the blast, if the flow then halves before that highest point.
const BLAST_SHARE: f64 = 0.5;
/// A blow has run out by itself if its last flow is under this share of its peak, as the preschool standard (ATS/ERS
/// 2007) has it, and under this many L/s. The last flow is taken this long before the end.
const FADED: (f64, f64, f64) = (0.1, 0.3, 0.05);

/// Indices into a [`Flow`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Extent {
    /// The lungs are fullest.
    pub start: usize,
    pub peak: usize,
    /// Where the tangent at peak flow meets the starting volume: the standard's time zero.
    pub time_zero_s: f64,
    /// The end of the plateau's first second.
    pub plateau: Option<usize>,
    /// The last of the air is out.
    pub end: usize,
    /// The first breath in after the peak starts.
    pub breath_in: Option<usize>,
}

impl Extent {
    pub fn of(flow: &Flow) -> Self {
        let top = highest(&flow.sharp);
        let start = start_before(flow, top);
        let peak = blast(flow, start, top);
        let time_zero_s =
            flow.time_s(peak) - (flow.volume[peak] - flow.volume[start]) / flow.sharp[peak].max(1e-9);
        let breath_in = breath_in_after(flow, peak);
        Self { start, peak, time_zero_s, plateau: None, end: peak, breath_in }
            .ending_by(flow, breath_in.unwrap_or(flow.last()))
    }

    /// The same blow, taken no further than `limit`.
    pub fn ending_by(self, flow: &Flow, limit: usize) -> Self {
        let plateau = plateau(flow, self.peak, limit);
        Self { plateau, end: plateau.map_or(limit, |plateau| last_air(flow, plateau, limit)), ..self }
    }

    /// Whether the flow had all but died away by the end, as a small child's does within a second.
    pub fn has_faded(&self, flow: &Flow) -> bool {
        let last = flow.smooth[self.end.saturating_sub(flow.steps(FADED.2)).max(self.peak)];
        last < (FADED.0 * flow.sharp[self.peak]).min(FADED.1)
    }

    /// The volume blown.
    pub fn litres(&self, flow: &Flow) -> f64 {
        flow.volume[self.peak + highest(&flow.volume[self.peak..=self.end])] - flow.volume[self.start]
    }
}

/// Goes back to a breath in or a second of stillness, so that air let out in a hesitation is counted.
fn start_before(flow: &Flow, peak: usize) -> usize {
    let (volume, second) = (&flow.volume, flow.steps(PLATEAU_S));
    let mut start = peak;
    for i in (0..peak).rev() {
        let is_still = i + second <= peak && volume[i + second] - volume[i] <= PLATEAU_L / 2.0;
        if is_still || volume[i] > volume[start] + BREATH_IN_L {
            break;
        }
        if volume[i] < volume[start] {
            start = i;
        }
    }
    start
}

/// The peak of the blast. A cough later on can be higher, and must not move time zero.
fn blast(flow: &Flow, start: usize, top: usize) -> usize {
    let mut crest = 0.0;
    for i in start..top {
        crest = flow.smooth[i].max(crest);
        if crest > BLAST_SHARE * flow.smooth[top] && flow.smooth[i] < crest / 2.0 {
            return start + highest(&flow.sharp[start..i]);
        }
    }
    top
}

fn breath_in_after(flow: &Flow, peak: usize) -> Option<usize> {
    let mut most = flow.volume[peak];
    let seen = (peak..=flow.last()).find(|&i| {
        most = most.max(flow.volume[i]);
        flow.volume[i] < most - BREATH_IN_L
    })?;
    (peak..=seen).rfind(|&i| flow.smooth[i] > -PLATEAU_L / PLATEAU_S)
}

fn plateau(flow: &Flow, peak: usize, limit: usize) -> Option<usize> {
    let (second, stays) = (flow.steps(PLATEAU_S), flow.steps(STAYS_S));
    let mut since = None;
    for i in peak + second..=limit {
        if flow.volume[i] - flow.volume[i - second] > PLATEAU_L {
            since = None;
        } else if i - *since.get_or_insert(i) >= stays {
            break;
        }
    }
    since
}

/// Slow lungs give a little more after the plateau. It is counted while it fades, as breath does and drift
/// does not.
fn last_air(flow: &Flow, plateau: usize, limit: usize) -> usize {
    let (mut end, mut before) = (plateau, PLATEAU_L);
    loop {
        let next = (end + flow.steps(PLATEAU_S)).min(limit);
        let gained = flow.volume[next] - flow.volume[end];
        if !(LAST_AIR_L..=before).contains(&gained) {
            return end;
        }
        (end, before) = (next, gained);
    }
}
