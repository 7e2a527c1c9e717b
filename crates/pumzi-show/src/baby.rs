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
