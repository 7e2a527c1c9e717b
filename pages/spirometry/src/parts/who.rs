//! Whose test this is, so that nobody blows into another's.

use leptos::prelude::*;
use pumzi_web::language::digits;
use pumzi_web::t::spiro_report as text;
use pumzi_web::ui::{IconButton, afresh};

use crate::session::Session;
use crate::words::{self, number};

/// The code, sex, age and height, and when the test began. `may_correct` adds a way to put them right.
pub fn who(session: Session, may_correct: bool) -> AnyView {
    let facts = Memo::new(move |_| {
        let sitting = session.sitting.read();
        let (person, record) = sitting.as_ref().map(|sitting| (sitting.test.person, &sitting.record))?;
        let body = text::who(
            words::sex(person.sex()),
            number(person.age_years().floor(), 0),
            number(person.height_cm(), 0),
        );
        Some((record.code.as_ref().map(|code| code.as_str().to_owned()), body, digits(record.time.local())))
    });
    let lines = move || {
        let lines = |(code, body, time): (Option<String>, String, String)| {
            view! { <p>{code.map(|code| view! { <b><bdi>{code}</bdi></b> })}<b>{body}</b><small class="muted"><bdi>{time}</bdi></small></p> }
        };
        facts.get().map(lines).into_any()
    };
    view! {
        <div class="card who" data-testid="who">
            {afresh(lines)}
            {may_correct.then(|| view! { <IconButton label=text::correct() icon="edit" on_press=move || session.correct() /> })}
        </div>
    }
    .into_any()
}
