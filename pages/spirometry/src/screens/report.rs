//! The report, which prints on one page.

use leptos::prelude::*;
use pumzi_spiro::{Norm, Reading, Summary, Test};
use pumzi_web::language::digits;
use pumzi_web::t::{spiro_form as form, spiro_report as text};
use pumzi_web::ui::{Button, Look, Screen};

use crate::parts::{blow_table, cell, grades, plots, table, unsaved};
use crate::session::Session;
use crate::sitting::Sitting;
use crate::words::{self, number};

pub fn report(session: Session) -> AnyView {
    let Some(sitting) = session.read(Sitting::clone) else { return ().into_any() };
    let summary = sitting.test.summary();
    let footer = || view! { <Button label=text::print() icon="print" look=Look::Primary hook="print" on_press=|| _ = window().print() /> };
    view! {
        <Screen title=text::title() back=move || session.back() wide=true class="report" footer>
            {unsaved(session)}
            {reading(&summary)}
            {results(&sitting.test, &summary)}
            {grades(&summary)}
            {plots(&sitting.test, summary.best_blow)}
            {blow_table(&sitting.test)}
            {facts(&sitting)}
            {(!sitting.is_example).then(|| view! { <Button label=text::correct() icon="edit" look=Look::Quiet hook="correct" on_press=move || session.correct() /> })}
            <small class="muted">{sitting.record.from_file.then(|| view! { <b>{pumzi_web::t::recording::from_file()}". "</b> })}{text::method()}" "<bdi>{format!("Pumzi {}", sitting.record.app)}</bdi></small>
        </Screen>
    }
    .into_any()
}

fn reading(summary: &Summary) -> AnyView {
    let why = if summary.prediction.is_none() { text::no_prediction() } else { text::poor_quality() };
    view! {
        <section class="card reading" data-testid="reading" data-reading={<&str>::from(summary.reading)}>
            <h2>{words::reading(summary.reading)}</h2>
            <p>{if summary.reading == Reading::Withheld { why } else { text::not_diagnosis() }}</p>
        </section>
    }
    .into_any()
}

fn results(test: &Test, summary: &Summary) -> AnyView {
    let row = |name: &str, value: Option<f64>, norm: Option<Norm>| {
        let both = norm.zip(value);
        let is_low = both.is_some_and(|(norm, value)| value < norm.lower_limit());
        let cells = [
            number(value, 2) + if is_low { " ↓" } else { "" },
            number(norm.map(Norm::lower_limit), 2),
            number(both.map(|(norm, value)| norm.z_score(value)), 2),
            number(norm.map(|norm| norm.predicted), 2),
            number(both.map(|(norm, value)| 100.0 * value / norm.predicted), 0),
        ];
        (name.to_owned(), cells.into_iter().map(cell).collect())
    };
    let (norms, best) = (summary.prediction, summary.best_blow.map(|blow| test.blows()[blow].indices));
    let mut rows = vec![
        row("FEV1 (L)", summary.fev1, norms.map(|norms| norms.fev1)),
        row("FVC (L)", summary.fvc, norms.map(|norms| norms.fvc)),
        row("FEV1/FVC", summary.ratio, norms.map(|norms| norms.ratio)),
        row("PEF (L/s)", best.map(|best| best.pef), None),
        row("FEF25-75 (L/s)", best.map(|best| best.fef25_75), None),
    ];
    rows.extend(summary.fev0_75.map(|(litres, _)| row("FEV0.75 (L)", Some(litres), None)));
    let heads = [
        text::results(),
        text::best(),
        text::lower_limit(),
        text::z_score(),
        text::predicted(),
        text::percent(),
    ];
    table(text::results(), "results", &heads, rows)
}

fn facts(Sitting { test, record, .. }: &Sitting) -> AnyView {
    let (person, room) = (test.person, test.room);
    let with_unit = |value: f64, decimals: usize, unit: &str| format!("{} {unit}", number(value, decimals));
    let air = [
        with_unit(room.temperature_c(), 0, "°C"),
        with_unit(room.pressure_hpa(), 0, "hPa"),
        with_unit(room.humidity_percent(), 0, "%"),
    ];
    let btps = match test.has_corrected_file {
        true => pumzi_web::t::recording::from_file().to_owned(),
        false => format!("× {}", number(room.btps(), 3)),
    };
    let facts = [
        (text::code(), record.code.as_ref().map(|code| code.as_str().to_owned())),
        (text::date(), Some(digits(record.time.local()))),
        (text::site(), Some(record.body.site.clone()).filter(|site| !site.is_empty())),
        (text::age(), Some(number(person.age_years(), 1))),
        (form::sex(), Some(words::sex(person.sex()).to_owned())),
        (text::height(), Some(with_unit(person.height_cm(), 1, "cm"))),
        (text::weight(), person.weight_kg().map(|kg| with_unit(kg, 1, "kg"))),
        (form::smoking(), Some(words::smoking(person.smoking()).to_owned())),
        (form::room(), Some(air.join(", "))),
        ("BTPS", Some(btps)),
    ];
    let fact = |(name, value): (&'static str, Option<String>)| {
        view! { <div><dt class="muted">{name}</dt><dd><bdi>{value.unwrap_or("–".to_owned())}</bdi></dd></div> }
    };
    view! { <dl class="particulars" data-testid="facts">{facts.map(fact)}</dl> }.into_any()
}
