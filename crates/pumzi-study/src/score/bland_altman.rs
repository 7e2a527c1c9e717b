//! Draws the Bland-Altman plot: each answer's difference from its reference, against the mean of the two.

use std::fmt::{self, Write};

use html_escape::encode_text as escaped;
use pumzi_core::CLOSE;

use crate::agreement::{Agreement, Pair};

const LEFT: f64 = 52.0;
const RIGHT: f64 = 430.0;
const TOP: f64 = 12.0;
const BOTTOM: f64 = 300.0;

/// An SVG element, with a dot for each file's pair.
pub fn svg(pairs: &[(&str, Pair)], found: &Agreement) -> Result<String, fmt::Error> {
    let lines = [("upper", found.loa_high.value), ("bias", found.bias.value), ("lower", found.loa_low.value)];
    let differences = pairs.iter().map(|(_, pair)| pair.difference()).chain(lines.map(|(_, value)| value));
    let reach = differences.fold(2.0 * CLOSE, |reach, difference| reach.max(difference.abs()));
    let (across, up) =
        (Axis::over(pairs.iter().map(|(_, pair)| pair.mean())), Axis::over([-reach, reach].into_iter()));
    let x = |mean| LEFT + (RIGHT - LEFT) * across.share(mean);
    let y = |difference| BOTTOM - (BOTTOM - TOP) * up.share(difference);

    let mut svg =
        String::from(r#"<svg class="plot" viewBox="0 0 520 352" role="img" aria-label="Bland-Altman plot">"#);
    write!(
        svg,
        r#"<rect class="close" x="{LEFT}" y="{:.1}" width="{}" height="{:.1}"/>"#,
        y(CLOSE),
        RIGHT - LEFT,
        y(-CLOSE) - y(CLOSE)
    )?;
    for tick in across.ticks() {
        let x = x(tick);
        write!(
            svg,
            r#"<path class="grid" d="M{x:.1} {TOP}V{BOTTOM}"/><text x="{x:.1}" y="320" text-anchor="middle">{tick}</text>"#
        )?;
    }
    for tick in up.ticks() {
        let y = y(tick);
        write!(
            svg,
            r#"<path class="grid" d="M{LEFT} {y:.1}H{RIGHT}"/><text x="45" y="{y:.1}" dy="5" text-anchor="end">{tick}</text>"#
        )?;
    }
    // Narrow limits would put their labels on top of the bias's.
    let middle = y(found.bias.value);
    let labels = [y(lines[0].1).min(middle - 17.0), middle, y(lines[2].1).max(middle + 17.0)];
    for ((name, value), label_y) in lines.into_iter().zip(labels) {
        write!(
            svg,
            r#"<path class="line {name}" d="M{LEFT} {:.1}H{RIGHT}"/><text x="436" y="{label_y:.1}" dy="5">{name} {value:.1}</text>"#,
            y(value)
        )?;
    }
    for (file, pair) in pairs {
        let (x, y) = (x(pair.mean()), y(pair.difference()));
        write!(svg, r#"<circle cx="{x:.1}" cy="{y:.1}" r="4"><title>{}</title></circle>"#, escaped(file))?;
    }
    svg.push_str(
        r#"<text x="241" y="345" text-anchor="middle">Mean of the two, a minute</text>
<text transform="translate(14 156) rotate(-90)" text-anchor="middle">Pumzi − reference</text></svg>"#,
    );
    Ok(svg)
}

/// Round numbers that reach past some values.
struct Axis {
    first: i32,
    last: i32,
    step: f64,
}

impl Axis {
    fn over(values: impl Iterator<Item = f64>) -> Self {
        const MOST_STEPS: f64 = 8.0;
        let (low, high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        let step = [2.0, 5.0, 10.0, 20.0, 50.0]
            .into_iter()
            .find(|step| high - low <= MOST_STEPS * step)
            .unwrap_or(100.0);
        Self { first: (low / step).ceil() as i32 - 1, last: (high / step).floor() as i32 + 1, step }
    }

    fn share(&self, value: f64) -> f64 {
        (value / self.step - f64::from(self.first)) / f64::from(self.last - self.first)
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (self.first..=self.last).map(|tick| f64::from(tick) * self.step)
    }
}
