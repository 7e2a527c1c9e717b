//! What makes the example's chest into a baby: a face, limbs and a nappy, seen from above with the head to the left.

use super::layer::Layer;
use crate::camera::flow::Vector;

/// Pixels to each unit of the drawing. The whole child then fits the square that the app shows of a frame.
const SCALE: f32 = 0.75;
const SKIN: f32 = 120.0;
const DARK: f32 = 35.0;
const CLOTH: f32 = 240.0;

/// Ovals as their centre, their radii and their grey level. Those along the body's line are given once, and the others
/// for one side.
type Ovals = &'static [((f32, f32), (f32, f32), f32)];

const UNDER_CHEST: Ovals = &[
    ((-40.0, 50.0), (15.0, 27.0), SKIN - 6.0),
    ((-59.0, 70.0), (27.0, 12.0), SKIN - 3.0),
    ((-88.0, 71.0), (13.0, 12.0), SKIN),
    ((84.0, 36.0), (33.0, 20.0), SKIN - 6.0),
    ((120.0, 38.0), (27.0, 13.0), SKIN - 3.0),
    ((145.0, 43.0), (9.0, 16.0), SKIN),
    ((-96.0, 38.0), (9.0, 7.0), SKIN - 10.0),
    ((-110.0, 0.0), (39.0, 39.0), DARK),
    ((-95.0, 0.0), (39.0, 37.0), SKIN + 6.0),
    ((-103.0, 15.0), (2.5, 7.0), DARK),
    ((-91.0, 0.0), (3.0, 5.0), SKIN - 25.0),
    ((-77.0, 0.0), (3.0, 8.0), SKIN - 55.0),
];
const OVER_CHEST: Ovals = &[((68.0, 0.0), (25.0, 42.0), CLOTH), ((24.0, 0.0), (3.5, 3.0), SKIN - 60.0)];

/// A baby's chest and belly.
pub fn chest(like: Layer) -> Layer {
    Layer { centre: Vector(0.0, 0.0), radii: Vector(68.0, 47.0) * SCALE, level: SKIN, contrast: 6.0, ..like }
}

/// The parts that are drawn before the chest, and after it.
pub fn parts(nearness: f32) -> [Vec<Layer>; 2] {
    [UNDER_CHEST, OVER_CHEST].map(|ovals| {
        let sides = ovals.iter().flat_map(|&((x, y), (along, across), level)| {
            let oval = move |y| Layer {
                centre: Vector(x, y) * SCALE,
                radii: Vector(along, across) * SCALE,
                level,
                contrast: 3.0,
                nearness,
                ..Layer::default()
            };
            [Some(oval(y)), (y != 0.0).then(|| oval(-y))]
        });
        sides.flatten().collect()
    })
}
