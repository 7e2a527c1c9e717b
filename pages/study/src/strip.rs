//! The seconds around the present place: the marks, the stretches left out, and the trace if there is one.

use std::fmt::Write;

use leptos::prelude::*;
use pumzi_core::Trace;
use pumzi_study::marks::Marks;
use pumzi_web::t;

/// The seconds on either side: a few breaths at any age.
const REACH_S: f64 = 4.0;

pub fn strip(trace: Trace, marks: Memo<Marks>, time_s: RwSignal<f64>) -> AnyView {
    let class = if trace.values.is_empty() { "strip" } else { "strip tall" };
    let x = move |at_s: f64| (500.0 + 500.0 * (at_s - time_s.get()) / REACH_S).clamp(-20.0, 1020.0) as i32;
    let breaths = move |is_certain: bool| {
        let marks = marks.read();
        let places = marks
            .breaths()
            .iter()
            .filter(|breath| breath.is_certain == is_certain)
            .map(|breath| x(breath.time_s));
        places.filter(|x| (0..=1000).contains(x)).map(|x| format!("M{x} 12V88")).collect::<String>()
    };
    let left_out = move || {
        let marks = marks.read();
        let bands = marks.stretches().iter().map(|stretch| (x(stretch.from_s), x(stretch.to_s)));
        bands.map(|(left, right)| format!("M{left} 0V100H{right}V0")).collect::<String>()
    };
    // Every value is drawn alike, since shading what Pumzi distrusted would give away part of its answer.
    let line = move || {
        let index = |at_s: f64| (((at_s - trace.start_s) * Trace::HZ) as usize).min(trace.values.len());
        let shown = index(time_s.get() - REACH_S)..index(time_s.get() + REACH_S + 0.1);
        let values = shown.map(|at| (at, trace.values[at])).filter(|(_, value)| value.is_finite());
        let (low, high) = values
            .clone()
            .fold((f32::MAX, f32::MIN), |(low, high), (_, value)| (low.min(value), high.max(value)));
        let mut path = String::new();
        for (at, value) in values {
            let height = if high > low { (value - low) / (high - low) } else { 0.5 };
            _ = write!(
                path,
                "{}{} {:.1}",
                if path.is_empty() { 'M' } else { 'L' },
                x(trace.time(at)),
                90.0 - 80.0 * height
            );
        }
        path
    };
    view! {
        <svg class=class viewBox="0 0 1000 100" preserveAspectRatio="none" role="img" aria-label=t::marking::strip()>
            <path class="left-out" d=left_out />
            <path class="line" d=line />
            <path class="certain" d=move || breaths(true) />
            <path class="uncertain" d=move || breaths(false) />
            <path class="now" d="M500 0V100" />
        </svg>
    }
    .into_any()
}
