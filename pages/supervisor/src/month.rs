//! The monthly report, and the ways in which it goes out.

use std::future::ready;
use std::sync::{Arc, OnceLock};

use leptos::prelude::*;
use pumzi_core::Age;
use pumzi_programme::Programme;
use pumzi_programme::report::{NotWhole, Report, Words, month_of};
use pumzi_records::Shelf;
use pumzi_records::filter::Filter;
use pumzi_web::records::{self, profile};
use pumzi_web::ui::{Button, LinkButton, Screen};
use pumzi_web::{language, t, words};

use crate::files::{Made, maker};
use crate::parts::info;
use crate::{export, filter, navigation};

pub fn screen() -> AnyView {
    // A report is of one month, so the screen opens on the latest. A month that she did not choose stays on this screen.
    let (current, is_opening, opened_on) =
        (filter::current(), StoredValue::new(true), Arc::new(OnceLock::new()));
    let chosen_for_her = Arc::clone(&opened_on);
    on_cleanup(move || {
        current.try_update(|filter| {
            if chosen_for_her.get() == Some(&filter.month) {
                filter.month.clear();
            }
        });
    });
    let content = filter::over_records(Trigger::new(), move |shelf, filter| {
        if is_opening.try_update_value(std::mem::take) == Some(true)
            && filter.month.is_empty()
            && let Some(month) = latest_month(shelf, filter)
        {
            _ = opened_on.set(month.clone());
            queue_microtask(move || _ = current.try_update(|filter| filter.month = month));
            return ().into_any();
        }
        report(shelf, filter)
    });
    view! { <Screen title=t::report::title() class="month" back=navigation::back() wide=true>{content}</Screen> }.into_any()
}

/// A phone whose clock runs ahead must not choose it.
fn latest_month(shelf: &Shelf, filter: &Filter) -> Option<String> {
    let now = records::now();
    let visits = shelf.entries().iter().filter(|entry| entry.visit().is_some() && filter.keeps(entry));
    visits.filter(|entry| now.days_since(entry.time()) >= 0).max_by_key(|entry| entry.time()).map(month_of)
}

fn report(shelf: &Shelf, filter: &Filter) -> AnyView {
    let programme = Programme::from_stored(&profile::programme()).unwrap_or_default();
    let (report, words) = (Report::of(shelf.entries(), filter), words(&programme, filter));
    let html = report.html(&words);
    // Android reads the text after `?`, and an iPhone after `&`.
    let href = ["sms:?&body=", &String::from(js_sys::encode_uri_component(&report.sms(&words)))].concat();
    let csv = move || Some(report.csv(&words.scope, export::phone_dialect()));
    let dhis2 = match programme.dhis2.map(|ids| ids.file(shelf.entries(), filter)) {
        None => info(t::report::no_ids()),
        Some(Ok(file)) => {
            file_maker(t::report::make_dhis2(), ["dhis2-", &filter.month].concat(), "json", move || {
                file.clone()
            })
        }
        Some(Err(NotWhole::Filtered)) => info(t::report::whole_month()),
        Some(Err(NotWhole::NoUnit(visits))) => info(t::report::no_unit(visits)),
        Some(Err(NotWhole::UnknownUnit(unit))) => info(t::report::unknown_unit(unit)),
    };
    let name = ["report-", if filter.month.is_empty() { "all" } else { &filter.month }].concat();
    view! {
        <div class="card sheet" data-testid="report" inner_html=html></div>
        <div class="stack ways-out">
            <div class="row">
                <Button label=t::spiro_report::print() icon="print" on_press=|| _ = window().print() />
                <LinkButton label=t::note::sms() href icon="sms" />
            </div>
            {file_maker(t::supervisor::make_csv(), name, "csv", csv)}
            {dhis2}
        </div>
    }
    .into_any()
}

fn file_maker(
    label: &'static str,
    what: String,
    extension: &'static str,
    text: impl Fn() -> Option<String> + Send + Sync + 'static,
) -> AnyView {
    maker(label, move || {
        let mut made = Made::default();
        ready(text().iter().try_for_each(|text| made.add(&what, extension, text)).map(|()| made))
    })
}

fn words(programme: &Programme, filter: &Filter) -> Words {
    let all_months = if filter.month.is_empty() { t::report::all_months() } else { "" };
    let scope = [&programme.protocol.name, all_months, &filter::described(filter)];
    Words {
        title: t::report::title().into(),
        scope: scope.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(", "),
        figures: [
            t::report::seen(),
            t::report::counted(),
            t::result::fast(),
            t::visit::referred(),
            t::report::followed_up(),
        ],
        ages: Report::AGES.map(|band| words::age(band.map_or(Age::Unknown, Age::Band))),
        age: t::supervisor::age(),
        all: t::supervisor::all(),
        worker: t::team::worker(),
        no_worker: t::team::no_worker(),
        digits: |text| language::digits(text),
    }
}
