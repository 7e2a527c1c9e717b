use pumzi_core::who::AgeBand;
use pumzi_programme::cases::{Case, Lesson, cases, lessons};
use pumzi_records::{Code, Entry, Exam, Manner};

use crate::day;

fn is_fast(case: &Case, rate: u16) -> bool {
    rate >= case.age.cut_off().0
}

#[test]
fn every_test_has_each_age_manner_and_class_near_the_cut_off_and_shows_its_true_count() {
    for seed in 0..20 {
        let cases = cases(seed);
        for &age in AgeBand::ALL {
            let has = |is_it: &dyn Fn(&Case) -> bool| cases.iter().any(|case| case.age == age && is_it(case));
            assert!(
                [Manner::Steady, Manner::Uneven, Manner::Restless]
                    .iter()
                    .all(|&manner| has(&|case| case.manner == manner))
            );
            assert!(
                has(&|case| is_fast(case, case.true_rate())) && has(&|case| !is_fast(case, case.true_rate()))
            );
        }
        for case in &cases {
            let rate = case.true_rate();
            assert!(
                rate.abs_diff(case.age.cut_off().0) <= 7
                    && is_fast(case, rate - 2) == is_fast(case, rate + 2)
            );
            let poses: Vec<(f64, f64)> = (0..=1200).map(|frame| case.pose(f64::from(frame) / 20.0)).collect();
            let tops =
                poses.windows(3).filter(|near| near[0].0 < near[1].0 && near[1].0 >= near[2].0).count();
            assert!(tops.abs_diff(rate.into()) <= 1, "seed {seed}: {tops} shown, {rate} true");
            assert_eq!(poses.iter().any(|pose| pose.1.abs() > 0.3), case.manner == Manner::Restless);
        }
    }
    let rates = |seed| cases(seed).iter().map(Case::true_rate).collect::<Vec<_>>();
    assert!(rates(1) == rates(1) && rates(1) != rates(2));
}

#[test]
fn the_result_shows_what_she_gets_wrong() {
    type Worker = fn(&Case) -> (u16, bool);
    fn gives(case: &Case, rate: u16) -> (u16, bool) {
        (rate, is_fast(case, rate))
    }
    let workers: [(Worker, usize, &[Lesson]); 4] = [
        (|case| gives(case, case.true_rate() + 2), 10, &[]),
        (|case| gives(case, case.true_rate() - 9), 0, &[Lesson::TooLow(9)]),
        (
            |case| gives(case, case.true_rate() + if case.manner == Manner::Restless { 5 } else { 0 }),
            7,
            &[Lesson::Manner(Manner::Restless)],
        ),
        (
            |case| (case.true_rate(), is_fast(case, case.true_rate()) != (case.age == AgeBand::Child)),
            7,
            &[Lesson::CutOff(AgeBand::Child)],
        ),
    ];
    for (worker, score, expected) in workers {
        let mut exam = Exam::new(day(1), 5, "1", Code::new("A").unwrap(), None, 8);
        exam.answers = cases(5).iter().map(|case| case.answer(worker(case).0, worker(case).1)).collect();
        assert_eq!((exam.score(), exam.is_passed(), &*lessons(&exam)), (score, score >= 8, expected));
        assert_eq!(Entry::read(&exam.to_json()), Ok(Entry::Exam(exam.into())));
    }
}
