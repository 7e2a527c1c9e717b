//! Sets what the judge says beside what is true on real recordings, and draws it.

use std::fmt::Write;

use pumzi_core::judge::Cause;

use crate::examples::is_close;
use crate::real::Case;

/// The moments at which each recording's margin is tried, besides its end.
const MOMENTS_S: [f64; 5] = [10.0, 15.0, 20.0, 30.0, 45.0];
/// The bins of stated chance.
const EDGES: [f32; 7] = [0.0, 0.1, 0.3, 0.5, 0.7, 0.9, 1.01];
/// A plot's side, in pixels.
const SIDE: f64 = 240.0;

/// A share that was stated, and the share that was found among some cases.
pub struct Point {
    across: f64,
    found: f64,
    cases: usize,
}

impl Point {
    fn of(cases: &[(f64, bool)]) -> Option<Self> {
        let mean = |value: fn(&(f64, bool)) -> f64| cases.iter().map(value).sum::<f64>() / cases.len() as f64;
        (!cases.is_empty()).then(|| Self {
            across: mean(|case| case.0),
            found: mean(|case| f64::from(case.1)),
            cases: cases.len(),
        })
    }
}

/// An SVG of two plots, from the recordings that last a minute.
pub fn plot(cases: &[Case]) -> String {
    let (mut chances, mut margins) = (Vec::new(), vec![Vec::new(); MOMENTS_S.len() + 1]);
    for case in cases.iter().filter(|case| case.duration_s >= 59.0) {
        let times: Vec<f64> = MOMENTS_S.into_iter().chain([60.0]).collect();
        for (moment, candidates) in case.recording.candidates(case.age, &times).into_iter().enumerate() {
            let chance = |index: &usize| candidates[*index].opinion.chance(Cause::Breathing);
            let Some(best) = (0..candidates.len()).max_by(|a, b| chance(a).total_cmp(&chance(b))) else {
                continue;
            };
            let (chance, best) = (chance(&best), &candidates[best]);
            if moment == MOMENTS_S.len() {
                let is_right =
                    case.whole.is_some_and(|whole| is_close(best.reading.rate as f32, whole as f32));
                chances.push((f64::from(chance), is_right));
            }
            if let Some(whole) = case.whole.filter(|_| chance >= pumzi_core::judge::BELIEVED) {
                margins[moment]
                    .push((times[moment] / 60.0, (best.reading.rate - whole).abs() <= best.opinion.margin));
            }
        }
    }
    let bin = |edges: &[f32]| {
        let inside = chances.iter().filter(|case| (edges[0]..edges[1]).contains(&(case.0 as f32)));
        Point::of(&inside.copied().collect::<Vec<_>>())
    };
    let chances: Vec<Point> = EDGES.windows(2).filter_map(bin).collect();
    let margins: Vec<Point> = margins.iter().filter_map(|cases| Point::of(cases)).collect();
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 330" font-family="sans-serif" font-size="11" text-anchor="middle">
<title>The judge's stated and true confidence on real recordings</title>
<rect width="640" height="330" fill="#fff"/>
{}{}</svg>
"##,
        panel(
            50.0,
            ["Share that were the breathing, rightly counted", "Stated chance, at a minute (%)"],
            100.0,
            (0.0, 1.0),
            &chances
        ),
        panel(
            370.0,
            ["Share of margins that reached the minute's rate", "Seconds counted"],
            60.0,
            (0.95, 0.95),
            &margins
        ),
    )
}

/// The dashed line is what was stated, from its left end to its right. Each point is labelled with its number of cases.
fn panel(left: f64, [title, axis]: [&str; 2], most: f64, stated: (f64, f64), points: &[Point]) -> String {
    let down = |share: f64| SIDE * (1.0 - share);
    let mut svg = format!(
        r##"<g transform="translate({left} 40)"><rect width="{SIDE}" height="{SIDE}" fill="none" stroke="#999"/>
<text x="120" y="-22" font-size="12">{title}</text><text x="120" y="275">{axis}</text>
<path d="M0 {:.0}L{SIDE} {:.0}" stroke="#555" stroke-dasharray="4 3"/>
"##,
        down(stated.0),
        down(stated.1)
    );
    for share in [0.0, 0.25, 0.5, 0.75, 1.0] {
        let (x, y) = (SIDE * share, down(share) + 4.0);
        let _ = writeln!(
            svg,
            r#"<text x="{x}" y="255">{}</text><text x="-20" y="{y}">{}%</text>"#,
            most * share,
            100.0 * share
        );
    }
    for Point { across, found, cases } in points {
        eprintln!("{axis} {:.0}: {:.1}% of {cases}", most * across, 100.0 * found);
        let (x, y) = (SIDE * across, down(*found));
        let label = if *found > 0.5 { y + 17.0 } else { y - 9.0 };
        let _ = writeln!(
            svg,
            r##"<circle cx="{x:.1}" cy="{y:.1}" r="4" fill="#0B5F63"/><text x="{x:.1}" y="{label:.1}" font-size="9">{cases}</text>"##
        );
    }
    svg + "</g>\n"
}
