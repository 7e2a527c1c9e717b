//! A figure with its 95% confidence interval.

/// Standard deviations that hold 95% of a normal distribution.
pub(super) const Z: f64 = 1.96;

/// A figure and the ends of its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The figure.
    pub value: f64,
    /// The interval's lower end.
    pub low: f64,
    /// The interval's upper end.
    pub high: f64,
}

impl Estimate {
    pub(super) fn around(value: f64, margin: f64) -> Self {
        Self { value, low: value - margin, high: value + margin }
    }

    /// A share with Wilson's interval, which stays honest for few cases and at 0 and 1.
    pub(super) fn share(hits: usize, cases: usize) -> Option<Self> {
        let (hits, n) = (hits as f64, cases as f64);
        let value = hits / n;
        let centre = (hits + Z * Z / 2.0) / (n + Z * Z);
        let margin = Z * (hits * (1.0 - value) + Z * Z / 4.0).sqrt() / (n + Z * Z);
        let (low, high) = ((centre - margin).max(0.0).min(value), (centre + margin).min(1.0).max(value));
        (cases > 0).then_some(Self { value, low, high })
    }
}

/// The two-sided 95% point of Student's t, to three decimals or better. `None` for no degrees of freedom.
pub(super) fn student_t(degrees: usize) -> Option<f64> {
    /// From 1 to 7 degrees, where the series is not yet good enough.
    const FIRST: [f64; 7] = [12.7062, 4.3027, 3.1824, 2.7764, 2.5706, 2.4469, 2.3646];
    /// Fisher's expansion in 1 / degrees, at the normal distribution's 97.5% point.
    const SERIES: [f64; 5] = [1.959_964, 2.372_271, 2.822_499, 2.555_850, 1.589_534];
    let series = || SERIES.iter().rev().fold(0.0, |sum, term| sum / degrees as f64 + term);
    Some(FIRST.get(degrees.checked_sub(1)?).copied().unwrap_or_else(series))
}
