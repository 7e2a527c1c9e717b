//! The first screen of marking: what to mark, the marks that are waiting, and two files to compare.

use leptos::prelude::*;
use pumzi_supervising::drafts;
use pumzi_supervising::parts::{ask_to_delete, section};
use pumzi_web::ui::{IconButton, Screen, afresh};
use pumzi_web::{site, t};

use crate::desk::Desk;
use crate::opener::opener;
use crate::subject::Subject;
use crate::{attach, compare};

pub fn screen(desk: Desk) -> AnyView {
    let traces = attach::counts(
        |count| count.trace.is_some(),
        move |records| {
            let records = StoredValue::new(records);
            let open = move |index: usize| {
                records
                    .read_value()
                    .get(index)
                    .and_then(Subject::of_count)
                    .map_or((), |found| desk.open(found))
            };
            attach::menu(t::marking::a_count(), attach::titles(&records.read_value()), None, open)
        },
    );
    view! {
        <Screen title=t::marking::title() back=|| _ = location().assign(&site::page("supervisor/"))>
            <p>{t::marking::about()}</p>
            {opener(desk)}
            {traces}
            {kept()}
            {compare::section(None)}
        </Screen>
    }
    .into_any()
}

fn kept() -> AnyView {
    let asked = RwSignal::new(None::<String>);
    afresh(move || {
        let row = |key: String| {
            let name = drafts::name(&key).to_owned();
            if asked.read().as_ref() != Some(&key) {
                let on_press = move || asked.set(Some(key.clone()));
                return view! { <div class="kept"><bdi>{name}</bdi><IconButton label=t::supervisor::delete() icon="bin" on_press /></div> }.into_any();
            }
            let delete = Callback::new(move |()| {
                drafts::forget(&key);
                asked.set(None);
            });
            ask_to_delete(t::marking::delete_question(name), Callback::new(move |()| asked.set(None)), delete)
        };
        let rows: Vec<AnyView> = drafts::keys().into_iter().map(row).collect();
        (!rows.is_empty())
            .then(|| section(t::marking::kept(), t::marking::kept_about(), rows.into_any()))
            .into_any()
    })
}
