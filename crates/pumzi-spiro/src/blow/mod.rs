//! One blow: measured, and looked over for faults.

mod curve;
mod extent;
mod faults;
mod flow;
mod indices;
mod sign;

use serde::{Deserialize, Serialize};

pub use curve::Curve;
use extent::Extent;
pub(crate) use extent::{BREATH_IN_L, LONG_ENOUGH_S, PLATEAU_L, PLATEAU_S};
pub use faults::Fault;
use flow::Flow;
pub use indices::Indices;

use crate::refusal::WEAKEST_L_S;
use crate::sensor::is_clipped;
use crate::{Calibration, Refusal, Room, Sample};

/// The smallest blow. A three-year-old, or an adult with very severe obstruction, still passes it.
const SMALLEST_L: f64 = 0.2;
/// Quiet breaths stay under this flow and volume, and peak near their middle, where a blast peaks in its first third.
const QUIET_BREATH_L_S: f64 = 1.5;
const QUIET_BREATH_L: f64 = 0.9;
const BLAST_PEAKS_BY: f64 = 0.35;
/// Well past the 14 L/s and 8 L that a spirometer must take, and past any person: the unit must be wrong.
const STRONGEST_L_S: f64 = 20.0;
const LARGEST_L: f64 = 15.0;
/// The longest gaps that a straight line bridges: around the peak, where flow turns within 50 ms, and later.
const LONGEST_GAP_S: (f64, f64) = (0.05, 0.25);

/// A measured blow.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Blow {
    /// What it measured.
    pub indices: Indices,
    /// What went wrong, with the fault to put right first at the front.
    pub faults: Vec<Fault>,
    /// The flow was cut off within the first second, which spoils FEV1 too.
    pub cut_in_first_second: bool,
    /// Neither a cut nor a cough came within 0.75 s, which is all that FEV0.75 needs.
    #[serde(default)]
    pub is_clean_to_0_75: bool,
    /// Whether it was corrected to BTPS for a room here, and not by the spirometer that exported it.
    #[serde(default)]
    pub is_for_room: bool,
    /// Its shape.
    pub curve: Curve,
}

impl Blow {
    /// Measures the strongest blow in a recording whose readings are near 0 at rest.
    ///
    /// Rest before the blow refines the zero, and rest after it shows drift. With a `room`, flows and volumes
    /// are corrected to BTPS. Samples that are not numbers count as missing.
    pub fn measure(
        samples: &[Sample],
        calibration: &Calibration,
        room: Option<Room>,
    ) -> Result<Self, Refusal> {
        let upright = |sample: &Sample| Sample { value: sample.value * calibration.direction(), ..*sample };
        let samples: Vec<Sample> = samples.iter().filter(|sample| sample.is_number()).map(upright).collect();
        let flow = Flow::of(&samples, calibration, room)?;
        if sign::is_reversed(&flow) {
            return Err(Refusal::WrongSign);
        }
        let whole = Extent::of(&flow);
        check_strength(&flow, &whole)?;
        check_recording(&samples, &flow, &whole)?;
        let findings = faults::find(&flow, whole);
        Ok(Self {
            indices: Indices::of(&flow, &findings.extent),
            curve: Curve::of(&flow, &findings.extent),
            faults: findings.faults,
            cut_in_first_second: findings.cut_in_first_second,
            is_clean_to_0_75: findings.is_clean_to_0_75,
            is_for_room: room.is_some(),
        })
    }

    /// Multiplies every flow and volume.
    pub(crate) fn scale(&mut self, by: f64) {
        let Indices { fvc, fev1, fev0_75, pef, fef25_75, bev, fet: _ } = &mut self.indices;
        [fvc, fev1, pef, fef25_75, bev].into_iter().chain(fev0_75).for_each(|value| *value *= by);
        self.curve.scale(by);
    }

    /// Whether this is the same recording, perhaps saved again with fewer decimals. No person repeats a blow so well.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        let numbers =
            |Indices { fvc, fev1, pef, fef25_75, bev, .. }: Indices| [fvc, fev1, pef, fef25_75, bev];
        numbers(self.indices).into_iter().zip(numbers(other.indices)).all(|(a, b)| (a - b).abs() < 0.002)
    }
}

fn check_strength(flow: &Flow, extent: &Extent) -> Result<(), Refusal> {
    let (peak, litres) = (flow.sharp[extent.peak], extent.litres(flow));
    let by_peak = flow.volume[extent.peak] - flow.volume[extent.start];
    let is_quiet_breath =
        peak < QUIET_BREATH_L_S && litres < QUIET_BREATH_L && by_peak > BLAST_PEAKS_BY * litres;
    if !(peak >= WEAKEST_L_S && litres >= SMALLEST_L) || is_quiet_breath {
        Err(Refusal::NoBlow)
    } else if peak > STRONGEST_L_S || litres > LARGEST_L {
        Err(Refusal::OutOfRange)
    } else {
        Ok(())
    }
}

fn check_recording(samples: &[Sample], flow: &Flow, extent: &Extent) -> Result<(), Refusal> {
    let at = |seconds: f64| samples.partition_point(|sample| sample.time_s - samples[0].time_s < seconds);
    let between =
        |from_s: f64, to_s: f64| &samples[at(from_s).saturating_sub(1)..(at(to_s) + 1).min(samples.len())];
    let has_gap = |samples: &[Sample], longest_s: f64| {
        samples.windows(2).any(|pair| pair[1].time_s - pair[0].time_s > longest_s)
    };
    let (zero_s, peak_s) = (extent.time_zero_s, flow.time_s(extent.peak));
    let blow = between(flow.time_s(extent.start), flow.time_s(extent.end));
    let blast = between(zero_s - LONGEST_GAP_S.0, peak_s + LONGEST_GAP_S.0);
    if is_clipped(blow) {
        Err(Refusal::Saturated)
    } else if has_gap(blast, LONGEST_GAP_S.0)
        || has_gap(between(zero_s, flow.time_s(extent.end)), LONGEST_GAP_S.1)
    {
        Err(Refusal::LostSamples)
    } else if flow.time_s(flow.last()) < zero_s + 1.0 && !extent.has_faded(flow) {
        Err(Refusal::TooShort)
    } else {
        Ok(())
    }
}
