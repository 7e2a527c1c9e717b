use pumzi_spiro::Grade::{A, B, C, D, E, F, U};
use pumzi_spiro::{Blow, Curve, Fault, Indices, OpenError, Person, Reading, Sex, Standing, Test, TestFull};

use crate::{curve, exponential, measure, room, woman};

fn blow(fev1: f64, fvc: f64, faults: &[Fault]) -> Blow {
    let indices = Indices { fvc, fev1, fev0_75: None, pef: 7.0, fef25_75: 3.0, fet: 6.0, bev: 0.05 };
    Blow {
        is_for_room: true,
        indices,
        faults: faults.to_vec(),
        cut_in_first_second: false,
        is_clean_to_0_75: true,
        curve: Curve::default(),
    }
}

fn test(person: Person, blows: impl IntoIterator<Item = Blow>) -> Test {
    let mut test = Test::new(person, room());
    blows.into_iter().for_each(|blow| test.add(blow).unwrap());
    test
}

#[test]
fn every_row_of_the_grade_table() {
    // Age, acceptable values, usable blows, rejected blows, grade.
    let rows: &[(f64, &[f64], usize, usize, _)] = &[
        (30.0, &[3.0, 2.85, 2.0], 0, 0, A),
        (30.0, &[3.0, 2.85], 1, 1, B),
        (30.0, &[3.0, 2.849, 2.8], 0, 0, C),
        (30.0, &[3.0, 2.8], 0, 0, C),
        (30.0, &[3.0, 2.799], 0, 0, D),
        (30.0, &[3.0, 2.75, 2.7], 0, 0, D),
        (30.0, &[3.0, 2.749, 2.749], 0, 0, E),
        (30.0, &[3.0], 2, 0, E),
        (30.0, &[], 1, 2, U),
        (30.0, &[], 0, 3, F),
        (30.0, &[], 0, 0, F),
        (6.9, &[0.9, 0.8, 0.5], 0, 0, A),
        (6.9, &[0.9, 0.8], 0, 0, B),
        (6.9, &[0.9, 0.799, 0.7], 0, 0, C),
        (6.9, &[0.9, 0.75], 0, 0, C),
        (6.9, &[0.9, 0.749], 0, 0, D),
        (6.9, &[0.9, 0.7], 0, 0, D),
        (6.9, &[0.9, 0.699], 0, 0, E),
        (6.9, &[0.9], 0, 0, E),
        (6.9, &[], 1, 0, U),
        (6.9, &[], 0, 1, F),
        // A tenth of the largest value replaces a smaller limit.
        (6.9, &[1.8, 1.62, 1.0], 0, 0, A),
        (6.9, &[1.8, 1.619], 0, 0, D),
        (7.0, &[0.9, 0.75, 0.5], 0, 0, A),
    ];
    for &(age, acceptable, usable, rejected, grade) in rows {
        let blows = (acceptable.iter().map(|&litres| blow(litres, litres, &[])))
            .chain(vec![blow(3.0, 3.0, &[Fault::Leak]); usable])
            .chain(vec![blow(3.0, 3.0, &[Fault::SlowStart]); rejected]);
        let summary = test(Person::new(age, Sex::Male, 125.0).unwrap(), blows).summary();
        assert_eq!((summary.fev1_grade, summary.fvc_grade), (grade, grade), "{age} years, {acceptable:?}");
        assert_eq!(summary.is_complete(), grade == A);
    }
}

#[test]
fn best_values_may_come_from_different_blows_and_the_rest_from_the_largest_sum() {
    let blows = [
        blow(3.10, 3.60, &[]),
        blow(3.05, 3.70, &[]),
        blow(3.90, 3.95, &[Fault::SlowStart]),
        blow(3.30, 3.75, &[Fault::Cough]),
    ];
    let summary = test(woman(), blows).summary();
    assert_eq!((summary.fev1, summary.fvc, summary.best_blow), (Some(3.10), Some(3.75), Some(1)));
    assert_eq!((summary.fev1_grade, summary.fvc_grade, summary.ratio), (B, A, Some(3.10 / 3.75)));
}

