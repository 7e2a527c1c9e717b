//! Knows a trace of airflow, and turns it into one of volume.
//!
//! A cannula or a flow tube swings one way, swings the other, and then rests in the middle. The rest is a shoulder
//! that passes for a second, smaller breath. Summed over time, each breath is one hump.

use crate::signal::stats::quantile;
use crate::signal::{accumulate, samples};

/// The air is at rest within this share of the whole swing from its middle...
const REST: f32 = 0.07;
/// ...for this share of the time or more. A sine is there for a tenth of it, and noise for a fifth.
const LEAST_RESTING: f32 = 0.3;
/// As much air leaves as enters, but pressure goes as flow squared, so one way may read this many times the other.
/// A belt rests at the bottom of its swing, and is far more lopsided.
const MOST_LOPSIDED: f32 = 2.5;
/// A swing of fewer steps than this rests in the middle only because the sensor is coarse.
const FEWEST_STEPS: f32 = 1.0 / REST;
/// The trace is judged in pieces this long: enough for the slowest breath, and too short for drift to lift a belt's
/// pauses to the middle.
const PIECE_S: f64 = 10.0;

/// The volume breathed, in no unit, if `values` are airflow. `step` is the smallest change that the sensor shows.
pub fn volume(values: &[f32], step: f32) -> Option<Vec<f32>> {
    let pieces = values.chunks_exact(samples(PIECE_S));
    if 2 * pieces.clone().filter(|piece| is_airflow(piece, step)).count() <= pieces.len() {
        return None;
    }
    let flows = from_rest(values);
    let [up, down] = each_way(&flows);
    let balanced = |&flow: &f32| if flow > 0.0 { flow * down / up } else { flow };
    Some(accumulate(&flows.iter().map(balanced).collect::<Vec<_>>()))
}

fn is_airflow(values: &[f32], step: f32) -> bool {
    let flows = from_rest(values);
    let swing = quantile(flows.clone(), 0.98) - quantile(flows.clone(), 0.02);
    let resting = flows.iter().filter(|flow| flow.abs() < REST * swing).count();
    let [up, down] = each_way(&flows);
    swing > FEWEST_STEPS * step
        && resting as f32 > LEAST_RESTING * flows.len() as f32
        && up.max(down) < MOST_LOPSIDED * up.min(down)
}

fn from_rest(values: &[f32]) -> Vec<f32> {
    let rest = quantile(values.to_vec(), 0.5);
    values.iter().map(|value| value - rest).collect()
}

fn each_way(flows: &[f32]) -> [f32; 2] {
    [1.0, -1.0].map(|way: f32| flows.iter().map(|flow| (way * flow).max(0.0)).sum())
}
