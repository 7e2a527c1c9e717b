//! A study's report: one HTML page that needs no script and no other file.

use std::fmt::{self, Write};

use html_escape::encode_text as escaped;
use pumzi_core::Refusal;

use super::bland_altman;
use super::case::Case;
use super::figures::HEADLINES;
use super::results::Scores;
use crate::agreement::Estimate;
use crate::plot;

const WORST_CASES: usize = 8;

impl Scores {
    /// The whole page.
    pub fn report(&self) -> String {
        let name = escaped(&self.name);
        format!(
            r#"<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Pumzi on {name}</title>
<style>{}</style>
<main class="scores"><h1>Pumzi on “{name}”</h1>
{}</main></html>
"#,
            include_str!("report.css"),
            self.findings()
        )
    }

    /// What stands under the report's title, as HTML. `report.css` styles it within the class `scores`.
    pub fn findings(&self) -> String {
        let (version, count) = (env!("CARGO_PKG_VERSION"), self.cases.len());
        let mut page =
            format!("<p>Pumzi {version} replayed {count} recordings. Rates are in breaths a minute.</p>\n");
        // Writing to a string cannot fail.
        _ = [groups, remarks, agreement, panel, unanswered, worst]
            .iter()
            .try_for_each(|part| part(&mut page, self));
        page
    }
}

fn remarks(page: &mut String, scores: &Scores) -> fmt::Result {
    for (remark, names) in scores.remarks() {
        let (count, names) = (names.len(), names.join(", "));
        writeln!(
            page,
            r#"<details class="remark"><summary>{count} {remark}</summary><p>{}</p></details>"#,
            escaped(&names)
        )?;
    }
    Ok(())
}

fn panel(page: &mut String, scores: &Scores) -> fmt::Result {
    let reviewed = scores.cases.iter().filter(|case| case.reviewers.len() > 1);
    let (count, disputed) = (reviewed.clone().count(), reviewed.filter(|case| case.is_disputed));
    if count == 0 {
        return Ok(());
    }
    writeln!(
        page,
        "<h2>The panel</h2><p>Recordings with more than one reviewer: {count}. The panel's rate is their median. \
         They differ by over 2, or on whether there is a rate, in {}.</p><ul>",
        disputed.clone().count()
    )?;
    for case in disputed {
        let rates = case.reviewers.iter().map(|(name, rate)| format!("{name} {}", shown(*rate)));
        writeln!(
            page,
            "<li>{}: {}</li>",
            escaped(&case.file),
            escaped(&rates.collect::<Vec<_>>().join(", "))
        )?;
    }
    page.write_str("</ul>\n")
}

fn shown(rate: Option<f64>) -> String {
    rate.map_or("no rate".to_owned(), |rate| format!("{rate:.1}"))
}

