//! The breath finder: the best path through all the ways to cut a trace into breaths and pauses, by the Viterbi
//! algorithm over a semi-Markov model.
//!
//! A breath scores by how well the trace matches one rise and fall of its length: about 1 for each cycle of the guide
//! that it fills. It pays for being unlike the breath before, and a pause scores at a fixed rate. So the path follows a
//! rate that changes, takes in a shallow breath that keeps the rhythm, and passes over a notch or ripple that does not.
//! The scores were set on real infants' breathing, where a fifth more or less of any of them changes little.

use std::f32::consts::TAU;
use std::ops::Range;
use std::sync::LazyLock;

use fearless_simd::f32x16;

use super::clean::Cleaned;
use crate::Trace;
use crate::signal::lanes::*;
use crate::signal::{interpolate, runs};

/// The trace is resampled to this many points for each cycle of the guide, so that all rates are treated alike.
const POINTS: usize = 12;
/// The lengths that a breath may have, in points.
const LENGTHS: [usize; 16] = [5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 16, 18, 20, 22, 25, 28];
const LONGEST: usize = LENGTHS[LENGTHS.len() - 1];
/// The share of second harmonic in the template. A chest rests longer at the bottom of a breath than at the top.
const SHARPNESS: f32 = 0.3;
/// What a pause scores for each cycle that it lasts, and what it costs to end one.
const PAUSE: (f32, f32) = (0.3, 0.4);
/// What a breath pays for each squared logarithm of its length over that of the last breath, and of the guide.
const CHANGE: (f32, f32) = (0.25, 0.05);
/// A breath that scores less than this for its length is in doubt...
const WEAK: f32 = 0.4;
/// ...and is dropped unless it scores this much before filtering, since a filter bends a short pause into a hump.
const LEAST_UNFILTERED: f32 = 0.15;

/// One rise and fall. Places are indices into the trace.
#[derive(Clone, Copy, Debug)]
pub struct Breath {
    /// Its middle.
    pub at: f32,
    /// How long it lasts.
    pub length: f32,
    /// 1 if it points up, and -1 if down.
    pub sign: f32,
    /// Whether it is so shallow beside its neighbours that it may be no breath.
    pub is_weak: bool,
}

impl Breath {
    /// Where it is at its highest in a picture of the trace, which is this way up.
    pub fn crest(self, picture: &Trace, way_up: f32) -> usize {
        let middle = if self.sign == way_up { self.at } else { self.at - self.length / 2.0 };
        let [from, to] = [-0.45, 0.45].map(|side| (middle + side * self.length).round() as usize);
        (from..picture.values.len().min(to + 1))
            .filter(|&cell| picture.usable[cell])
            .max_by(|&a, &b| picture.values[a].total_cmp(&picture.values[b]))
            .unwrap_or(self.at as usize)
    }
}

/// The breaths in the usable stretches.
pub fn find(cleaned: &Cleaned, usable: &[bool]) -> Vec<Breath> {
    runs(usable, true).into_iter().flat_map(|cells| Stretch::of(cleaned, cells).breaths()).collect()
}

/// One number for each of [`LENGTHS`].
type ByLength = [f32; LENGTHS.len()];

struct Model {
    /// For each of [`LONGEST`] points, its weight in a breath of each length that ends with the last of them.
    templates: [ByLength; LONGEST],
    /// What it costs to go from one length to each other.
    transitions: [ByLength; LENGTHS.len()],
    priors: ByLength,
    /// For each length, the sine and cosine of each point's phase from its middle.
    waves: [[(f32, f32); LONGEST]; LENGTHS.len()],
}

