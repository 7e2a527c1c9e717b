//! What the marks come to, and what can be done with them.

use leptos::prelude::*;
use pumzi_core::{BreathsPerMinute, Outcome};
use pumzi_study::marks::{Event, Marks};
use pumzi_supervising::files::{Made, maker, not_made};
use pumzi_supervising::parts::{decimal, fact, info, section};
use pumzi_web::device::share;
use pumzi_web::ui::{Button, Notice, Screen, Tone, afresh};
use pumzi_web::{language, t};

use crate::desk::{Desk, Stage};
use crate::subject::Subject;
use crate::{attach, compare};

pub fn screen(desk: Desk, subject: &Subject) -> AnyView {
    let (stem, count_id, answer) = (subject.stem.clone(), subject.count_id.clone(), subject.answer);
    let content = afresh(move || {
        let marks = desk.marking.read().marks();
        let gap = marks.long_gap().map(|(from_s, to_s)| {
            view! {
                <Notice text=t::marking::gap(decimal(from_s, 0), decimal(to_s, 0)) tone=Tone::Warning />
                <Button label=t::marking::leave_out() on_press=move || desk.send(Event::Skip(from_s, to_s)) />
            }
        });
        let Some(rate) = marks.rate().map(BreathsPerMinute::round) else {
            return info(t::marking::too_few());
        };
        let attach = attach::section(rate, count_id.clone());
        (gap, figures(&marks, rate, answer), save(&stem, &marks), attach, compare::section(Some(marks)))
            .into_any()
    });
    view! { <Screen title=t::marking::title() back=move || desk.stage.set(Stage::Marking)>{content}</Screen> }
        .into_any()
}

fn figures(marks: &Marks, rate: BreathsPerMinute, answer: Option<Outcome>) -> AnyView {
    let tally = marks.in_calm();
    view! {
        <section class="card stack">
            <dl class="figures"><div><dt>{t::common::per_minute()}</dt><dd data-testid="marked-rate">{language::digits(rate)}</dd></div></dl>
            <dl class="facts">
                {fact(t::marking::certain(), language::digits(tally.certain))}
                {fact(t::marking::uncertain(), language::digits(tally.uncertain))}
                {fact(t::marking::calm(), decimal(tally.calm_s, 1))}
                {answer.map(attach::pumzi_says)}
            </dl>
        </section>
    }
    .into_any()
}

fn save(stem: &str, marks: &Marks) -> AnyView {
    let texts = [(".breaths", marks.to_breaths_file()), (".marks", marks.to_marks_file())];
    let texts = texts.map(|(ending, text)| ([stem, ending].concat(), text));
    let make = move || {
        // Told that a file is text, Android adds `.txt` to its name.
        let files = texts.iter().map(|(name, text)| {
            share::file(name, "application/octet-stream", &[share::blob(text.as_bytes())?])
        });
        std::future::ready(
            files.collect::<Result<_, _>>().map(|files| Made { files, ..Made::default() }).map_err(not_made),
        )
    };
    section(t::marking::save(), t::marking::save_about(), maker(t::marking::make_files(), make))
}
