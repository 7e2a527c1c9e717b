//! The fast flow against known motion, and against a slow, plain version of itself.

use image::GrayImage;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::simulate::noise::Noise;

/// A scene of ripples that can be drawn exactly at any place. `source` says where each pixel comes from.
fn frame(seed: u64, source: impl Fn(f64, f64) -> (f64, f64), light: impl Fn(f64, f64) -> f64) -> GrayImage {
    let mut noise = Noise::new(seed, 0);
    let ripples: Vec<_> = (0..12)
        .map(|index| (0.03 * 1.3_f64.powi(index), 2.4 * f64::from(index), noise.between(0.0, 6.3)))
        .map(|(pitch, angle, phase)| (pitch * angle.cos(), pitch * angle.sin(), phase))
        .collect();
    GrayImage::from_fn(320, 240, |x, y| {
        let (u, v) = source(x.into(), y.into());
        let level =
            110.0 + ripples.iter().map(|(a, b, phase)| 8.0 * (a * u + b * v + phase).sin()).sum::<f64>();
        [light(level, y.into()).round() as u8].into()
    })
}

/// How many patches such a frame has.
const PATCHES: usize = 13 * 9;

/// What a patch did, if it could be followed.
fn own(step: &Step, patch: usize) -> Option<Vector> {
    Some(Vector::of(&step.patches[patch / LANES], patch % LANES)).filter(|own| !own.0.is_nan())
}

fn shifted(seed: u64, by: Vector) -> Picture {
    Picture::from_frame(&frame(
        seed,
        |x, y| (x - 2.0 * f64::from(by.0), y - 2.0 * f64::from(by.1)),
        |level, _| level,
    ))
}

