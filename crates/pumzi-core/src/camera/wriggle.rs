//! Finds when the child wriggles. Breathing moves each patch back and forth along one line; a wriggle moves many
//! patches off theirs at once.

use super::flow::{Grid, Tensor, Vector};
use super::history::History;
use crate::signal::lanes::*;
use crate::signal::stats::quantiles;
use crate::signal::{runs, widen};

/// Movement is judged in blocks of this many slots, each together with the next.
const BLOCK: usize = 5;
/// What is usual is what a patch stays under for this share of the time, so that it may wriggle for most of the rest.
const USUAL: f32 = 0.4;
/// A patch is off its line when it strays by this many times the usual, and by this many pixels a slot.
const OFF_LINE: (f32, f32) = (3.0, 0.05);
/// Fewer pairs of neighbours than this are a limb, which spoils only the patches that it crosses.
const BODY: usize = 6;

/// How far each patch left its line in each two blocks. Those that are over need no more work.
#[derive(Clone, Debug, Default)]
pub struct Wriggles {
    off_line: Vec<Vec<Eight>>,
    /// How many of those are over, and the slot that the first starts with.
    settled: usize,
    first_slot: usize,
}

impl Wriggles {
    /// For each slot, whether the child lay still but for breathing.
    pub fn calm(&mut self, history: &History, grid: Grid) -> Vec<bool> {
        self.catch_up(history, grid);
        let limit = |group: usize| {
            let usual = quantiles(&self.off_line.iter().map(|all| all[group]).collect::<Vec<_>>(), USUAL);
            usual.map(|usual| (OFF_LINE.0.powi(2) * usual).at_least(OFF_LINE.1.powi(2) * (2 * BLOCK) as f32))
        };
        let limits = (0..grid.groups()).map(limit).collect::<Vec<_>>().into_flattened();
        let is_wriggle = |off_line: &Vec<Eight>| {
            let off_line = off_line.as_flattened();
            let is_off = |patch: usize| off_line[patch] > limits[patch];
            off_line.iter().zip(&limits).filter(|(off, limit)| off > limit).count() > 1
                && grid.neighbours().filter(|&(a, b)| is_off(a) && is_off(b)).count() >= BODY
        };
        calm_slots(self.off_line.iter().map(is_wriggle).collect(), history.slots().len())
    }

    fn catch_up(&mut self, history: &History, grid: Grid) {
        let length = history.slots().len();
        self.off_line.truncate(if self.first_slot == history.forgotten { self.settled } else { 0 });
        (self.settled, self.first_slot) = ((length / BLOCK).saturating_sub(1), history.forgotten);
        for block in self.off_line.len()..length.div_ceil(BLOCK).saturating_sub(1) {
            let slots =
                history.slots().skip(block * BLOCK).take(2 * BLOCK).filter(|slot| slot.flaw.is_none());
            let mut off_line = vec![Eight::default(); grid.groups()];
            vectorised!(|simd| for (group, off_line) in off_line.iter_mut().enumerate() {
                let mut spread = Tensor::zero(simd);
                for slot in slots.clone() {
                    spread.gather(Vector::load(simd, &slot.step.patches[group]).or_rest());
                }
                *off_line = *spread.least();
            });
            self.off_line.push(off_line);
        }
    }
}

/// From whether each two blocks hold a wriggle.
fn calm_slots(mut wriggles: Vec<bool>, length: usize) -> Vec<bool> {
    wriggles.push(false);
    let is_calm = |block: usize| !wriggles[block.saturating_sub(1)] && !wriggles[block];
    let mut calm: Vec<bool> = (0..length).map(|slot| is_calm(slot / BLOCK)).collect();
    for lull in runs(&calm, true).into_iter().filter(|run| run.len() <= 2 * BLOCK && run.end < length) {
        calm[lull].fill(false);
    }
    widen(&mut calm, 0, 1);
    calm
}
