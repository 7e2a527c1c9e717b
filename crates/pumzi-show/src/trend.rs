//! The chart of a rate each minute, for the sensors page and `pumzi trend` alike.

use std::fmt::Write;

use pumzi_core::{BreathsPerMinute, Outcome};

use crate::text::with_digits;

const HEIGHT: f64 = 230.0;
/// The rates are drawn between these heights, and between these margins.
const TOP: f64 = 32.0;
const BOTTOM: f64 = 170.0;
const LEFT: f64 = 32.0;
const RIGHT: f64 = 16.0;
/// A short count fills only the start of this many minutes, so that the scale stays still at first.
const FEWEST_MINUTES: usize = 10;
/// Room for one number on the time axis.
const TICK_WIDTH: f64 = 56.0;
const CALM: &str = "#0B5F63";
const DANGER: &str = "#B8320F";
const MUTED: &str = "#6B7B7D";

/// What to draw.
pub struct Chart<'a> {
    /// Each minute's, from the first.
    pub outcomes: &'a [Outcome],
    /// It is drawn as a dashed line.
    pub cut_off: Option<BreathsPerMinute>,
    /// In units of about a pixel.
    pub width: f64,
    /// What the two axes measure: breaths a minute, and minutes.
    pub labels: [&'a str; 2],
    /// The set of digits.
    pub digits: &'a str,
}

impl Chart<'_> {
    /// A whole SVG element. A minute with no rate breaks the line and has a mark under it: a triangle if it means
    /// "look at the child", else a grey bar.
    pub fn svg(&self) -> String {
        let (width, right) = (self.width, self.width - RIGHT);
        let rates = || self.outcomes.iter().map(|outcome| outcome.reading().map(|reading| reading.shown()));
        let top = 20 * (rates().flatten().chain(self.cut_off).max().map_or(40, |most| most.0) / 20 + 1);
        let minutes = self.outcomes.len().max(FEWEST_MINUTES);
        let minute_width = (right - LEFT) / minutes as f64;
        let x = |minute: f64| LEFT + minute_width * minute;
        let y = |rate: u16| BOTTOM - (BOTTOM - TOP) * f64::from(rate) / f64::from(top);
        let number = |number: usize| with_digits(&number.to_string(), self.digits);
        let [up, across] = self.labels.map(|label| label.replace('&', "&amp;").replace('<', "&lt;"));

        let mut svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {HEIGHT}" direction="ltr" font-family="sans-serif" font-size="13" fill="#14282C" text-anchor="middle"><title>{up}</title><rect width="{width}" height="{HEIGHT}" fill="#FFF"/><text x="2" y="16" text-anchor="start">{up}</text><text x="{}" y="224">{across}</text>"##,
            x(minutes as f64 / 2.0)
        );
        // Writing to a string cannot fail.
        for rate in (0..=top).step_by(20) {
            let (y, text) = (y(rate), number(rate.into()));
            _ = write!(
                svg,
                r##"<path d="M{LEFT} {y:.1}H{right}" stroke="#DDE3E3"/><text x="15" y="{:.1}">{text}</text>"##,
                y + 4.0
            );
        }
        let steps = [1, 2, 5, 10, 15, 30, 60, 120, 240, 720, 1440];
        let step = steps.into_iter().find(|&step| step as f64 * minute_width >= TICK_WIDTH).unwrap_or(2880);
        for minute in (0..=minutes).step_by(step) {
            _ = write!(svg, r#"<text x="{:.1}" y="204">{}</text>"#, x(minute as f64), number(minute));
        }
        if let Some(cut_off) = self.cut_off {
            let y = y(cut_off.0);
            _ = write!(
                svg,
                r#"<path d="M{LEFT} {y:.1}H{right}" stroke="{DANGER}" stroke-width="1.5" stroke-dasharray="6 4"/>"#
            );
        }
        let (mut line, mut marks, mut is_broken) = (String::new(), String::new(), true);
        for (minute, outcome) in self.outcomes.iter().enumerate() {
            let (from, x) = (x(minute as f64), x(minute as f64 + 0.5));
            _ = match *outcome {
                Outcome::Counted(reading) => {
                    let (y, radius) = (y(reading.shown().0), (minute_width / 3.0).clamp(1.2, 4.0));
                    let is_fast = self.cut_off.is_some_and(|cut_off| reading.shown() >= cut_off);
                    let colour = if is_fast { DANGER } else { CALM };
                    _ = write!(line, "{}{x:.1} {y:.1}", if is_broken { 'M' } else { 'L' });
                    write!(marks, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}"/>"#)
                }
                Outcome::Refused(reason) if reason.is_urgent() => {
                    write!(marks, r#"<path class="alert" d="M{x:.1} 174l7 13h-14z" fill="{DANGER}"/>"#)
                }
                Outcome::Refused(_) => {
                    write!(
                        marks,
                        r#"<path d="M{from:.1} 174h{minute_width:.2}" stroke="{MUTED}" stroke-width="5"/>"#
                    )
                }
            };
            is_broken = outcome.reading().is_none();
        }
        _ = write!(svg, r#"<path d="{line}" fill="none" stroke="{CALM}" stroke-width="1.5"/>{marks}</svg>"#);
        svg
    }
}

#[cfg(test)]
mod tests {
    use pumzi_core::{Reading, Refusal};

    use super::*;

    #[test]
    fn a_minute_with_no_rate_breaks_the_line() {
        let rate = |rate| Outcome::Counted(Reading { rate, from_s: 0.0, to_s: 60.0 });
        let outcomes = [rate(30.0), rate(60.0), Outcome::Refused(Refusal::BreathingStopped), rate(40.0)];
        let chart = Chart {
            outcomes: &outcomes,
            cut_off: None,
            width: 148.0,
            labels: ["<", ""],
            digits: "0123456789",
        };
        let svg = chart.svg();
        assert!(svg.contains(r#"d="M37.0 118.2L47.0 66.5M67.0 101.0""#), "{svg}");
        assert_eq!(["<circle", "\"alert\"", ">&lt;<"].map(|part| svg.matches(part).count()), [3, 1, 2]);
    }
}
