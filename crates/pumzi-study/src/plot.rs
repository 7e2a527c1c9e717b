//! Draws a count as SVG: the trace, a dot on each counted breath, and the stretches left out.

use std::fmt::{self, Write};

use html_escape::encode_text;
use pumzi_core::{Progress, Trace};

const WIDTH: f64 = 1000.0;
const MARGIN: f64 = 30.0;
/// The trace is drawn between these heights.
const TOP: f64 = 60.0;
const BOTTOM: f64 = 260.0;

/// The whole SVG file. `counted` is the stretch that gave a rate, and `marks` are the times of a reference's breaths.
pub fn svg(
    caption: &str,
    progress: &Progress,
    counted: Option<(f64, f64)>,
    marks: &[f64],
) -> Result<String, fmt::Error> {
    let trace = &progress.trace;
    let scale = Scale::of(trace);
    let mut svg = String::new();
    writeln!(
        svg,
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} 320" font-family="sans-serif" font-size="13" fill="#14282C">
<title>Breathing trace</title>
<rect width="{WIDTH}" height="320" fill="#FFFFFF"/>
<text x="{MARGIN}" y="32" font-size="18">{}</text>
<text x="{MARGIN}" y="308">Seconds from the first sample. Dots: counted breaths. Blue: the count. Amber: left out.{}</text>"##,
        encode_text(caption),
        if marks.is_empty() { "" } else { " Triangles: the reference's breaths." }
    )?;
    if let Some((from_s, to_s)) = counted {
        band(&mut svg, scale.x(from_s), scale.x(to_s), "#E0ECF9")?;
    }
    let mut start = 0;
    for run in trace.usable.chunk_by(bool::eq) {
        if !run[0] {
            band(&mut svg, scale.x(trace.time(start)), scale.x(trace.time(start + run.len())), "#FBE3A8")?;
        }
        start += run.len();
    }
    axis(&mut svg, &scale)?;
    svg.push_str(
        r##"<polyline fill="none" stroke="#0B5F63" stroke-width="1.5" stroke-linejoin="round" points=""##,
    );
    for (index, &value) in trace.values.iter().enumerate() {
        write!(svg, "{:.1},{:.1} ", scale.x(trace.time(index)), scale.y(value))?;
    }
    svg.push_str("\"/>\n");
    for &time_s in &progress.breaths {
        let index = ((time_s - trace.start_s) * Trace::HZ).round() as usize;
        let y = scale.y(trace.values.get(index).copied().unwrap_or_default());
        writeln!(svg, r##"<circle cx="{:.1}" cy="{y:.1}" r="4" fill="#B8320F"/>"##, scale.x(time_s))?;
    }
    for &time_s in marks.iter().filter(|&time_s| (trace.start_s..=trace.end_s()).contains(time_s)) {
        writeln!(svg, r#"<path d="M{:.1} 52l-4 -9h8z"/>"#, scale.x(time_s))?;
    }
    svg.push_str("</svg>\n");
    Ok(svg)
}

fn band(svg: &mut String, left: f64, right: f64, colour: &str) -> fmt::Result {
    let (y, height) = (TOP - 8.0, BOTTOM - TOP + 16.0);
    writeln!(
        svg,
        r#"<rect x="{left:.1}" y="{y}" width="{:.1}" height="{height}" fill="{colour}"/>"#,
        right - left
    )
}

fn axis(svg: &mut String, scale: &Scale) -> fmt::Result {
    const MOST_TICKS: f64 = 15.0;
    let step_s = 5.0 * (scale.seconds / MOST_TICKS / 5.0).ceil();
    let ticks =
        (0..=MOST_TICKS as u8).map(|tick| ((scale.start_s / step_s).ceil() + f64::from(tick)) * step_s);
    for time_s in ticks.filter(|time_s| *time_s <= scale.start_s + scale.seconds) {
        let x = scale.x(time_s);
        writeln!(
            svg,
            r##"<path d="M{x:.1} 268v6" stroke="#6B7B7D"/><text x="{x:.1}" y="288" text-anchor="middle">{time_s}</text>"##
        )?;
    }
    Ok(())
}

struct Scale {
    start_s: f64,
    seconds: f64,
    low: f32,
    high: f32,
}

impl Scale {
    /// Fits the usable values, so that a jolt does not flatten the breaths.
    fn of(trace: &Trace) -> Self {
        let has_usable = trace.usable.contains(&true);
        let fitted = trace.values.iter().zip(&trace.usable).filter(|&(_, &usable)| usable || !has_usable);
        let (low, high) =
            fitted.fold((f32::MAX, f32::MIN), |(low, high), (&value, _)| (low.min(value), high.max(value)));
        Self { start_s: trace.start_s, seconds: (trace.end_s() - trace.start_s).max(1.0), low, high }
    }

    fn x(&self, time_s: f64) -> f64 {
        MARGIN + (WIDTH - 2.0 * MARGIN) * ((time_s - self.start_s) / self.seconds).clamp(0.0, 1.0)
    }

    fn y(&self, value: f32) -> f64 {
        let share = (value - self.low) / (self.high - self.low);
        BOTTOM - (BOTTOM - TOP) * f64::from(if share.is_finite() { share.clamp(0.0, 1.0) } else { 0.5 })
    }
}
