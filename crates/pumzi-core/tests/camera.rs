//! The camera counter on simulated video: what it shows, and its faults. Its accuracy is in the sweep.

use image::GrayImage;
use image::imageops::rotate90;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pumzi_core::camera::CameraCounter;
use pumzi_core::camera::simulate::{Clip, Scene, Trouble};
use pumzi_core::simulate::Breathing;
use pumzi_core::{Advice, Age, Length, Outcome, Plan, Refusal};

const INFANT: Plan = Plan { age: Age::Months(6), length: Length::UntilSafe };

fn run(plan: Plan, frames: impl Iterator<Item = (f64, GrayImage)>) -> CameraCounter {
    let mut counter = CameraCounter::new(plan);
    for (time_s, frame) in frames {
        counter.push(time_s, &frame);
        if counter.progress().outcome.is_some() {
            break;
        }
    }
    counter
}

fn example(rate: f64) -> (Breathing, Clip) {
    let breathing = Breathing::new(rate, 3);
    let clip = Clip::new(&breathing, Scene::Example, 3);
    (breathing, clip)
}

#[track_caller]
fn assert_right(outcome: Outcome, breathing: &Breathing) {
    let reading = outcome.reading().unwrap_or_else(|| panic!("{outcome:?}"));
    let truth = breathing.rate_between(reading.from_s, reading.to_s);
    assert!((reading.rate - truth).abs() <= 2.0, "{reading:?} for {truth}");
}

#[test]
fn a_clear_case_ends_within_20_s_with_the_chest_tinted() {
    let (breathing, clip) = example(62.0);
    let mut counter = run(INFANT, clip.take_while(|frame| frame.0 < 20.0));
    assert!(counter.progress().outcome.is_some());
    assert_right(counter.finish(), &breathing);
    let view = counter.view();
    let on_chest =
        view.region.iter().filter(|tile| (0.2..0.8).contains(&tile.left) && (0.15..0.75).contains(&tile.top));
    assert!(view.region.len() >= 10 && on_chest.count() * 10 >= view.region.len() * 8, "{view:?}");
    assert_eq!(view.advice, None);
}

/// A pattern that can be drawn at any place.
fn cloth(x: f64, y: f64) -> u8 {
    (128.0 + 40.0 * ((0.21 * x + (0.13 * y).sin()).sin() + (0.17 * y + (0.11 * x).cos()).sin())) as u8
}

/// 1 in the middle of the picture, and 0 beyond these radii.
fn dome(x: f64, y: f64, (across, down): (f64, f64)) -> f64 {
    (-(((x - 160.0) / across).powi(2) + ((y - 120.0) / down).powi(2)).powi(2)).exp()
}

#[test]
fn a_small_chest_is_found_on_a_wide_bed_that_is_seen_in_perspective() {
    let breathing = Breathing::new(38.0, 5);
    let frames = (0..220).map(|index| {
        let time_s = f64::from(index) / 10.0;
        let sway = |rates: [f64; 4]| {
            rates.iter().map(|rate| 70.0 / rate * (rate * time_s / 9.5 + rate).sin()).sum::<f64>()
        };
        // The hand both turns and travels, which slide the picture alike and warp it differently.
        let (pan, travel) = (sway([7.0, 13.0, 21.0, 67.0]), sway([9.0, 17.0, 26.0, 101.0]));
        let swell = 0.006 * breathing.depth(time_s);
        let level = |x, y| {
            let (across, down) = ((f64::from(x) - 160.0) / 260.0, (f64::from(y) - 120.0) / 260.0);
            let x = f64::from(x) + pan * (1.0 + across * across) + travel * (1.0 + 0.5 * down);
            let y = f64::from(y) + pan * across * down;
            image::Luma([cloth(x, y - swell * (y - 60.0) * dome(x, y, (45.0, 32.0)))])
        };
        (time_s, GrayImage::from_fn(320, 240, level))
    });
    assert_right(run(INFANT, frames).finish(), &breathing);
}

#[test]
fn a_broad_patch_that_breathes_like_a_ventilator_is_counted() {
    for rate in [36.0, 78.0] {
        let frames = (0..300).map(|index| {
            let time_s = f64::from(index) / 15.0;
            let depth = 2.0 * (std::f64::consts::TAU * rate / 60.0 * time_s).sin();
            let level = |x, y| {
                let (x, y) = (f64::from(x), f64::from(y));
                image::Luma([cloth(x, y + depth * dome(x, y, (95.0, 75.0)))])
            };
            (time_s, GrayImage::from_fn(320, 240, level))
        });
        let outcome = run(Plan::default(), frames).finish();
        assert!(outcome.reading().is_some_and(|reading| (reading.rate - rate).abs() < 1.0), "{outcome:?}");
    }
}

