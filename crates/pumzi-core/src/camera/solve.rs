//! Least squares in a handful of unknowns.

use crate::signal::lanes::Number;

/// Solves the normal equations `normal * x = target`, with `ridge` (above zero) added to the diagonal. Only the lower
/// triangle is read. The ridge makes the matrix positive definite, so elimination needs no pivoting.
#[inline(always)]
pub fn solve<T: Number, const N: usize>(mut normal: [[T; N]; N], mut target: [T; N], ridge: T) -> [T; N] {
    for (index, row) in normal.iter_mut().enumerate() {
        // The share of itself keeps the ridge from being lost to rounding.
        row[index] = row[index] + (ridge + row[index] * 1e-5);
    }
    for pivot in (0..N).rev() {
        let (above, pivot_row) = (normal[pivot][pivot], normal[pivot]);
        for row in 0..pivot {
            let factor = pivot_row[row] / above;
            for column in 0..=row {
                normal[row][column] = normal[row][column] - factor * pivot_row[column];
            }
            target[row] = target[row] - factor * target[pivot];
        }
    }
    for (index, row) in normal.iter().enumerate() {
        for column in 0..index {
            target[index] = target[index] - row[column] * target[column];
        }
        target[index] = target[index] / row[index];
    }
    target
}
