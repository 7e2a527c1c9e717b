use proptest::prelude::*;
use pumzi_core::Age;

use super::*;

fn pair(reference: f64, measured: f64, months: u16) -> Pair {
    Pair { reference, measured, age: Age::Months(months), method: None }
}

#[track_caller]
fn assert_near(found: Estimate, expected: [f64; 3], tolerance: f64) {
    let near =
        [found.value, found.low, found.high].iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(near, "{found:?} is not {expected:?}");
}

/// Peak flow by two meters in 17 people: Bland and Altman, Lancet 1986; 327: 307-310.
#[test]
fn bland_and_altmans_worked_example() {
    let large = [494, 395, 516, 434, 476, 557, 413, 442, 650, 433, 417, 656, 267, 478, 178, 423, 427];
    let mini = [512, 430, 520, 428, 500, 600, 364, 380, 658, 445, 432, 626, 260, 477, 259, 350, 451];
    let pairs: Vec<Pair> =
        mini.iter().zip(large).map(|(&mini, large)| pair(mini.into(), large.into(), 400)).collect();
    let found = Agreement::of(&pairs).unwrap();

    assert!((found.sd - 38.8).abs() < 0.05);
    assert_near(found.bias, [-2.1, -22.0, 17.8], 0.05);
    // The paper sets its limits at 2 standard deviations, and works from a bias, deviation and standard
    // error that are each rounded to 0.1.
    let rounding = 0.05 * (1.0 + 2.0 + 2.12);
    let inward = (2.0 - 1.96) * 38.8;
    assert_near(found.loa_low, [-79.7, -114.3, -45.1].map(|figure| figure + inward), rounding);
    assert_near(found.loa_high, [75.5, 40.9, 110.1].map(|figure| figure - inward), rounding);
    assert_eq!(found.classes, Classes::default());
}

/// The example in the manual of `ci.kappa`, in Bonett's R package statpsych.
#[test]
fn kappas_worked_example() {
    let classes = Classes { neither_fast: 31, false_fast: 12, missed: 4, both_fast: 58 };
    assert_near(classes.kappa().unwrap(), [0.675_675_7, 0.531_721_0, 0.819_630_3], 1e-5);
    assert_eq!(classes.sensitivity().unwrap().value, 58.0 / 62.0);
    assert_eq!(classes.specificity().unwrap().value, 31.0 / 43.0);
}

/// Newcombe, Statistics in Medicine 1998; 17: 857-872, the score method.
#[test]
fn newcombes_intervals_for_a_share() {
    let rows =
        [(81, 263, 0.2553, 0.3662), (15, 148, 0.0624, 0.1605), (0, 20, 0.0, 0.1611), (1, 29, 0.0061, 0.1718)];
    for (hits, cases, low, high) in rows {
        assert_near(Estimate::share(hits, cases).unwrap(), [hits as f64 / cases as f64, low, high], 5e-5);
    }
}

#[test]
fn students_t_is_scipys() {
    for (degrees, t) in [(1, 12.7062), (7, 2.3646), (8, 2.306), (16, 2.1199), (29, 2.0452), (999, 1.9623)] {
        assert!((student_t(degrees).unwrap() - t).abs() < 1e-4, "{degrees}");
    }
}

#[test]
fn each_pair_is_classed_at_its_own_cut_off() {
    let pairs = [
        pair(60.0, 75.0, 1),
        pair(50.0, 49.4, 6),
        pair(39.0, 39.5, 12),
        pair(55.0, 59.0, 0),
        pair(90.0, 20.0, 60),
    ];
    assert_eq!(Classes::of(&pairs), Classes { both_fast: 1, missed: 1, false_fast: 1, neither_fast: 1 });
    let sizes: Vec<_> = by_age(&pairs).iter().map(|(band, members)| (*band, members.len())).collect();
    assert_eq!(sizes, [(AgeBand::YoungInfant, 2), (AgeBand::Infant, 1), (AgeBand::Child, 1)]);
}

#[test]
fn a_difference_of_exactly_two_is_within_two() {
    let pairs = [pair(30.2, 32.2, 6), pair(42.0, 40.0, 6), pair(40.0, 42.1, 6), pair(40.0, 30.0, 6)];
    assert_eq!(Agreement::of(&pairs).unwrap().within2.value, 0.5);
}

#[test]
fn too_little_gives_no_figure_and_few_pairs_no_certainty() {
    assert_eq!(Agreement::of(&[]), None);
    assert_eq!(Agreement::of(&[pair(40.0, 41.0, 6)]), None);
    let never_fast = Classes { neither_fast: 9, ..Classes::default() };
    assert_eq!((never_fast.sensitivity(), never_fast.kappa()), (None, None));
    let four_that_agree = Classes { both_fast: 2, neither_fast: 2, ..Classes::default() };
    assert_near(four_that_agree.kappa().unwrap(), [1.0, 0.02, 1.0], 0.005);
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: proptest::test_runner::RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_figure_lies_in_its_interval(rows in prop::collection::vec((6..120_u8, 6..120_u8, 0..70_u16), 2..12)) {
        let pairs: Vec<Pair> = rows.iter().map(|&(a, b, months)| pair(a.into(), b.into(), months)).collect();
        let found = Agreement::of(&pairs).unwrap();
        let shares = [found.classes.sensitivity(), found.classes.specificity(), found.classes.kappa()];
        for figure in [found.bias, found.loa_low, found.loa_high, found.within2].into_iter().chain(shares.into_iter().flatten()) {
            prop_assert!(figure.low <= figure.value + 1e-12 && figure.value <= figure.high + 1e-12, "{figure:?}");
        }
    }
}