static MODEL: LazyLock<Model> = LazyLock::new(|| {
    let weight = |point: usize, length: usize| {
        let Some(index) = (point + length).checked_sub(LONGEST) else { return 0.0 };
        let phase = TAU * (index as f32 + 0.5) / length as f32;
        (SHARPNESS * (2.0 * phase).cos() - phase.cos()) / POINTS as f32
    };
    let change = |from: usize, to: usize| (to as f32 / from as f32).ln().powi(2);
    Model {
        templates: std::array::from_fn(|point| LENGTHS.map(|length| weight(point, length))),
        transitions: LENGTHS.map(|from| LENGTHS.map(|to| CHANGE.0 * change(from, to))),
        priors: LENGTHS.map(|length| CHANGE.1 * change(POINTS, length)),
        waves: LENGTHS.map(|length| {
            std::array::from_fn(|point| (TAU * ((point as f32 + 0.5) / length as f32 - 0.5)).sin_cos())
        }),
    }
});

/// An unbroken part of the trace, as points. A breath may hang over either end, so they start and end with zeros.
struct Stretch<'a> {
    cleaned: &'a Cleaned,
    cells: Range<usize>,
    /// Cells from one point to the next.
    spacing: f32,
    /// The points that are not padding.
    inside: Range<usize>,
    values: Vec<f32>,
    gains: Vec<f32>,
}

/// The best scores of the paths that end just before one point.
#[derive(Clone, Copy)]
struct Node {
    /// With a breath of each length.
    breath: ByLength,
    /// With a breath or in a pause.
    best: f32,
    /// Less what it costs to start a breath of each length here.
    ready: ByLength,
}

impl<'a> Stretch<'a> {
    fn of(cleaned: &'a Cleaned, cells: Range<usize>) -> Self {
        let spacing = Trace::HZ as f32 / cleaned.guide.hz / POINTS as f32;
        let inside = LONGEST..LONGEST + ((cells.len() - 1) as f32 / spacing) as usize + 1;
        let mut stretch = Self { cleaned, cells, spacing, inside, values: Vec::new(), gains: Vec::new() };
        (stretch.values, stretch.gains) = (0..stretch.inside.end + POINTS)
            .map(|point| {
                let value =
                    if stretch.inside.contains(&point) { stretch.sample(&cleaned.band, point) } else { 0.0 };
                (value, stretch.sample(&cleaned.gain, point))
            })
            .unzip();
        stretch
    }

    fn cell(&self, point: f32) -> f32 {
        self.cells.start as f32 + (point - self.inside.start as f32) * self.spacing
    }

    fn sample(&self, series: &[f32], point: usize) -> f32 {
        // `clamp` can panic with its bounds in the message, and printing floats costs the download kilobytes.
        interpolate(
            series,
            self.cell(point as f32).max(self.cells.start as f32).min((self.cells.end - 1) as f32),
        )
    }

    /// Which way breaths point is not known, so both are tried.
    fn breaths(&self) -> Vec<Breath> {
        let matches = self.matches();
        let [up, down] = [1.0, -1.0].map(|sign| self.forward(&matches, sign));
        let total = |nodes: &[Node]| nodes.last().map_or(0.0, |node| node.best);
        let (sign, nodes) = if total(&up) >= total(&down) { (1.0, up) } else { (-1.0, down) };

        let mut breaths = Vec::new();
        for (end, index) in backtrack(&nodes) {
            let points = end - LENGTHS[index]..end;
            let scale = sign * POINTS as f32 / points.len() as f32;
            let is_weak = scale * matches[end - LONGEST][index] < WEAK;
            let at = self.cell(self.middle(points.clone(), &MODEL.waves[index], sign));
            let is_real = !is_weak || scale * self.unfiltered_match(end, index) > LEAST_UNFILTERED;
            if is_real && (self.cells.start as f32..self.cells.end as f32).contains(&at) {
                breaths.push(Breath { at, length: points.len() as f32 * self.spacing, sign, is_weak });
            }
        }
        breaths
    }

