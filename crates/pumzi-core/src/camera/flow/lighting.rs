//! What light adds to a patch: a level, and a slope and a bend each way.
//!
//! The five shapes are at right angles to each other. Each changes along one side only, so the sums of a square's rows
//! and of its columns hold all that is needed.

use super::patch::{SIDE, Square};

/// One number for each row, or for each column.
type Line = [f32; SIDE];

/// The level, slope and bend along one side.
const SHAPES: [Line; 3] = {
    let (mut shapes, mut at) = ([[1.0; SIDE]; 3], 0);
    while at < SIDE {
        let slope = at as f32 - (SIDE - 1) as f32 / 2.0;
        (shapes[1][at], shapes[2][at]) = (slope, slope * slope - (SIDE * SIDE - 1) as f32 / 12.0);
        at += 1;
    }
    shapes
};
/// The squared length of each, over the whole square.
const POWERS: [f32; 3] = {
    let area = (SIDE * SIDE) as f32;
    [area, area * (area - 1.0) / 12.0, area * (area - 1.0) * (area - 4.0) / 180.0]
};

/// The squared length of what lighting cannot explain.
pub fn unlit_power(square: &Square) -> f32 {
    let (power, [level, slope, bend], [_, slope_down, bend_down]) = measure(square);
    power
        - level * level * POWERS[0]
        - (slope * slope + slope_down * slope_down) * POWERS[1]
        - (bend * bend + bend_down * bend_down) * POWERS[2]
}

/// Leaves only what lighting cannot explain.
pub fn remove_lighting(square: &mut Square) {
    let (_, across, [_, slope, bend]) = measure(square);
    let light =
        |[level, slope, bend]: [f32; 3], at: usize| level + slope * SHAPES[1][at] + bend * SHAPES[2][at];
    let columns: Line = std::array::from_fn(|column| light(across, column));
    for (index, row) in square.as_chunks_mut::<SIDE>().0.iter_mut().enumerate() {
        let down = light([0.0, slope, bend], index);
        row.iter_mut().zip(&columns).for_each(|(level, across)| *level -= across + down);
    }
}

/// The squared length, and how much there is of each shape across and down.
fn measure(square: &Square) -> (f32, [f32; 3], [f32; 3]) {
    let (mut power, mut rows, mut columns) = (0.0, Line::default(), Line::default());
    for (sum, row) in rows.iter_mut().zip(square.as_chunks::<SIDE>().0) {
        let mut squares = 0.0;
        unrolled!(at in [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11] {
            columns[at] += row[at];
            *sum += row[at];
            squares += row[at] * row[at];
        });
        power += squares;
    }
    (power, amounts(&columns), amounts(&rows))
}

fn amounts(sums: &Line) -> [f32; 3] {
    let mut amounts = [0.0; 3];
    for (at, sum) in sums.iter().enumerate() {
        unrolled!(shape in [0, 1, 2] { amounts[shape] += sum * SHAPES[shape][at] });
    }
    unrolled!(shape in [0, 1, 2] { amounts[shape] *= 1.0 / POWERS[shape] });
    amounts
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;

    #[test]
    fn what_is_left_holds_none_of_the_five_shapes_and_has_the_unlit_power() {
        let mut random = fastrand::Rng::with_seed(1);
        let lit: Square = from_fn(|at| (at % SIDE * (at / SIDE + 2)) as f32 + 40.0 * random.f32() - 60.0);
        let mut left = lit;
        remove_lighting(&mut left);
        for (across, down) in [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2)] {
            let shape = |at: usize| ((at % SIDE).pow(across) * (at / SIDE).pow(down)) as f32;
            let held: f32 = left.iter().enumerate().map(|(at, level)| level * shape(at)).sum();
            assert!(held.abs() < 0.1, "{held} of x^{across} y^{down}");
        }
        let power: f32 = left.iter().map(|level| level * level).sum();
        assert!((unlit_power(&lit) / power - 1.0).abs() < 1e-4);
    }
}
