//! A quick slice of the sweep: the first few cases of every condition.

mod conditions;

use std::thread;

use conditions::METHODS;
use conditions::cases::Row;
use conditions::score::Score;

#[test]
fn no_condition_gives_a_wrong_number_and_each_is_answered_often_enough() {
    let mut faults = Vec::new();
    for method in METHODS {
        assert!(method.quick_cases <= method.cases);
        let (mut answered, mut within_2) = (0, 0);
        let rows: Vec<Vec<_>> = thread::scope(|scope| {
            let count = |row: &Row| (0..method.quick_cases).map(|seed| row.case(seed)).collect();
            let threads: Vec<_> = method.rows.iter().map(|row| scope.spawn(move || count(row))).collect();
            threads.into_iter().map(|thread| thread.join().unwrap()).collect()
        });
        for (row, cases) in method.rows.iter().zip(rows) {
            let score = Score::of(&cases);
            let holds = row.least_answered.map_or(
                score.answered as f64 <= row.most_false * cases.len() as f64,
                |least| {
                    score.answered as f64 >= least * cases.len() as f64
                        && score.over_5 + score.halved_or_doubled + score.wrong_class == 0
                },
            );
            if !holds {
                faults.push(format!("{}, {}: {score:?} of {}", method.name, row.name, cases.len()));
            }
            // A false rate has no truth to be near, and is bounded above.
            if row.least_answered.is_some() {
                (answered, within_2) = (answered + score.answered, within_2 + score.within_2);
            }
        }
        if 100 * within_2 < 95 * answered {
            faults.push(format!("{}: {within_2} of {answered} answers are within 2 a minute", method.name));
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
