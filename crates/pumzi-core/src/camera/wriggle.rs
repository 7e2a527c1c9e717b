//! Finds when the child wriggles. Breathing moves each patch back and forth along one line; a wriggle moves many
//! patches off theirs at once.

use super::flow::{Grid, Tensor};
use super::history::History;
use crate::signal::stats::quantile;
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
    off_line: Vec<Vec<f32>>,
    /// How many of those are over, and the slot that the first starts with.
    settled: usize,
    first_slot: usize,
}

impl Wriggles {
    /// For each slot, whether the child lay still but for breathing.
    pub fn calm(&mut self, history: &History, grid: Grid) -> Vec<bool> {
        self.catch_up(history, grid);
        let limit = |patch: usize| {
            let usual = quantile(self.off_line.iter().map(|all| all[patch]).collect(), USUAL);
            (OFF_LINE.0.powi(2) * usual).max(OFF_LINE.1.powi(2) * (2 * BLOCK) as f32)
        };
        let limits: Vec<f32> = (0..grid.len()).map(limit).collect();
        let is_wriggle = |off_line: &Vec<f32>| {
            let is_off: Vec<bool> = off_line.iter().zip(&limits).map(|(off, limit)| off > limit).collect();
            is_off.contains(&true)
                && grid.neighbours().filter(|&(a, b)| is_off[a] && is_off[b]).count() >= BODY
        };
        calm_slots(self.off_line.iter().map(is_wriggle).collect(), history.slots().len())
    }

    fn catch_up(&mut self, history: &History, grid: Grid) {
        let length = history.slots().len();
        self.off_line.truncate(if self.first_slot == history.forgotten { self.settled } else { 0 });
        (self.settled, self.first_slot) = ((length / BLOCK).saturating_sub(1), history.forgotten);
        for block in self.off_line.len()..length.div_ceil(BLOCK).saturating_sub(1) {
            let mut spreads = vec![Tensor::default(); grid.len()];
            for slot in history.slots().skip(block * BLOCK).take(2 * BLOCK).filter(|slot| slot.flaw.is_none())
            {
                for (spread, step) in spreads.iter_mut().zip(&slot.step.patches) {
                    spread.gather(step.unwrap_or_default());
                }
            }
            self.off_line.push(spreads.iter().map(|spread| spread.least()).collect());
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
