//! A programme in words: all of it, or what differs from another.

use leptos::prelude::*;
use pumzi_core::who::{AgeBand, DangerSign};
use pumzi_core::{Age, Method};
use pumzi_programme::Programme;
use pumzi_programme::report::{DataValue, Dhis2};
use pumzi_records::{Action, FOLLOW_UP_DAYS, OwnAdvice};
use pumzi_web::{language, t, words};

pub fn all(programme: &Programme) -> AnyView {
    list(rules(programme).into_iter().map(|(name, value)| (name, value.into_any())).collect())
}

/// `None` if nothing differs.
pub fn changes(before: &Programme, after: &Programme) -> Option<AnyView> {
    let changed = rules(before).into_iter().zip(rules(after)).filter(|(before, after)| before != after);
    let rows: Vec<_> = changed
        .map(|((name, before), (_, after))| {
            // A dash that is struck out reads as an equals sign.
            let before = (before != "–").then(|| view! { <del dir="auto">{before}</del> });
            (name, view! { {before}<ins dir="auto">{after}</ins> }.into_any())
        })
        .collect();
    (!rows.is_empty()).then(|| list(rows))
}

fn list(rows: Vec<(String, AnyView)>) -> AnyView {
    let row = |(name, value)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> };
    view! { <dl class="rules">{rows.into_iter().map(row).collect_view()}</dl> }.into_any()
}

/// Each rule's name and value, the same rules in the same order for every programme.
fn rules(Programme { protocol, pass_mark, dhis2 }: &Programme) -> Vec<(String, String)> {
    let fast = AgeBand::ALL.iter().map(|&band| {
        let means = match protocol.fast_means(band) {
            Some(Action::Referred) => t::signs::refer_now(),
            Some(_) => t::result::treat(),
            None if band == AgeBand::YoungInfant => t::result::fast_newborn_advice(),
            None => t::result::fast_advice(),
        };
        (
            format!("{}: {}", words::age(Age::Band(band)), t::result::fast_from(band.cut_off())),
            means.to_owned(),
        )
    });
    let older = Age::Band(AgeBand::Child);
    let signs = DangerSign::for_age(older).iter().filter(|&&sign| protocol.asks(sign, Some(older)));
    let methods = Method::ALL.iter().filter(|&&method| protocol.allows(method));
    let rest = [
        (t::programme::days(), language::digits(protocol.follow_up_days.unwrap_or(FOLLOW_UP_DAYS))),
        (t::signs::title(), signs.map(|&sign| words::sign(sign, older)).collect::<Vec<_>>().join("\n")),
        (t::method::title(), methods.map(|&method| words::method(method)).collect::<Vec<_>>().join(", ")),
        (
            t::common::full_minute(),
            if protocol.full_minute { t::common::yes() } else { t::common::no() }.into(),
        ),
        (t::programme::advice(), protocol.advice.iter().map(advice).collect::<Vec<_>>().join("\n\n")),
        (t::test::pass_mark(), language::digits(pass_mark)),
        ("DHIS2", dhis2.as_ref().map(ids).unwrap_or_default()),
    ];
    let name = (t::programme::title().to_owned(), protocol.name.clone());
    let rules = [name].into_iter().chain(fast).chain(rest.map(|(name, value)| (name.to_owned(), value)));
    rules.map(|(name, value)| (name, if value.is_empty() { "–".into() } else { value })).collect()
}

fn advice(advice: &OwnAdvice) -> String {
    let ages: String = advice.ages.iter().map(|&band| [", ", words::age(Age::Band(band))].concat()).collect();
    let texts: String = advice.texts.iter().map(|(code, text)| format!("\n{code}: {text}")).collect();
    format!("{}{ages} ({}){texts}", advice.after.map_or(t::signs::title(), words::verdict), advice.picture)
}

/// As the file has them, since they are for whoever runs DHIS2.
fn ids(ids: &Dhis2) -> String {
    let value = |value: &DataValue| {
        let ages: String = value.ages.iter().map(|band| [" ", band.name()].concat()).collect();
        format!(
            "{}{ages}: {} {}",
            value.figure.name(),
            value.element,
            value.combo.as_deref().unwrap_or_default()
        )
    };
    let whole = [
        ("data_set", ids.data_set.as_deref()),
        ("org_unit", ids.org_unit.as_deref()),
        ("id_scheme", ids.has_codes.then_some("code")),
    ];
    let units = ids.units.iter().map(|(unit, id)| (unit.as_str(), Some(id.as_str())));
    let named = whole.into_iter().chain(units).filter_map(|(name, id)| Some(format!("{name}: {}", id?)));
    named.chain(ids.values.iter().map(value)).collect::<Vec<_>>().join("\n")
}
