//! How well a way of counting agrees with a reference: Bland-Altman limits, and the class that each gives.
//!
//! Pairs are taken as independent: several from one child make every interval too narrow.
//!
//! ```
//! use pumzi_core::Age;
//! use pumzi_study::agreement::{Agreement, Pair};
//!
//! let pairs = [(40.0, 41.0), (52.0, 55.0), (61.0, 60.0)]
//!     .map(|(reference, measured)| Pair { reference, measured, age: Age::Months(6), method: None });
//! let agreement = Agreement::of(&pairs).expect("two pairs or more");
//! assert_eq!(agreement.bias.value, 1.0);
//! assert!(agreement.is_too_few());
//! ```

mod classes;
mod estimate;
mod pair;

use pumzi_core::who::AgeBand;
use pumzi_core::{CLOSE, Method};

pub use classes::Classes;
pub use estimate::Estimate;
pub use pair::Pair;

use estimate::{Z, student_t};

/// Under 30 pairs each limit of agreement is uncertain by more than a third of its distance from the bias.
pub const ENOUGH_PAIRS: usize = 30;

/// Keeps 32.2 - 30.2, which binary fractions put just over 2, within the margin.
pub(crate) const ROUNDING: f64 = 1e-9;

/// The figures for some pairs, each with its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Agreement {
    /// How many pairs there are.
    pub pairs: usize,
    /// The mean difference.
    pub bias: Estimate,
    /// The sample standard deviation of the differences.
    pub sd: f64,
    /// The bias less 1.96 standard deviations.
    pub loa_low: Estimate,
    /// The bias plus 1.96 standard deviations.
    pub loa_high: Estimate,
    /// The share of pairs that differ by 2 a minute or less.
    pub within2: Estimate,
    /// Agreement on fast breathing, among the pairs that have a cut-off.
    pub classes: Classes,
}

impl Agreement {
    /// `None` for fewer than two pairs, which have no spread.
    pub fn of(pairs: &[Pair]) -> Option<Self> {
        let t = student_t(pairs.len().checked_sub(1)?)?;
        let n = pairs.len() as f64;
        let differences = || pairs.iter().map(Pair::difference);
        let bias = differences().sum::<f64>() / n;
        let sd =
            (differences().map(|difference| (difference - bias).powi(2)).sum::<f64>() / (n - 1.0)).sqrt();
        // Bland and Altman (1986): the standard error of a limit is about sqrt(3 / n) standard deviations.
        let limit = |value| Estimate::around(value, t * sd * (3.0 / n).sqrt());
        let close = differences().filter(|difference| difference.abs() <= CLOSE + ROUNDING).count();
        Some(Self {
            pairs: pairs.len(),
            bias: Estimate::around(bias, t * sd / n.sqrt()),
            sd,
            loa_low: limit(bias - Z * sd),
            loa_high: limit(bias + Z * sd),
            within2: Estimate::share(close, pairs.len())?,
            classes: Classes::of(pairs),
        })
    }

    /// Each figure's JSON field, its name for people, and its value where there is one.
    pub fn figures(&self) -> [(&'static str, &'static str, Option<Estimate>); 7] {
        [
            ("bias", "bias", Some(self.bias)),
            ("loa_low", "lower limit", Some(self.loa_low)),
            ("loa_high", "upper limit", Some(self.loa_high)),
            ("within2", "within 2/min", Some(self.within2)),
            ("sensitivity", "sensitivity", self.classes.sensitivity()),
            ("specificity", "specificity", self.classes.specificity()),
            ("kappa", "kappa", self.classes.kappa()),
        ]
    }

    /// Whether there are under [`ENOUGH_PAIRS`], so that the figures are only a rough guide.
    pub fn is_too_few(&self) -> bool {
        self.pairs < ENOUGH_PAIRS
    }
}

/// The pairs of each method that has any.
pub fn by_method(pairs: &[Pair]) -> Vec<(Method, Vec<Pair>)> {
    grouped(pairs, Method::ALL, |pair| pair.method)
}

/// The pairs of each age band that has any.
pub fn by_age(pairs: &[Pair]) -> Vec<(AgeBand, Vec<Pair>)> {
    grouped(pairs, AgeBand::ALL, |pair| pair.age.band())
}

fn grouped<Key: Copy + Eq>(
    pairs: &[Pair],
    keys: &[Key],
    key_of: fn(&Pair) -> Option<Key>,
) -> Vec<(Key, Vec<Pair>)> {
    let members = |key| pairs.iter().copied().filter(|pair| key_of(pair) == Some(key)).collect::<Vec<_>>();
    keys.iter().map(|&key| (key, members(key))).filter(|(_, members)| !members.is_empty()).collect()
}

#[cfg(test)]
mod tests;
