//! Every blow with its judgement, and the grades that they earn together.

use leptos::prelude::*;
use pumzi_spiro::{Blow, Grade, Judgement, Standing, Summary, Test};
use pumzi_web::language::digits;
use pumzi_web::t::spiro_report as t;

use super::{cell, table};
use crate::words::{self, number};

pub fn blow_table(test: &Test) -> AnyView {
    let best = test.summary().best_blow;
    let row = |(i, (blow, judgement)): (usize, (&Blow, Judgement))| {
        let indices = blow.indices;
        let cells = vec![
            judged(indices.fev1, judgement.fev1),
            judged(indices.fvc, judgement.fvc),
            cell(words::advice(judgement.advice).title),
            cell(number(indices.pef, 2)),
            cell(number(indices.fet, 1)),
            cell(number(indices.bev, 2)),
        ];
        (digits(i + 1) + if best == Some(i) { " ★" } else { "" }, cells)
    };
    let rows = test.blows().iter().zip(test.judgements()).enumerate().map(row).collect();
    let heads = [t::blow(), "FEV1 (L)", "FVC (L)", t::judgement(), "PEF (L/s)", "FET (s)", "BEV (L)"];
    view! { {table(t::blows(), "blows", &heads, rows)} <small class="muted">{t::marks()}</small> }.into_any()
}

fn judged(litres: f64, standing: Standing) -> AnyView {
    let (mark, word) = match standing {
        Standing::Acceptable => ("✓", t::acceptable()),
        Standing::Usable => ("~", t::usable()),
        Standing::Rejected => ("✗", t::rejected()),
    };
    view! { <td class={<&str>::from(standing)}>{number(litres, 2)}" "<b role="img" aria-label=word>{mark}</b></td> }.into_any()
}

pub fn grades(summary: &Summary) -> AnyView {
    let one = |name: &'static str, hook: &'static str, grade: Grade, gap: Option<f64>| {
        view! {
            <p class="card">
                <b data-testid=hook>{<&str>::from(grade)}</b>
                <span>
                    {t::grade()}" "{name}
                    <small class="muted">{gap.map(|litres| t::gap(number(litres, 3)))}</small>
                </span>
            </p>
        }
    };
    view! {
        <div class="grid grades">
            {one("FEV1", "fev1-grade", summary.fev1_grade, summary.fev1_gap)}
            {one("FVC", "fvc-grade", summary.fvc_grade, summary.fvc_gap)}
            {summary.fev0_75.map(|(_, grade)| one("FEV0.75", "fev075-grade", grade, None))}
        </div>
    }
    .into_any()
}