#[test]
fn what_only_looks_like_a_chest_gets_no_rate() {
    let cases = [
        ("a bold curtain that drags the camera's fit", Scene::CurtainOnly, 69),
        ("the overtone of a curtain", Scene::CurtainOnly, 73),
        ("a fan's blades inside the rim", Scene::FanOnly, 262),
        ("the parallax of a holder who breathes fast", Scene::HolderOnly, 414),
    ];
    for (what, scene, seed) in cases {
        let clip = Clip::new(&Breathing::new(40.0, seed), scene, 100 * seed + scene as u64);
        assert_eq!(run(INFANT, clip).finish().reading(), None, "{what}");
    }
}

#[test]
fn a_lens_that_hunts_and_things_that_swing_get_no_rate() {
    let doll = Breathing::new(40.0, 1).stopping_at(f64::MIN);
    // Each of these moves some patches as steadily as a chest does.
    for (trouble, seed) in
        [(Trouble::FocusHunting, 3), (Trouble::ZoomPulse, 2), (Trouble::Pendulums, 2), (Trouble::Cloth, 3)]
    {
        let clip = Clip::new(&doll, Scene::Propped, 100 * seed + 1).with(trouble);
        assert_eq!(
            run(INFANT, clip.take_while(|frame| frame.0 < 25.0)).finish().reading(),
            None,
            "{trouble:?}"
        );
    }
}

#[test]
fn a_small_pendulum_and_a_cloth_that_drags_the_camera_s_fit_get_no_rate() {
    let doll = Breathing::new(40.0, 1).stopping_at(f64::MIN);
    let cases = [
        (Trouble::Pendulums, Scene::HandHeld, 4004),
        (Trouble::Pendulums, Scene::Propped, 4017),
        (Trouble::Cloth, Scene::Propped, 4021),
    ];
    for (trouble, scene, seed) in cases {
        let clip = Clip::new(&doll, scene, 100 * seed + scene as u64).with(trouble);
        assert_eq!(run(INFANT, clip).finish().reading(), None, "{trouble:?} {seed}");
    }
}

#[test]
fn a_touch_moves_the_count_and_the_tint_to_that_child() {
    let twins = [Breathing::new(34.0, 3), Breathing::new(66.0, 3)];
    let [left, right] = twins.each_ref().map(|twin| Clip::new(twin, Scene::Example, 3).take(300));
    let side_by_side = |((time_s, left), (_, right)): ((f64, GrayImage), (f64, GrayImage))| {
        (
            time_s,
            GrayImage::from_fn(320, 240, |x, y| if x < 160 { left[(x + 80, y)] } else { right[(x - 80, y)] }),
        )
    };
    let frames: Vec<_> = left.zip(right).map(side_by_side).collect();
    for (twin, across) in twins.iter().zip([0.25, 0.75]) {
        let mut counter = CameraCounter::new(INFANT);
        for (index, (time_s, frame)) in frames.iter().enumerate() {
            if index == 90 {
                counter.aim_at(across, 0.5);
            }
            counter.push(*time_s, frame);
        }
        assert_right(counter.finish(), twin);
        let tint = &counter.view().region;
        assert!(
            !tint.is_empty() && tint.iter().all(|tile| (tile.left + tile.width / 2.0 - across).abs() < 0.3),
            "{tint:?}"
        );
    }
}

#[test]
fn with_no_breathing_in_view_she_is_told_to_come_closer_and_then_to_bare_the_belly() {
    let clip = || Clip::new(&Breathing::new(40.0, 1).stopping_at(f64::MIN), Scene::Example, 3);
    for (until_s, shown, kept) in
        [(10.0, Advice::Closer, None), (18.0, Advice::BareTheBelly, Some(Advice::BareTheBelly))]
    {
        let counter = run(INFANT, clip().take_while(|frame| frame.0 < until_s));
        assert_eq!((counter.view().advice, counter.progress().advice), (Some(shown), kept));
    }
}

#[test]
fn a_swaying_hand_adds_no_breaths_to_a_pause() {
    for (seed, rate) in [(2, 40.08), (1003, 106.59), (1015, 47.06), (1027, 89.53), (1035, 83.85)] {
        let breathing = Breathing::new(rate, seed).with_pauses();
        let clip = Clip::new(&breathing, Scene::HandHeld, 100 * seed + Scene::HandHeld as u64);
        assert_right(run(INFANT, clip).finish(), &breathing);
    }
}

#[test]
fn a_clip_of_ten_seconds_is_enough() {
    let (breathing, clip) = example(36.0);
    assert_right(run(INFANT, clip.take_while(|frame| frame.0 < 10.0)).finish(), &breathing);
}

