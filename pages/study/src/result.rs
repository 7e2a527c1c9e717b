//! What the marks come to, and what can be done with them.

use std::rc::Rc;

use leptos::prelude::*;
use pumzi_core::{BreathsPerMinute, Plan};
use pumzi_study::marks::{Event, Marks};
use pumzi_supervising::parts::{decimal, fact, failure, info, section};
use pumzi_web::ui::{Button, Look, Notice, Screen, Tone, afresh};
use pumzi_web::{language, t};

use crate::desk::Desk;
use crate::keys::keyed;
use crate::subject::{Media, Subject};
use crate::{attach, compare, count, download, queue};

pub fn screen(desk: Desk, subject: Rc<Subject>) -> AnyView {
    let (title, place, subject) =
        (subject.name.clone(), desk.place.get_value(), StoredValue::new_local(subject));
    let content = afresh(move || {
        let (marks, subject) = (desk.marks(), subject.get_value());
        let gap = marks.long_gap().map(|(from_s, to_s)| {
            let on_press = move || {
                desk.send(Event::Skip(from_s, to_s));
                desk.finish();
            };
            view! {
                <Notice text=t::marking::gap(decimal(from_s, 0), decimal(to_s, 0)) tone=Tone::Warning />
                {keyed("L", view! { <Button label=t::marking::leave_out() on_press /> })}
            }
        });
        let Some(rate) = marks.rate().map(BreathsPerMinute::round) else {
            return info(t::marking::too_few());
        };
        let (figures, save) = (figures(&marks, rate), || save(&subject.stem, &marks));
        // In a study, Pumzi's answer would steer her on the films to come.
        if place.is_some() {
            let rescue = (!desk.is_kept.get()).then(|| (failure(t::marking::not_kept()), save()));
            return (gap, figures, rescue).into_any();
        }
        let own_id = if let Media::Stored(_, id, _) = &subject.media { Some(id.clone()) } else { None };
        let answer =
            view! { <section class="card">{count::answer(subject.clone(), Plan::default())}</section> };
        (gap, figures, answer, save(), attach::section(rate, own_id), compare::section(Some(marks)))
            .into_any()
    });
    let on_press = move || queue::open_next(desk, place);
    let next = place.map(|_| {
        keyed("Enter", view! { <Button label=t::study::next() icon="next" look=Look::Primary on_press /> })
    });
    view! { <Screen title back=move || desk.back()>{content}{next}</Screen> }.into_any()
}

fn figures(marks: &Marks, rate: BreathsPerMinute) -> AnyView {
    let calm = marks.in_calm();
    view! {
        <section class="card stack">
            <dl class="figures"><div><dt>{t::common::per_minute()}</dt><dd data-testid="marked-rate">{language::digits(rate)}</dd></div></dl>
            <dl class="facts">
                {fact(t::marking::certain(), language::digits(calm.certain))}
                {fact(t::marking::uncertain(), language::digits(calm.uncertain))}
                {fact(t::marking::calm(), decimal(calm.calm_s, 1))}
            </dl>
        </section>
    }
    .into_any()
}

fn save(stem: &str, marks: &Marks) -> AnyView {
    let offer = |key, ending: &str, text: String| {
        let name = [stem, ending].concat();
        keyed(key, download::button(name.clone(), name, move || Some(text.clone().into_bytes())))
    };
    let offers =
        (offer("S", ".marks", marks.to_marks_file()), offer("D", ".breaths", marks.to_breaths_file()));
    section(t::marking::save(), t::marking::save_about(), offers.into_any())
}