/// The square at a fractional place, less its best-fitting level, slopes and bends, of unit length.
fn plain_square(picture: &Picture, left: f64, top: f64) -> Vec<f64> {
    let cells = || (0..SIDE * SIDE).map(|index| ((index % SIDE) as f64, (index / SIDE) as f64));
    let level = |x: f64, y: f64| {
        let corners =
            [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(|(a, b)| (x.floor() + a, y.floor() + b));
        let weighted = |(a, b): (f64, f64)| {
            (1.0 - (a - x).abs())
                * (1.0 - (b - y).abs())
                * f64::from(picture.levels[b as usize * picture.width + a as usize])
        };
        corners.into_iter().map(weighted).sum()
    };
    let powers = [(0, 0), (1, 0), (0, 1), (2, 0), (0, 2)];
    let mut shapes: Vec<Vec<f64>> =
        powers.map(|(a, b)| cells().map(|(x, y)| x.powi(a) * y.powi(b)).collect()).into();
    shapes.push(cells().map(|(x, y)| level(left + x, top + y)).collect());
    for index in 0..shapes.len() {
        for earlier in 0..index {
            let share = product(&shapes[index], &shapes[earlier]);
            shapes[index] = shapes[index].iter().zip(&shapes[earlier]).map(|(a, b)| a - share * b).collect();
        }
        let length = product(&shapes[index], &shapes[index]).sqrt();
        shapes[index].iter_mut().for_each(|value| *value /= length);
    }
    shapes.pop().unwrap()
}

fn product(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The slow flow: tries places on ever finer grids, and keeps the one that correlates best. It uses no gradient.
fn plain_find(before: &Picture, after: &Picture, x: f64, y: f64) -> Vector {
    let wanted = plain_square(before, x, y);
    let mut best = (x, y);
    for spacing in [0.5, 0.125, 0.03, 0.008] {
        let places = (0..49)
            .map(|at| (best.0 + spacing * f64::from(at % 7 - 3), best.1 + spacing * f64::from(at / 7 - 3)));
        let scored = places.map(|(x, y)| ((x, y), product(&wanted, &plain_square(after, x, y))));
        best = scored.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0;
    }
    Vector(best.0 as f32, best.1 as f32)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 12, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_patch_is_found_where_the_plain_search_finds_it(seed: u64, dx in -1.0..1.0_f32, dy in -1.0..1.0_f32) {
        let (before, after) = (shifted(seed, Vector::default()), shifted(seed, Vector(dx, dy)));
        for (x, y) in [(10, 10), (70, 50), (130, 95)] {
            let start = Vector(x as f32, y as f32);
            // The pull holds a match back by a few hundredths of its step, which the next frame makes good.
            let patch = Patch::remember(&before, x, y);
            let fast = patch.find(&after, patch.find(&after, start).unwrap().corner).unwrap().corner;
            prop_assert!((fast - plain_find(&before, &after, x as f64, y as f64)).length() < 0.05, "{fast:?}");
            prop_assert!((fast - start - Vector(dx, dy)).length() < 0.05);
        }
    }

    #[test]
    fn a_jerk_of_the_camera_is_the_camera_s_alone(seed: u64, dx in -5.0..5.0_f32, dy in -5.0..5.0_f32) {
        let step = Flow::new(&shifted(seed, Vector::default())).step(&shifted(seed, Vector(dx, dy)));
        prop_assert!((step.camera.at(Vector::default()) - Vector(dx, dy)).length() < 0.02, "{:?}", step.camera);
        prop_assert!((0..PATCHES).filter_map(|at| own(&step, at)).count() > 85);
        prop_assert!((0..PATCHES).filter_map(|at| own(&step, at)).all(|own| own.length() < 0.1));
    }

    #[test]
    fn halving_is_the_plain_convolution(seed: u64, width in 2..20_u32, height in 2..20_u32) {
        let mut noise = Noise::new(seed, 0);
        let mut whole = Picture::blank(width as usize, height as usize);
        whole.levels.fill_with(|| noise.between(0.0, 256.0) as f32);
        let halved = whole.halved();
        prop_assert_eq!(halved.pixels().len() as u32, (width / 2) * (height / 2));
        for (index, level) in halved.pixels().iter().enumerate() {
            let taps = |at: usize, size: u32| (0..4).map(move |tap| ((2 * at as u32 + tap).clamp(1, size) - 1, [1.0, 3.0, 3.0, 1.0][tap as usize]));
            let mut plain = 0.0;
            for (y, down) in taps(index / halved.width, height) {
                for (x, across) in taps(index % halved.width, width) {
                    plain += down * across * whole.levels[(y * width + x) as usize] / 64.0;
                }
            }
            prop_assert!((level - plain).abs() < 1e-3);
        }
    }
}

#[test]
fn a_chest_s_tenth_of_a_pixel_is_told_from_a_turning_camera() {
    let is_chest = |x: f64, y: f64| (x - 160.0).abs() < 70.0 && (y - 120.0).abs() < 50.0;
    let source = |x: f64, y: f64| {
        (x - 1.5 + 0.01 * (y - 120.0), y - 0.01 * (x - 160.0) - if is_chest(x, y) { 0.2 } else { 0.0 })
    };
    let mut flow = Flow::new(&shifted(1, Vector::default()));
    let step = flow.step(&Picture::from_frame(&frame(1, source, |level, _| level)));
    // One patch is off by a few hundredths, since its texture is not centred where the turn is reckoned.
    let mean = |is_in: fn(Vector) -> bool| {
        let owns: Vec<_> = (0..flow.grid.len())
            .filter(|&at| is_in(flow.grid.place(at)))
            .filter_map(|at| own(&step, at))
            .collect();
        owns.iter().fold(Vector::default(), |sum, &own| sum + own) * (1.0 / owns.len() as f32)
    };
    let (chest, bed) = (mean(|at| at.0.abs() < 28.0 && at.1.abs() < 18.0), mean(|at| at.0.abs() > 42.0));
    assert!((chest - bed - Vector(0.0, 0.1)).length() < 0.015, "{chest:?} {bed:?}");
    assert!((step.camera.0[3] - 0.5).abs() < 0.02, "{:?}", step.camera);
}

#[test]
fn a_change_of_light_is_not_motion() {
    let lights: [fn(f64, f64) -> f64; 3] =
        [|level, _| 0.6 * level, |level, _| level + 30.0, |level, y| level * (1.0 + 0.1 * (y / 20.0).sin())];
    for light in lights {
        let step = Flow::new(&shifted(2, Vector::default())).step(&Picture::from_frame(&frame(
            2,
            |x, y| (x, y),
            light,
        )));
        let mean = (0..PATCHES).map(|at| own(&step, at).unwrap().length()).sum::<f32>() / PATCHES as f32;
        assert!(mean < 0.02, "{mean}");
    }
}
