//! Trains the judge of `pumzi-core`, and checks it. `make train` runs this.

mod calibration;
mod examples;
mod fit;
mod fresh;
mod real;
mod recording;
mod world;

use std::ops::Range;
use std::path::Path;
use std::{env, fs, thread};

use anyhow::{Result, bail};
use pumzi_core::judge::{Network, REGIONS, TRACES};

use examples::Moment;
use fit::Recipe;

/// What one network learns from, and how.
struct Course {
    file: &'static str,
    network: Network,
    scenes: u64,
    moments: fn(u64) -> Vec<Moment>,
    recipe: Recipe,
}

/// The recipes were chosen on real recordings.
const COURSES: [Course; 2] = [
    Course {
        file: "traces.bin",
        network: TRACES,
        scenes: 70_000,
        moments: examples::of_traces,
        recipe: Recipe { seed: 2, epochs: 12, blur: 0.1, weight_decay: 0.02 },
    },
    Course {
        file: "regions.bin",
        network: REGIONS,
        scenes: examples::OWN_FILMS + 600,
        moments: examples::of_regions,
        recipe: Recipe { seed: 9, epochs: 15, blur: 0.15, weight_decay: 0.05 },
    },
];

const USAGE: &str = "usage: pumzi-train weights FOLDER | fresh | calibration FILE.svg SET...";

fn main() -> Result<()> {
    let words: Vec<String> = env::args().skip(1).collect();
    match words.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ["weights", folder] => {
            for Course { file, network, scenes, moments, recipe } in COURSES {
                eprintln!("{file}: simulating {scenes} scenes");
                let moments: Vec<Moment> = in_parallel(0..scenes, moments).into_iter().flatten().collect();
                fs::write(Path::new(folder).join(file), fit::fit(&network, &moments, recipe)?)?;
            }
        }
        ["fresh"] => fresh::report(),
        ["calibration", path, ref sets @ ..] => {
            let sets = sets.iter().map(|set| real::read(Path::new(set))).collect::<Result<Vec<_>>>()?;
            fs::write(path, calibration::plot(&sets.into_iter().flatten().collect::<Vec<_>>()))?;
        }
        _ => bail!(USAGE),
    }
    Ok(())
}

/// The work for each seed, in order, on all cores.
fn in_parallel<T: Send>(seeds: Range<u64>, work: fn(u64) -> T) -> Vec<T> {
    let seeds: Vec<u64> = seeds.collect();
    let share = seeds.len().div_ceil(thread::available_parallelism().map_or(1, usize::from));
    thread::scope(|scope| {
        let part =
            |seeds| scope.spawn(move || <[u64]>::iter(seeds).map(|&seed| work(seed)).collect::<Vec<_>>());
        let parts: Vec<_> = seeds.chunks(share).map(part).collect();
        parts.into_iter().flat_map(|part| part.join().expect("a scene panicked")).collect()
    })
}
