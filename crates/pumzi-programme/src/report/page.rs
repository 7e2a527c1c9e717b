//! The report as markup, which prints on one page for up to 400 workers.

use std::fmt::Write;

use html_escape::encode_double_quoted_attribute as escaped;

use super::{Figure, Report, Totals, Words};

/// The style sheet of [`Report::html`].
pub const STYLE: &str = include_str!("report.css");

/// The most workers that a sheet of A4 holds in one table, and in two side by side. More are set small, in five.
const MOST_IN_ONE: usize = 24;
const MOST_IN_TWO: usize = 80;

/// The plot's width, and where its bars stand and how high they reach.
const WIDTH: f64 = 320.0;
const GROUND: f64 = 96.0;
const TALLEST: f64 = 82.0;
/// The figures that it shows, each as a bar in every month.
const PLOTTED: [Figure; 3] = [Figure::Visits, Figure::Fast, Figure::Referred];

impl Report {
    /// One `<article>`, with no script, link or inline style.
    pub fn html(&self, words: &Words) -> String {
        let workers = self.worker_rows(words);
        let (class, tables) = match workers.len() {
            ..=MOST_IN_ONE => ("", 1),
            count if count <= MOST_IN_TWO => ("many", 2),
            _ => ("many more", 5),
        };
        let workers: String = (workers.chunks(workers.len().div_ceil(tables).max(1)))
            .map(|rows| table(words.worker, rows, words))
            .collect();
        format!(
            r#"<article class="report"><h2>{}</h2><p dir="auto">{}</p><div class="overview">{}{}</div><div class="workers {class}">{workers}</div></article>"#,
            escaped(&words.title),
            escaped(&words.scope),
            table(words.age, &self.age_rows(words), words),
            self.plot(words),
        )
    }

    fn plot(&self, words: &Words) -> String {
        let months = self.plotted();
        let Some(most) = months.iter().map(|(_, totals)| totals.get(Figure::Visits)).max() else {
            return String::new();
        };
        let (slot, mut marks) = (WIDTH / months.len().max(4) as f64, String::new());
        let (bar, start) = (slot / 4.0, (WIDTH - slot * months.len() as f64) / 2.0);
        let mut told = Vec::new();
        for (place, (month, totals)) in months.iter().enumerate() {
            let (left, height) =
                (start + slot * place as f64, |figure| TALLEST * totals.get(figure) as f64 / most as f64);
            for (order, figure) in PLOTTED.into_iter().enumerate() {
                let (x, height) = (left + bar * (0.5 + order as f64), height(figure));
                _ = write!(
                    marks,
                    r#"<path class="{}" d="M{x:.1} {GROUND}v-{height:.1}h{bar:.1}V{GROUND}z"/>"#,
                    figure.name()
                );
            }
            let ((year, number), visits) =
                (month.split_once('-').unwrap_or_default(), totals.get(Figure::Visits).to_string());
            let year = if place == 0 || number == "01" { year } else { "" };
            let labels = [
                (1.0, GROUND - 3.0 - height(Figure::Visits), &*visits),
                (2.0, GROUND + 12.0, number),
                (2.0, GROUND + 24.0, year),
            ];
            for (bars, y, label) in labels {
                _ = write!(
                    marks,
                    r#"<text x="{:.1}" y="{y:.1}">{}</text>"#,
                    (left + bars * bar).max(14.0),
                    (words.digits)(label)
                );
            }
            let figures =
                PLOTTED.map(|figure| format!("{} {}", words.figures[figure as usize], totals.get(figure)));
            told.push(format!("{month}: {}", figures.join(", ")));
        }
        let key = |figure: Figure| {
            format!(r#"<span class="{}">{}</span>"#, figure.name(), escaped(words.figures[figure as usize]))
        };
        format!(
            r#"<figure><svg viewBox="0 0 {WIDTH} 124" role="img" aria-label="{}">{marks}<path class="ground" d="M0 {GROUND}H{WIDTH}"/></svg><figcaption>{}</figcaption></figure>"#,
            escaped(&told.join(". ")),
            PLOTTED.map(key).concat(),
        )
    }
}

/// It scrolls by itself on a narrow screen, so a keyboard must be able to reach it.
fn table(heading: &str, rows: &[(&str, Totals)], words: &Words) -> String {
    let column = |name: &str| format!(r#"<th scope="col"><span>{}</span></th>"#, escaped(name));
    let mut html = format!(
        r#"<div tabindex="0"><table><thead><tr>{}{}</tr></thead><tbody>"#,
        column(heading),
        words.figures.map(column).concat()
    );
    for (name, totals) in rows {
        let cells = totals.0.map(|total| format!("<td>{}</td>", (words.digits)(&total.to_string()))).concat();
        _ = write!(html, r#"<tr><th scope="row"><bdi>{}</bdi></th>{cells}</tr>"#, escaped(name));
    }
    html + "</tbody></table></div>"
}