#[test]
fn a_blow_with_no_plateau_counts_if_it_repeats_an_earlier_one() {
    let early = |fvc: f64| blow(3.0, fvc, &[Fault::EarlyStop]);
    let test = test(
        woman(),
        [early(3.6), early(3.45), early(3.44), early(3.9), blow(3.0, 3.9, &[Fault::ClosedGlottis])],
    );
    let standings: Vec<_> = test.judgements().iter().map(|judgement| judgement.fvc).collect();
    use Standing::{Acceptable, Usable};
    assert_eq!(standings, [Usable, Acceptable, Usable, Acceptable, Usable]);
}

#[test]
fn the_reading_follows_the_lower_limits_and_is_withheld_on_poor_blows() {
    let read = |person: Person, blows: Vec<Blow>| test(person, blows).summary().reading;
    let thrice = |fev1: f64, fvc: f64| vec![blow(fev1, fvc, &[]); 3];
    assert_eq!(read(woman(), thrice(3.1, 3.7)), Reading::WithinLimits);
    assert_eq!(read(woman(), thrice(2.2, 3.7)), Reading::Obstructive);
    assert_eq!(read(woman(), thrice(2.0, 2.3)), Reading::PossiblyRestrictive);
    assert_eq!(read(woman(), thrice(2.25, 2.95)), Reading::PossiblyRestrictive);
    assert_eq!(read(woman(), thrice(1.2, 2.3)), Reading::Mixed);
    assert_eq!(read(woman(), vec![blow(3.1, 3.7, &[]), blow(3.1, 3.5, &[])]), Reading::WithinLimits);
    assert_eq!(read(woman(), vec![blow(3.1, 3.7, &[]), blow(3.1, 3.49, &[])]), Reading::Withheld);
    assert_eq!(read(woman(), vec![blow(2.0, 2.3, &[Fault::EarlyStop]); 4]), Reading::Withheld);
    assert_eq!(read(Person::new(96.0, Sex::Female, 160.0).unwrap(), thrice(1.5, 2.0)), Reading::Withheld);
}

#[test]
fn a_test_holds_eight_blows_and_a_leak_can_be_marked_and_unmarked() {
    let mut test = test(woman(), vec![blow(3.0, 3.6, &[]); 8]);
    assert_eq!(test.add(blow(3.0, 3.6, &[])), Err(TestFull));
    test.mark_leak(2, true);
    assert_eq!(test.judgements()[2].fev1, Standing::Usable);
    test.mark_leak(2, false);
    assert_eq!(test.judgements()[2].fev1, Standing::Acceptable);
}

#[test]
fn a_saved_test_opens_the_same() {
    let test = test(woman().weighing(58.0).unwrap(), [measure(&curve(9.0, exponential(4.0, 0.5))).unwrap()]);
    assert_eq!(Test::from_json(&test.to_json()), Ok(test));
}

#[test]
fn the_first_format_still_opens_and_damage_is_named() {
    let first = r#"{"version":1,"test":{
        "person":{"age_years":30.0,"sex":"female","height_cm":165.0,"weight_kg":null,"smoking":"never"},
        "room":{"temperature_c":20.0,"pressure_hpa":1013.0,"humidity_percent":50.0},
        "blows":[{"indices":{"fvc":3.6,"fev1":3.0,"pef":7.0,"fef25_75":3.1,"fet":6.0,"bev":0.05},
            "faults":["early-stop"],"cut_in_first_second":false,
            "curve":{"start_ms":-20,"start_ml":0,"flow_ml_s":[1000,4000,7000]}}]}}"#;
    crate::assert_near(Test::from_json(first).unwrap().room.btps(), 1.102, 0.0005);
    let summary = Test::from_json(first).unwrap().summary();
    assert_eq!((summary.fev1, summary.fev1_grade, summary.fvc_grade), (Some(3.0), E, U));
    assert_eq!(Test::from_json(r#"{"version":2,"test":"anything"}"#), Err(OpenError::Newer));
    for damaged in [&first[..200], &first.replace("165.0", "1650"), &first.replace("3.6", "-3.6")] {
        assert_eq!(Test::from_json(damaged), Err(OpenError::Damaged));
    }
}
