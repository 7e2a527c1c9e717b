//! Counts thousands of simulated cases, and prints the rows that `docs/accuracy.md` sums up.
//!
//! ```sh
//! cargo run --release -p pumzi-core --example sweep -- [--plot=FILE] [--misses] [--cases=N] [--first=SEED] [NAME...]
//! ```
//!
//! A NAME keeps only the conditions whose "Method: name" holds it. `--misses` lists each case that went wrong.

#[path = "../../tests/sweep/conditions/mod.rs"]
mod conditions;
mod plot;

use std::error::Error;
use std::ops::Range;
use std::{env, fs, thread};

use conditions::METHODS;
use conditions::cases::{Case, Row};
use conditions::score::Score;

fn main() -> Result<(), Box<dyn Error>> {
    let (flags, names): (Vec<String>, Vec<String>) =
        env::args().skip(1).partition(|arg| arg.starts_with("--"));
    let flag = |name: &str| flags.iter().find_map(|flag| flag.strip_prefix(name));
    let (first, cases) =
        (flag("--first=").map_or(Ok(0), str::parse)?, flag("--cases=").map(str::parse).transpose()?);

    println!(
        "| Condition | Cases | Answered | Within 2/min | Off by over 5 | Halved or doubled | Wrong class | False rates |"
    );
    println!("| --- |{}", " ---: |".repeat(7));
    let mut panels = Vec::new();
    for method in METHODS {
        let mut counted = Vec::new();
        for &row in method.rows {
            let name = format!("{}: {}", method.name, row.name);
            if !names.is_empty() && !names.iter().any(|wanted| name.contains(wanted)) {
                continue;
            }
            let cases = run(row, first..first + cases.unwrap_or(method.cases).max(method.quick_cases));
            print_row(&name, &cases, row);
            if flag("--misses").is_some() {
                (first..)
                    .zip(&cases)
                    .filter(|(_, case)| is_miss(row, case))
                    .for_each(|miss| println!("{miss:.1?}"));
            }
            counted.extend(cases.into_iter().filter(|_| row.least_answered.is_some()));
        }
        panels.push((method.name, counted));
    }
    if let Some(path) = flag("--plot=") {
        fs::write(path, plot::svg(&panels))?;
    }
    Ok(())
}

/// The cases in order of their seeds, on every core.
fn run(row: Row, seeds: Range<u64>) -> Vec<Case> {
    let seeds: Vec<u64> = seeds.collect();
    let each = seeds.len().div_ceil(thread::available_parallelism().map_or(1, usize::from));
    thread::scope(|scope| {
        let count = |seeds: &[u64]| seeds.iter().map(|&seed| row.case(seed)).collect::<Vec<_>>();
        let threads: Vec<_> = seeds.chunks(each).map(|seeds| scope.spawn(move || count(seeds))).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("a count must not panic")).collect()
    })
}

fn print_row(name: &str, cases: &[Case], row: Row) {
    let Score { answered, within_2, over_5, halved_or_doubled, wrong_class } = Score::of(cases);
    let percent = |part: usize, whole: usize| format!("{:.1}%", 100.0 * part as f64 / whole.max(1) as f64);
    let total = cases.len();
    if row.least_answered.is_some() {
        let (answered, within_2) = (percent(answered, total), percent(within_2, answered));
        println!(
            "| {name} | {total} | {answered} | {within_2} | {over_5} | {halved_or_doubled} | {wrong_class} | |"
        );
    } else {
        let known = if row.most_false > 0.0 { " (see limits)" } else { "" };
        println!("| {name} | {total} | | | | | | {answered}{known} |");
    }
}

fn is_miss(row: Row, case: &Case) -> bool {
    let score = Score::of(&[*case]);
    score.answered == 1 && (row.least_answered.is_none() || score.within_2 == 0 || score.wrong_class == 1)
}
