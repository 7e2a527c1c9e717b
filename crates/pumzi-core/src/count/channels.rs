//! What a source measures, in up to three channels, and how they are mixed into the one trace that shows a rhythm best.

use std::ops::Range;

use super::guide::Contrast;
use crate::Trace;
use crate::signal::spectrum::Spectrum;
use crate::signal::stats::quantile;
use crate::signal::vector::{Triple, centroid, dot, minus, norm};
use crate::signal::{accumulate, runs, samples};

/// A hole up to this long is bridged by a straight line and counted through: the rhythm shows what it hides.
const LONGEST_BRIDGE_S: f64 = 0.8;
/// For the spectrum, steps are capped at this many times the steep steps of ordinary breaths, so that one
/// jolt cannot outweigh a minute of breathing.
const STEP_CAP: f32 = 2.5;

/// A source's signal, evenly sampled at [`Trace::HZ`].
pub struct Channels {
    /// The time of the first step.
    pub start_s: f64,
    /// The change in each channel from one value to the next.
    pub steps: Vec<Triple>,
    /// Which steps can be trusted.
    pub usable: Vec<bool>,
    /// The acceleration at each step in m/s², if the source feels it.
    pub acceleration: Vec<Triple>,
}

impl From<&Trace> for Channels {
    fn from(trace: &Trace) -> Self {
        let befores = trace.values.first().into_iter().chain(&trace.values);
        let steps: Vec<f32> =
            trace.values.iter().zip(befores).map(|(value, before)| value - before).collect();
        Self {
            start_s: trace.start_s,
            usable: steps
                .iter()
                .zip(&trace.usable)
                .map(|(step, &usable)| usable && step.is_finite())
                .collect(),
            steps: steps.iter().map(|&step| [if step.is_finite() { step } else { 0.0 }, 0.0, 0.0]).collect(),
            acceleration: Vec::new(),
        }
    }
}

/// Channels cut into the stretches that can be counted, each with its spectrum.
pub struct Mixer {
    /// As in [`Channels`], without drift and in this one's own unit.
    pub steps: Vec<Triple>,
    /// As in [`Channels`].
    pub acceleration: Vec<Triple>,
    stretches: Vec<(Range<usize>, Spectrum)>,
    /// The time of the first value.
    pub start_s: f64,
    /// Which values can be counted, once short holes are bridged.
    pub usable: Vec<bool>,
    /// Which were really seen.
    pub seen: Vec<bool>,
    /// Of all the stretches together.
    pub spectrum: Spectrum,
    /// The share of the first channel's movement that was drift. It is 1 for a ramp or a staircase.
    pub drift: f32,
    /// What 1 here is in the source's unit.
    pub unit: f32,
}

/// The same flags, with the holes filled that are short enough to be bridged.
pub fn bridged(usable: &[bool]) -> Vec<bool> {
    let mut bridged = usable.to_vec();
    for hole in runs(usable, false) {
        if hole.len() <= samples(LONGEST_BRIDGE_S) && hole.start > 0 && hole.end < usable.len() {
            bridged[hole].fill(true);
        }
    }
    bridged
}

fn capped_spectrum(steps: &[Triple]) -> Spectrum {
    Spectrum::of(&steps.iter().map(|&step| step.map(|part| part / norm(step).max(1.0))).collect::<Vec<_>>())
}

impl Mixer {
    pub fn new(Channels { start_s, mut steps, usable, acceleration }: Channels) -> Self {
        for hole in runs(&usable, false) {
            let mean = centroid(&steps[hole.clone()]);
            steps[hole].fill(mean);
        }
        let (seen, usable) = (usable.clone(), bridged(&usable));
        let stretches = runs(&usable, true);
        // Taking out each stretch's mean step takes out steady drift, and a gyroscope's bias.
        let (mut drifted, mut travelled) = (0.0, f32::MIN_POSITIVE);
        for cells in &stretches {
            let drift = centroid(&steps[cells.clone()]);
            drifted += drift[0].abs() * cells.len() as f32;
            travelled += steps[cells.clone()].iter().map(|step| step[0].abs()).sum::<f32>();
            steps[cells.clone()].iter_mut().for_each(|step| *step = minus(*step, drift));
        }
        let sizes =
            stretches.iter().flat_map(|cells| &steps[cells.clone()]).step_by(3).map(|&step| norm(step));
        let unit = (STEP_CAP * quantile(sizes.collect(), 0.9)).max(f32::MIN_POSITIVE);
        // From here on the unit is the cap, so nothing depends on the source's own.
        steps.iter_mut().for_each(|step| *step = step.map(|part| (part / unit).clamp(-1e3, 1e3)));
        let with_spectrum = |cells: Range<usize>| (cells.clone(), capped_spectrum(&steps[cells]));
        let stretches: Vec<_> = stretches.into_iter().map(with_spectrum).collect();
        let spectrum = stretches.iter().map(|(_, spectrum)| spectrum).sum();
        Self {
            steps,
            acceleration,
            start_s,
            stretches,
            usable,
            seen,
            spectrum,
            unit,
            drift: drifted / travelled,
        }
    }

    /// The spectra of what is usable before this cell, and from it on.
    pub fn spectra_around(&self, split: usize) -> [Spectrum; 2] {
        [0..split, split..self.steps.len()].map(|side| {
            let part = |(cells, whole): &(Range<usize>, Spectrum)| match cells.start.max(side.start)
                ..cells.end.min(side.end)
            {
                part if part == *cells => Some(whole.clone()),
                part => (!part.is_empty()).then(|| capped_spectrum(&self.steps[part])),
            };
            self.stretches.iter().filter_map(part).collect::<Vec<_>>().iter().sum()
        })
    }

    /// A mix, scaled back.
    pub fn in_source_unit(&self, values: &[f32]) -> Vec<f32> {
        values.iter().map(|value| value * self.unit).collect()
    }

    /// The signal along the axis on which this rhythm stands out most. It holds still through unusable stretches.
    ///
    /// After each of those a phone may lie at a new angle, so each stretch has its own axis. That of the whole
    /// signal weighs as much as one of its cycles, which steadies a short stretch.
    pub fn mix(&self, hz: f32) -> Vec<f32> {
        let pooled = Contrast::at(&self.spectrum, hz);
        let (pooled_axis, mut along) = (pooled.axis(), vec![0.0; self.steps.len()]);
        for (cells, spectrum) in &self.stretches {
            let cycles = cells.len() as f32 * hz / Trace::HZ as f32;
            let axis = Contrast::at(spectrum, hz).with_prior(pooled, 1.0 / cycles).axis();
            let sign = dot(axis, pooled_axis).signum();
            cells.clone().for_each(|cell| along[cell] = sign * dot(self.steps[cell], axis));
        }
        accumulate(&along)
    }
}