    /// From point [`LONGEST`] on, the score of an upward breath of each length that ends just before it.
    fn matches(&self) -> Vec<ByLength> {
        let (templates, mut matches) = (&MODEL.templates, Vec::with_capacity(self.values.len()));
        vectorised!(|simd| for (values, gains) in
            self.values.windows(LONGEST).zip(self.gains.array_windows::<LONGEST>())
        {
            let mut sums = f32x16::splat(simd, 0.0);
            for (&value, &weights) in values.iter().zip(templates) {
                sums += f32x16::simd_from(simd, weights) * value;
            }
            matches.push(
                *(sums
                    * f32x16::from_fn(
                        simd,
                        #[inline(always)]
                        |index| gains[LONGEST - LENGTHS[index] / 2],
                    )),
            );
        });
        matches
    }

    fn unfiltered_match(&self, end: usize, index: usize) -> f32 {
        let weighted = (end - LONGEST..end).zip(&MODEL.templates);
        let sum: f32 =
            weighted.map(|(point, weights)| weights[index] * self.sample(&self.cleaned.raw, point)).sum();
        sum * self.gains[end - LENGTHS[index] / 2]
    }

    fn forward(&self, matches: &[ByLength], sign: f32) -> Vec<Node> {
        let Model { transitions, priors, .. } = &*MODEL;
        let start = Node { breath: [f32::MIN; LENGTHS.len()], best: 0.0, ready: ByLength::default() };
        let mut nodes = Vec::with_capacity(LONGEST + matches.len());
        nodes.resize(LONGEST + 1, start);
        vectorised!(|simd| for (end, &matches) in (LONGEST..).zip(matches).skip(1) {
            let recent: &[Node; LONGEST] = run(&nodes, end - LONGEST);
            let before = f32x16::from_fn(
                simd,
                #[inline(always)]
                |index| recent[LONGEST - LENGTHS[index]].ready[index],
            );
            let breath = before + f32x16::simd_from(simd, matches) * sign - f32x16::simd_from(simd, *priors);
            let wage = if end <= self.inside.end { PAUSE.0 / POINTS as f32 } else { 0.0 };
            let (short, long) = breath.split();
            let best = short.at_least(long).into_iter().fold(recent[LONGEST - 1].best + wage, f32::at_least);
            // Most lengths score less than a fresh start would, and cannot be the best way on.
            let mut ready = f32x16::splat(simd, best - PAUSE.1);
            let mut better = breath.simd_gt(ready).to_bitmask();
            while better != 0 {
                let from = better.trailing_zeros() as usize % LENGTHS.len();
                let way = f32x16::splat(simd, breath[from]) - f32x16::simd_from(simd, transitions[from]);
                (ready, better) = (way.simd_gt(ready).select(way, ready), better & (better - 1));
            }
            nodes.push(Node { breath: *breath, best, ready: *ready });
        });
        nodes
    }

    /// The phase of a breath's own wave times it more finely than the points can.
    fn middle(&self, points: Range<usize>, waves: &[(f32, f32)], sign: f32) -> f32 {
        let length = points.len() as f32;
        let (mut sine, mut cosine) = (0.0, 0.0);
        for (value, wave) in self.values[points.clone()].iter().zip(waves) {
            (sine, cosine) = (sine + sign * value * wave.0, cosine + sign * value * wave.1);
        }
        points.end as f32 - 0.5 + length * ((sine.atan2(cosine) / TAU).clamp(-0.2, 0.2) - 0.5)
    }
}

/// Each breath of the best path, in order: where it ends, and the index of its length.
fn backtrack(nodes: &[Node]) -> Vec<(usize, usize)> {
    let (mut path, mut end, mut known) = (Vec::new(), nodes.len() - 1, None);
    while end > LONGEST {
        let Node { breath, best, .. } = nodes[end];
        let Some(index) = known.or_else(|| breath.iter().position(|&score| score == best)) else {
            end -= 1;
            continue;
        };
        path.push((end, index));
        end -= LENGTHS[index];
        let Node { breath, ready, .. } = nodes[end];
        known =
            (0..LENGTHS.len()).find(|&from| breath[from] - MODEL.transitions[from][index] == ready[index]);
    }
    path.reverse();
    path
}