#[test]
fn a_stretch_longer_than_the_history_is_counted_whole() {
    // The clip there and back again, which keeps the picture and the rhythm unbroken.
    let (breathing, clip) = example(40.0);
    let there: Vec<_> = clip.take_while(|frame| frame.0 < 50.0).step_by(2).collect();
    let back = there.iter().rev().map(|(time_s, frame)| (100.0 - time_s, frame.clone()));
    let plan = Plan { length: Length::Stretch { from_s: 1.0, to_s: 99.0 }, ..INFANT };
    let mut counter = run(plan, there.iter().cloned().chain(back));
    assert!((counter.finish().reading().unwrap().rate - breathing.rate_between(1.0, 50.0)).abs() < 1.0);
    assert!(counter.progress().breaths[0] < 4.0);
}

#[test]
fn turning_the_phone_does_not_spoil_the_count() {
    let (breathing, clip) = example(62.0);
    let turned = clip.map(|(time_s, frame)| (time_s, if time_s < 6.0 { frame } else { rotate90(&frame) }));
    assert_right(run(INFANT, turned).finish(), &breathing);
}

#[test]
fn breathing_that_stops_raises_the_alarm() {
    let clip = Clip::new(&Breathing::new(50.0, 3).stopping_at(14.0), Scene::Example, 3);
    assert_eq!(run(INFANT, clip).finish(), Outcome::Refused(Refusal::BreathingStopped));
}

#[test]
fn a_finger_at_the_lens_of_a_rocking_camera_is_not_a_chest() {
    let mut clip = Clip::new(&Breathing::new(40.0, 1), Scene::HolderOnly, 1).take(300).peekable();
    let finger = clip.peek().unwrap().1.clone();
    let rocked = clip.map(|(time_s, frame)| {
        let by = (5.0 * (1.0 + (5.0 * time_s).sin())).round() as u32;
        let seen = |x, y| if x < 130 && y > 120 { finger[(x, y)] } else { frame[((x + by).min(319), y)] };
        (time_s, GrayImage::from_fn(320, 240, seen))
    });
    assert_eq!(run(INFANT, rocked).finish().reading(), None);
}

#[test]
fn darkness_is_refused_with_its_hint() {
    let dark = example(44.0).1.take(150).map(|(time_s, mut frame)| {
        frame.iter_mut().for_each(|level| *level /= 20);
        (time_s, frame)
    });
    let mut counter = run(INFANT, dark);
    assert_eq!(counter.view().advice, Some(Advice::MoreLight));
    assert_eq!(counter.finish(), Outcome::Refused(Refusal::TooDark));
}

#[test]
fn shaking_is_refused_with_its_hint() {
    let shaken = example(44.0).1.take(150).map(|(time_s, frame)| {
        let by = (30.0 * (1.0 + (11.0 * time_s).sin())) as u32;
        (time_s, GrayImage::from_fn(320, 240, |x, y| frame[((x + by).min(319), y)]))
    });
    let mut counter = run(INFANT, shaken);
    assert_eq!(counter.view().advice, Some(Advice::HoldStill));
    assert_eq!(counter.finish(), Outcome::Refused(Refusal::TooShaky));
}

#[test]
fn a_frozen_picture_is_refused_and_is_no_apnoea() {
    let mut frames: Vec<_> = example(50.0).1.take(200).collect();
    let last = frames[199].1.clone();
    frames.extend((200..300).map(|index| (f64::from(index) / 15.0, last.clone())));
    assert_eq!(
        run(INFANT, frames.into_iter()).progress().outcome,
        Some(Outcome::Refused(Refusal::FrozenPicture))
    );
}

#[test]
fn no_frame_is_too_short() {
    assert_eq!(CameraCounter::new(INFANT).finish(), Outcome::Refused(Refusal::TooShort));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 24, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_frames_at_any_times_are_refused_without_a_panic(
        shapes in prop::array::uniform2((0..12_u32, prop_oneof![0..12_u32, Just(320)])),
        frames in prop::collection::vec((prop_oneof![20 => -0.1..0.6, 1 => any::<f64>()], any::<u8>()), 0..16),
    ) {
        let mut clock_s = 0.0;
        let frames = frames.into_iter().map(|(gap_s, pattern)| {
            clock_s += gap_s;
            let (width, height) = shapes[usize::from(pattern > 220)];
            (clock_s, GrayImage::from_fn(width, height, |x, y| [((x * 7 + y * y) as u8).wrapping_mul(pattern)].into()))
        });
        prop_assert_eq!(run(INFANT, frames).finish().reading(), None);
    }
}
