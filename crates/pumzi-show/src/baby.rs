//! The drawing of a baby, which animates itself.

const DRAWING: &str = include_str!("baby.svg");

/// The length of one breath as the drawing states it, which is replaced by the real one.
const DRAWN_PERIOD: &str = r#"dur="1s""#;

/// The SVG of a baby who breathes at this `rate` a minute, or lies still unless it is above zero.
pub fn drawing(rate: f64) -> String {
    let period_us = (60e6 / rate).round();
    let period = if period_us.is_finite() && period_us >= 1.0 {
        // Whole numbers keep the code that prints floats out of the download.
        let period_us = period_us as u64;
        format!(r#"dur="{}.{:06}s""#, period_us / 1_000_000, period_us % 1_000_000)
    } else {
        r#"dur="indefinite""#.to_owned()
    };
    DRAWING.replace(DRAWN_PERIOD, &period)
}

/// The SVG of a baby who goes once through these poses, so many a second. Each is how far the belly has risen, 1 for a
/// usual breath, and how far the child has rolled, from -1 to 1.
pub fn acting(poses: &[(f64, f64)], hz: f64) -> String {
    let (before, rest) = DRAWING.split_once("<animate ").unwrap_or_default();
    let (_, after) = rest.split_once("/>").unwrap_or_default();
    let belly = |&(depth, _): &(f64, f64)| {
        // Each point's place at rest, and how far a usual breath moves it. A sigh must stay within the drawing.
        let points = [(39, -1), (70, -2), (49, -3), (70, -5), (57, -1), (68, -11), (71, 2), (67, -12)];
        let [a, b, c, d, e, f, g, h] =
            points.map(|(rest, by)| f64::from(rest) + f64::from(by) * depth.min(1.6));
        format!("M32 77Q{a:.1} {b:.1} {c:.1} {d:.1}C{e:.1} {f:.1} {g:.1} {h:.1} 79 72L82 96H42Q33 96 32 87Z")
    };
    let roll = |&(_, roll): &(f64, f64)| format!("{:.1} 60 95", 6.0 * roll);
    let timed = |values: Vec<String>| {
        format!(
            r#"dur="{}s" fill="freeze" values="{}"/>"#,
            poses.len().saturating_sub(1) as f64 / hz,
            values.join(";")
        )
    };
    let body = [
        r#"<g><animateTransform attributeName="transform" type="rotate" "#,
        &timed(poses.iter().map(roll).collect()),
    ];
    [
        &before.replace("<g>", &body.concat()),
        r#"<animate attributeName="d" "#,
        &timed(poses.iter().map(belly).collect()),
        after,
    ]
    .concat()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_breath_lasts_a_minute_over_the_rate() {
        let rows = [
            (6.0, "10.000000s"),
            (47.0, "1.276596s"),
            (59.5, "1.008403s"),
            (120.0, "0.500000s"),
            (0.0, "indefinite"),
            (-40.0, "indefinite"),
            (f64::NAN, "indefinite"),
            (f64::INFINITY, "indefinite"),
        ];
        for (rate, period) in rows {
            let markup = drawing(rate);
            assert!(markup.contains(&format!(r#"dur="{period}""#)), "{rate}/min");
            assert_eq!(markup.matches("dur=").count(), 1, "only the belly moves");
        }
    }
}
