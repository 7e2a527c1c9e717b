//! Whether two counts give the same class: fast or not fast.

use pumzi_core::who::{self, Repeat};
use pumzi_core::{BreathsPerMinute, Verdict};

use super::estimate::{Estimate, Z};
use super::pair::Pair;

/// Pairs by the class of each count. The reference is taken as true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Classes {
    /// Fast by both.
    pub both_fast: usize,
    /// Fast by the reference alone.
    pub missed: usize,
    /// Fast by the measured count alone.
    pub false_fast: usize,
    /// Fast by neither.
    pub neither_fast: usize,
}

impl Classes {
    pub(super) fn of(pairs: &[Pair]) -> Self {
        let mut classes = Self::default();
        for pair in pairs {
            // Each count is judged alone, as it would be if no second one could be made.
            let class = |rate| who::classify(pair.age, BreathsPerMinute::round(rate), Repeat::Impossible);
            match (class(pair.reference), class(pair.measured)) {
                (Verdict::Fast, Verdict::Fast) => classes.both_fast += 1,
                (Verdict::Fast, _) => classes.missed += 1,
                (_, Verdict::Fast) => classes.false_fast += 1,
                (Verdict::NotFast, _) => classes.neither_fast += 1,
                _ => {}
            }
        }
        classes
    }

    /// The share of fast breathing that was found. `None` if the reference saw none.
    pub fn sensitivity(&self) -> Option<Estimate> {
        Estimate::share(self.both_fast, self.both_fast + self.missed)
    }

    /// The share of the rest that was called not fast. `None` if the reference saw only fast breathing.
    pub fn specificity(&self) -> Option<Estimate> {
        Estimate::share(self.neither_fast, self.neither_fast + self.false_fast)
    }

    /// Cohen's kappa: agreement beyond chance. `None` if every count has the same class.
    pub fn kappa(&self) -> Option<Estimate> {
        let cases = self.both_fast + self.missed + self.false_fast + self.neither_fast;
        let observed = Estimate::share(self.both_fast + self.neither_fast, cases)?;
        if cases == self.both_fast || cases == self.neither_fast {
            return None;
        }
        let n = cases as f64;
        let [both, missed, false_fast, neither] =
            [self.both_fast, self.missed, self.false_fast, self.neither_fast].map(|cell| cell as f64 / n);
        let (reference, measured) = (both + missed, both + false_fast);
        let chance = reference * measured + (1.0 - reference) * (1.0 - measured);
        let beyond_chance = |share: f64| (share - chance) / (1.0 - chance);
        let kappa = beyond_chance(observed.value);

        // The large-sample variance of Fleiss, Cohen and Everitt (1969).
        let (rest, fast) = (1.0 - kappa, reference + measured);
        let agreeing = both * (1.0 - fast * rest).powi(2) + neither * (1.0 - (2.0 - fast) * rest).powi(2);
        let differing =
            missed * (1.0 + measured - reference).powi(2) + false_fast * (1.0 + reference - measured).powi(2);
        let spread = agreeing + rest.powi(2) * differing - (kappa - chance * rest).powi(2);

        // That variance is nil when all agree, or one side gives one class, however few the pairs.
        // The interval of the observed share then stands in, so that four pairs never look like proof.
        let (low, high) = if spread > 1e-12 {
            let margin = Z * (spread / n).sqrt() / (1.0 - chance);
            (kappa - margin, kappa + margin)
        } else {
            (beyond_chance(observed.low), beyond_chance(observed.high))
        };
        Some(Estimate { value: kappa, low: low.max(-1.0), high: high.min(1.0) })
    }
}
