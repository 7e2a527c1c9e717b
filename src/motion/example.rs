//! "Try an example": the real motion detector, fed by the simulator at the pace of life.

use leptos::prelude::*;
use pumzi_core::simulate::{self, Breathing};
use pumzi_core::{Age, Outcome, Refusal};
use pumzi_visit::Origin;
use pumzi_web::flow::Flow;
use pumzi_web::screens::CountingScreen;
use pumzi_web::{device, t};

use super::run::{Run, TICK_MS};

/// Any seed will do. A fixed one lets a trainer show the same example twice.
const SEED: u64 = 7;

pub fn screen(flow: Flow) -> AnyView {
    let samples = simulate::calm_motion(&Breathing::new(rate_for(flow.age()), SEED), SEED);
    let run = Run::new(flow, Origin::Example);
    let origin_s = device::now_s() - samples.first().map_or(0.0, |first| first.time_s);
    let mut fed = 0;
    device::every(TICK_MS, move || {
        let elapsed_s = device::now_s() - origin_s;
        let due = samples.partition_point(|sample| sample.time_s <= elapsed_s).max(fed);
        run.feed(&samples[fed..due]);
        if due == samples.len() {
            run.end(Outcome::Refused(Refusal::TooShort));
        }
        fed = due;
    });
    view! { <CountingScreen flow title=t::motion::example_title()>{run.view()}</CountingScreen> }.into_any()
}

/// Well clear of the cut-off, so that the example is short, and needs no second count.
pub fn rate_for(age: Age) -> f64 {
    match age.cut_off() {
        Some(cut_off) if !age.is_young_infant() => f64::from(cut_off.0) + 12.0,
        Some(_) => 45.0,
        None => 24.0,
    }
}