fn groups(page: &mut String, scores: &Scores) -> fmt::Result {
    page.push_str(r#"<div class="sideways" tabindex="0"><table class="groups"><thead><tr><th>group</th>"#);
    HEADLINES.iter().try_for_each(|column| write!(page, "<th>{}</th>", column.title))?;
    page.push_str("</tr></thead><tbody>\n");
    for (name, figures) in scores.rows() {
        write!(page, r#"<tr><th scope="row">{}</th>"#, escaped(name))?;
        HEADLINES.iter().try_for_each(|column| write!(page, "<td>{}</td>", column.cell(figures)))?;
        page.push_str("</tr>\n");
    }
    page.push_str("</tbody></table></div><details><summary>What the columns mean</summary><dl>");
    HEADLINES
        .iter()
        .try_for_each(|column| write!(page, "<dt>{}</dt><dd>{}</dd>", column.title, column.meaning))?;
    page.write_str("</dl></details>\n")
}

fn agreement(page: &mut String, scores: &Scores) -> fmt::Result {
    page.push_str("<h2>Agreement with the full minute</h2>\n");
    let Some(found) = scores.all.agreement else {
        return page.write_str("<p>A Bland-Altman plot needs two answers.</p>\n");
    };
    let pairs: Vec<_> =
        scores.cases.iter().filter_map(|case| Some((case.file.as_str(), case.pair()?))).collect();
    let caution = if found.is_too_few() { " They are too few to rely on." } else { "" };
    writeln!(
        page,
        "<p>The Bland-Altman plot has a dot for each of {} answers.{caution} The blue band is within 2 a minute.</p>{}",
        found.pairs,
        bland_altman::svg(&pairs, &found)?
    )?;
    page.push_str(r#"<div class="sideways" tabindex="0"><table><thead>"#);
    page.push_str("<tr><th>figure</th><th>value</th><th>95% interval</th></tr></thead><tbody>");
    for (_, label, estimate) in found.figures() {
        if let Some(Estimate { value, low, high }) = estimate {
            writeln!(
                page,
                r#"<tr><th scope="row">{label}</th><td>{value:.2}</td><td>{low:.2} to {high:.2}</td></tr>"#
            )?;
        }
    }
    page.write_str("</tbody></table></div>\n")
}

fn unanswered(page: &mut String, scores: &Scores) -> fmt::Result {
    let mut items = Vec::new();
    for &reason in Refusal::ALL {
        let count =
            scores.cases.iter().filter(|case| case.whole.is_some() && case.reason == Some(reason)).count();
        items.extend((count > 0).then(|| format!("{count} refused as {}", reason.name())));
    }
    items.extend(
        scores
            .cases
            .iter()
            .filter_map(|case| Some(format!("{} cannot be read: {}", case.file, case.error.as_ref()?))),
    );
    if !items.is_empty() {
        page.push_str("<h2>No answer</h2><ul>");
        items.iter().try_for_each(|item| write!(page, "<li>{}</li>", escaped(item)))?;
        page.push_str("</ul>\n");
    }
    Ok(())
}

/// False rates and false alerts come first, then the answers that are furthest out, then refusals.
fn worst(page: &mut String, scores: &Scores) -> fmt::Result {
    let badness = |case: &Case| match case.gap() {
        _ if case.is_false_rate() || case.is_false_alarm() => Some(f64::INFINITY),
        Some(gap) => Some(gap),
        None => case.whole.map(|_| -1.0),
    };
    let mut ranked: Vec<_> =
        scores.cases.iter().filter_map(|case| Some((badness(case)?, case, case.drawn.as_ref()?))).collect();
    ranked.retain(|(_, _, (progress, _))| !progress.trace.values.is_empty());
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    // Many false alerts must not crowd out the wrong rates.
    let false_ones = ranked.partition_point(|(badness, ..)| badness.is_infinite());
    let room = (WORST_CASES / 2).max(WORST_CASES.saturating_sub(ranked.len() - false_ones));
    ranked.drain(room.min(false_ones)..false_ones);
    page.push_str("<h2>The worst cases</h2>\n");
    for (_, case, (progress, marks)) in ranked.into_iter().take(WORST_CASES) {
        let truth = match (case.whole, case.reference.filter(|_| !marks.is_empty())) {
            (None, _) => "No child breathes here.".to_owned(),
            (Some(whole), None) => format!("Reference {whole:.1}."),
            (Some(whole), Some(same)) => {
                format!("Reference {whole:.1}, and {same:.1} over the seconds that Pumzi counted.")
            }
        };
        let (answer, counted) = (shown(case.rate), case.from_s.zip(case.seconds));
        let caption = match counted {
            Some((from_s, to_s)) => format!("Counted from {from_s:.1} s to {to_s:.1} s"),
            None => format!("Refused as {}", case.reason.map_or("", Refusal::name)),
        };
        writeln!(
            page,
            r#"<section><h3>{} ({})</h3><p>Pumzi: {answer}. {truth}</p><div class="sideways" tabindex="0">{}</div></section>"#,
            escaped(&case.file),
            escaped(&case.group),
            plot::svg(&caption, progress, counted, marks)?
        )?;
    }
    Ok(())
}
