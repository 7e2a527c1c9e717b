//! The ten cases of a worker's test, and what her answers show. Karlen's study of the tap method had ten videos too.

use std::f64::consts::{PI, TAU};

use pumzi_core::manual::MINUTE_S;
use pumzi_core::simulate::Breathing;
use pumzi_core::who::AgeBand;
use pumzi_records::{Answer, Exam, Manner};

/// How many cases a test has.
pub const CASES: usize = 10;
/// How many must be right, unless the programme says otherwise.
pub const PASS_MARK: u8 = 8;

/// Each age has a fast case and one that is not, and every manner.
const PLAN: [(AgeBand, Manner); CASES] = {
    use {AgeBand::*, Manner::*};
    [
        (YoungInfant, Steady),
        (YoungInfant, Uneven),
        (YoungInfant, Uneven),
        (YoungInfant, Restless),
        (Infant, Steady),
        (Infant, Uneven),
        (Infant, Restless),
        (Child, Steady),
        (Child, Uneven),
        (Child, Restless),
    ]
};

/// A case lies at least this far from the last rate of the other class, so a count within 2 has the right class.
const NEAREST: u16 = 3;
const FARTHEST: u16 = 7;
/// About one seed in twenty gives an uneven minute of just the wanted count.
const TRIES: usize = 1000;
/// A restless child wriggles for this long, once in each third of the minute.
const WRIGGLE_S: f64 = 4.0;

/// One simulated minute.
#[derive(Clone, Debug)]
pub struct Case {
    /// The child's age.
    pub age: AgeBand,
    /// How it breathes.
    pub manner: Manner,
    breathing: Breathing,
    /// When each bout of wriggling starts.
    wriggles: Vec<f64>,
}

/// The cases of the test with this seed, in the order of showing.
pub fn cases(seed: u64) -> Vec<Case> {
    let mut random = fastrand::Rng::with_seed(seed);
    // Within an age the classes alternate from a random start.
    let starts = [random.bool(), random.bool(), random.bool()];
    let case = |(place, &(age, manner)): (usize, &(AgeBand, Manner))| {
        let (is_fast, apart) =
            (starts[age as usize] == place.is_multiple_of(2), random.u16(NEAREST..=FARTHEST));
        let rate = if is_fast { age.cut_off().0 - 1 + apart } else { age.cut_off().0 - apart };
        let wriggles = (0..3).filter(|_| manner == Manner::Restless);
        let wriggles = wriggles.map(|third| f64::from(third) * 20.0 + 3.0 + 12.0 * random.f64()).collect();
        Case { age, manner, breathing: breathing(age, manner, rate, &mut random), wriggles }
    };
    let mut cases: Vec<Case> = PLAN.iter().enumerate().map(case).collect();
    // Not `shuffle`, whose draws differ between a phone and a computer.
    (1..CASES).for_each(|place| cases.swap(place, random.u8(0..=place as u8).into()));
    cases
}

fn breathing(age: AgeBand, manner: Manner, rate: u16, random: &mut fastrand::Rng) -> Breathing {
    let mut draw = || match (manner, age) {
        // A young infant pauses, and breathes faster in between.
        (Manner::Uneven, AgeBand::YoungInfant) if random.bool() => {
            Breathing::new(f64::from(rate) * 1.35, random.u64(..)).with_pauses()
        }
        (Manner::Uneven, _) => Breathing::new(rate.into(), random.u64(..)).uneven(),
        _ => Breathing::new(rate.into(), random.u64(..)),
    };
    (0..TRIES)
        .map(|_| draw())
        .find(|drawn| breaths(drawn) == rate)
        .unwrap_or_else(|| Breathing::new(rate.into(), 0))
}

fn breaths(breathing: &Breathing) -> u16 {
    breathing.breath_times().iter().filter(|&&time_s| time_s < MINUTE_S).count() as u16
}

impl Case {
    /// The breaths in its minute.
    pub fn true_rate(&self) -> u16 {
        breaths(&self.breathing)
    }

    /// How far the belly has risen, about 1 for a usual breath, and how far the child has rolled, from -1 to 1.
    pub fn pose(&self, time_s: f64) -> (f64, f64) {
        let roll = |start_s: &f64| {
            let part = ((time_s - start_s) / WRIGGLE_S).clamp(0.0, 1.0);
            (PI * part).sin() * (0.7 * (TAU * 0.8 * time_s).sin() + 0.3 * (TAU * 2.1 * time_s).sin())
        };
        (self.breathing.depth(time_s), self.wriggles.iter().map(roll).sum())
    }

    /// The record of her answer.
    pub fn answer(&self, rate: u16, said_fast: bool) -> Answer {
        Answer { age: self.age, manner: self.manner, true_rate: self.true_rate(), rate, said_fast }
    }
}

/// Something that a worker gets wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lesson {
    /// Most of her counts are too low, by this many on average.
    TooLow(u16),
    /// Or too high.
    TooHigh(u16),
    /// She counts a steady child well, and most of these badly.
    Manner(Manner),
    /// At this age her class went against her own number.
    CutOff(AgeBand),
}

/// What her wrong answers have in common.
pub fn lessons(exam: &Exam) -> Vec<Lesson> {
    let answers = || exam.answers.iter().copied();
    let habit = |sign: i32, lesson: fn(u16) -> Lesson| {
        let errors: Vec<f64> = answers()
            .filter(|answer| !answer.is_close() && answer.error().signum() == sign)
            .map(|answer| answer.error().abs().into())
            .collect();
        let mean = errors.iter().sum::<f64>() / errors.len() as f64;
        (2 * errors.len() >= exam.answers.len().max(1)).then(|| lesson(mean.round() as u16))
    };
    let is_hard = |manner: Manner| {
        let of_manner = || answers().filter(|answer| answer.manner == manner);
        2 * of_manner().filter(|answer| !answer.is_close()).count() > of_manner().count()
    };
    let manners = [Manner::Uneven, Manner::Restless]
        .into_iter()
        .filter(|&manner| is_hard(manner) && !is_hard(Manner::Steady));
    let ages = AgeBand::ALL
        .iter()
        .copied()
        .filter(|&age| answers().any(|answer| answer.age == age && answer.mistakes_cut_off()));
    let habits = habit(-1, Lesson::TooLow).into_iter().chain(habit(1, Lesson::TooHigh));
    habits.chain(manners.map(Lesson::Manner)).chain(ages.map(Lesson::CutOff)).collect()
}
