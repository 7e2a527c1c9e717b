//! A breathing trace as shapes, in a plot 1000 wide and 200 high.

use std::fmt::Write;

use pumzi_core::{Progress, Trace};

/// The plot's own units. Whole numbers at this size are finer than a phone's pixels.
const WIDTH: f64 = 1000.0;
const HEIGHT: f32 = 200.0;
/// Room above and below the trace for the marks.
const MARGIN: f32 = 24.0;
/// Wide enough for three of the slowest breaths, narrow enough to tell the fastest apart.
const WINDOW_S: f64 = 12.0;

/// SVG path data.
#[derive(Default, PartialEq)]
pub struct Shapes {
    /// The trace, where it is usable.
    pub line: String,
    /// The stretches that were left out.
    pub spoiled: String,
    /// A dot on each breath.
    pub marks: String,
}

impl Shapes {
    /// Of a whole count. Taps have no trace, and become marks along a line.
    pub fn whole(trace: &Trace, breaths: &[f64]) -> Self {
        if trace.values.is_empty() {
            Self::new(trace, breaths, 0.0, breaths.last().copied().unwrap_or(0.0))
        } else {
            Self::new(trace, breaths, trace.start_s, trace.end_s())
        }
    }

    /// Of the latest breaths of a count in progress.
    pub fn latest(Progress { trace, breaths, .. }: &Progress) -> Self {
        let from_s = trace.start_s.max(trace.end_s() - WINDOW_S);
        Self::new(trace, breaths, from_s, from_s + WINDOW_S)
    }

    /// Of the stretch from `from_s` to `to_s`, scaled to fit.
    fn new(trace: &Trace, breaths: &[f64], from_s: f64, to_s: f64) -> Self {
        let index = |time_s: f64| ((time_s - trace.start_s) * Trace::HZ).round() as usize;
        let shown = index(from_s)..index(to_s).min(trace.values.len());
        let usable = |at: usize| {
            trace.values.get(at).filter(|value| value.is_finite() && trace.usable.get(at) == Some(&true))
        };
        let (low, high) = (shown.clone().filter_map(usable))
            .fold((f32::MAX, f32::MIN), |(low, high), &value| (low.min(value), high.max(value)));
        let x = |time_s: f64| ((time_s - from_s) / (to_s - from_s) * WIDTH).round() as i32;
        let y = |value: Option<&f32>| {
            let height = value.filter(|_| high > low).map_or(0.5, |value| (value - low) / (high - low));
            (HEIGHT - MARGIN - height * (HEIGHT - 2.0 * MARGIN)) as i32
        };

        let mut shapes = Self::default();
        let mut pen = 'M';
        for at in shown {
            let left = x(trace.time(at));
            if usable(at).is_some() {
                _ = write!(shapes.line, "{pen}{left} {}", y(usable(at)));
                pen = 'L';
            } else {
                _ = write!(shapes.spoiled, "M{left} 0V200H{}V0", x(trace.time(at + 1)));
                pen = 'M';
            }
        }
        if trace.values.is_empty() && !breaths.is_empty() {
            shapes.line += "M0 100H1000";
        }
        for &time_s in breaths.iter().filter(|time_s| (from_s..=to_s).contains(time_s)) {
            // A line of no length, which its round cap keeps round however the plot is stretched.
            _ = write!(shapes.marks, "M{} {}h0", x(time_s), y(usable(index(time_s))));
        }
        shapes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jolt_is_shaded_and_does_not_flatten_the_breaths() {
        let usable = vec![true, true, false, true, true];
        let trace = Trace { start_s: 0.0, values: vec![0.0, 1.0, 500.0, 0.0, f32::NAN], usable };
        let shapes = Shapes::new(&trace, &[0.05, 9.0], 0.0, 0.25);
        assert_eq!(shapes.line, "M0 176L200 24M600 176");
        assert_eq!(shapes.spoiled, "M400 0V200H600V0M800 0V200H1000V0");
        assert_eq!(shapes.marks, "M200 24h0");
    }
}
