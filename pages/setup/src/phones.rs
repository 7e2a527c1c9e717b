//! The QR code that a supervisor shows, and the question that it opens on the worker's phone.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_programme::{Programme, SetUpLink};
use pumzi_records::Code;
use pumzi_supervising::parts::{caution, code_field, fact, failure};
use pumzi_web::device::setting;
use pumzi_web::records::profile::{self, UNIT, WORKER};
use pumzi_web::ui::{Button, LinkButton, Look, Picture, Screen, afresh};
use pumzi_web::{language, site, t};

use crate::{keep, leave_for};

pub fn screen() -> AnyView {
    let (worker, unit) =
        (RwSignal::new(String::new()), RwSignal::new(setting::get(UNIT).unwrap_or_default()));
    let spoken = RwSignal::new(language::code().to_owned());
    let code = afresh(move || {
        let Some(worker) = Code::typed(&worker.get()) else { return ().into_any() };
        let link = SetUpLink { worker, unit: Code::typed(&unit.get()), language: spoken.get() };
        let page = location().origin().unwrap_or_default() + &location().pathname().unwrap_or_default();
        view! {
            <div class="qr" role="img" aria-label=t::setup::scan() data-testid="qr" inner_html=link.qr_code(&page)></div>
            <p>{t::setup::scan()}</p>
            <LinkButton label=t::setup::this_phone() href=["#", &link.fragment()].concat() look=Look::Quiet />
        }
        .into_any()
    });
    // A unit that DHIS2 is to hear of must be spelt as the programme spells it.
    let ids = Programme::from_stored(&profile::programme()).and_then(|programme| programme.dhis2);
    let unit_field = match ids.filter(|ids| !ids.units.is_empty()) {
        Some(ids) => {
            let names = [""].into_iter().chain(ids.units.iter().map(|(name, _)| name.as_str()));
            menu(t::team::unit(), names.map(|name| (name.into(), name.into())).collect(), unit)
        }
        None => code_field(t::team::unit(), unit),
    };
    let languages = language::all().iter().map(|language| (language.name(), language.code())).collect();
    let own = whose().map(|whose| view! { <p class="muted">{t::setup::now()}" "<bdi>{whose}</bdi></p> });
    view! {
        <Screen title=t::setup::phones() back=leave_for("supervisor/")>
            {code_field(t::setup::worker_code(), worker)}
            <div class="row">{unit_field}{menu(t::common::language(), languages, spoken)}</div>
            {code}
            {own}
        </Screen>
    }
    .into_any()
}

/// Each option is a name and a value.
fn menu(label: &'static str, options: Vec<(String, String)>, chosen: RwSignal<String>) -> AnyView {
    if options.iter().all(|(_, value)| *value != *chosen.read_untracked()) {
        chosen.set(String::new());
    }
    let option = |(name, value): (String, String)| {
        let selected = value == chosen.get_untracked();
        view! { <option value=value selected=selected>{name}</option> }
    };
    view! { <label>{label}<select on:change=move |event| chosen.set(event_target_value(&event))>{options.into_iter().map(option).collect_view()}</select></label> }
        .into_any()
}

/// This phone's worker and unit, if it has been set up.
fn whose() -> Option<String> {
    Some(
        setting::get(UNIT)
            .into_iter()
            .fold(setting::get(WORKER)?, |worker, unit| format!("{worker}, {unit}")),
    )
}

/// Nothing changes before "Yes".
pub fn question(fragment: &str) -> AnyView {
    let Some(SetUpLink { worker, unit, language: spoken }) = SetUpLink::from_fragment(fragment) else {
        return view! { <Screen title=t::setup::phones() back=leave_for("")>{failure(t::setup::bad_link())}</Screen> }.into_any();
    };
    let spoken = language::all().into_iter().find(|language| language.code() == spoken);
    let facts = (
        fact(t::setup::worker_code(), worker.as_str()),
        fact(t::team::unit(), unit.as_ref().map_or("–", Code::as_str)),
        spoken.as_ref().map(|spoken| fact(t::common::language(), spoken.name())),
    );
    let (spoken, has_failed) = (spoken.map(|spoken| spoken.code()), RwSignal::new(false));
    let on_press = move || {
        if !(keep(UNIT, unit.as_ref().map(Code::as_str)) && keep(WORKER, Some(worker.as_str()))) {
            return has_failed.set(true);
        }
        let spoken = spoken.clone().filter(|spoken| spoken != language::code());
        spawn_local(async move {
            // A language that is out of reach can be chosen later, with the globe.
            if let Some(code) = spoken {
                _ = language::choose(&code, "").await;
            }
            // In its place, so that neither Back nor a bookmark asks again.
            _ = location().replace(&site::page("setup/#check"));
        });
    };
    let footer = move || {
        view! {
            <div class="row">
                <Button label=t::common::no() icon="no" on_press=leave_for("") />
                <Button label=t::common::yes() icon="yes" look=Look::Primary on_press />
            </div>
        }
    };
    view! {
        <Screen title=t::setup::question() footer>
            <div class="message"><Picture name="supervisor-phones" /></div>
            <dl class="card facts">{facts}</dl>
            {whose().map(|whose| caution([t::setup::now(), " ", &whose].concat()))}
            {afresh(move || has_failed.get().then(|| failure(t::supervisor::store_blocked())).into_any())}
        </Screen>
    }
    .into_any()
}
