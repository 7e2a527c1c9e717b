//! A trace that leaves its converter's range at one end comes back at the other, and one breath then looks like two.

/// A step of this share of the whole span, in one sample, is a leap from one end to the other.
const LEAP: f64 = 0.7;
/// Other steps are under this share on average. In noise, and in breaths of a few samples, they are twice that.
const SMOOTH: f64 = 0.15;
/// This share of the samples lies in the middle half of the span. A switch also leaps, but is never there.
const IN_THE_MIDDLE: f64 = 0.1;

/// Puts back what a trace lost by wrapping, one value at a time.
#[derive(Clone, Copy, Debug)]
pub struct Unwrap {
    range: f64,
    last: f64,
    added: f64,
}

impl Unwrap {
    /// `None` unless these values wrap: they cross their span smoothly, and leap over it both ways. A volume that is
    /// reset at each breath leaps one way only.
    pub fn of(values: impl Iterator<Item = f64> + Clone) -> Option<Self> {
        let values = values.filter(|value| value.is_finite());
        let (low, high) =
            values.clone().fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let span = high - low;
        let (mut ups, mut downs, mut steps, mut travel, mut in_the_middle) = (0, 0, 0.0, 0.0, 0.0);
        for (before, value) in values.clone().zip(values.skip(1)) {
            match (value - before) / span {
                LEAP.. => ups += 1,
                step if step <= -LEAP => downs += 1,
                step => (steps, travel) = (steps + 1.0, travel + step.abs()),
            }
            in_the_middle += f64::from((0.25..0.75).contains(&((value - low) / span)));
        }
        let wraps = ups.min(downs) > 0
            && 2 * ups.min(downs) >= ups.max(downs)
            && travel < SMOOTH * steps
            && in_the_middle > IN_THE_MIDDLE * steps;
        wraps.then_some(Self { range: span, last: f64::NAN, added: 0.0 })
    }

    pub fn mend(&mut self, value: f64) -> f64 {
        if value.is_finite() {
            let step = value - std::mem::replace(&mut self.last, value);
            if step.abs() > self.range / 2.0 {
                self.added -= self.range.copysign(step);
            }
        }
        value + self.added
    }
}
