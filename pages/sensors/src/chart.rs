//! The chart of a rate each minute, of a long recording or of a count that keeps going.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{Age, Outcome};
use pumzi_files::Opened;
use pumzi_show::trend::Chart;
use pumzi_web::detector::{Fault, count_minutes};
use pumzi_web::ui::{Notice, Tone};
use pumzi_web::{device, language, t};

/// A shorter recording is one count, and has no chart.
const SHORTEST_S: f64 = 120.0;
/// While a long recording is being counted, its chart is drawn this often.
const DRAWN_EVERY_S: f64 = 0.25;

/// The minutes last counted.
#[derive(Clone, Default)]
pub struct Minutes {
    pub of: Option<Subject>,
    pub outcomes: Vec<Outcome>,
    /// Why the rest are missing.
    pub fault: Option<Fault>,
}

/// Whose they are.
#[derive(Clone)]
pub enum Subject {
    Recording(Arc<Opened>),
    /// The visit with this number.
    Visit(u64),
}

/// Begins to count each minute of a recording, if it is long. It stops once the minutes are another's.
pub fn chart_recording(minutes: RwSignal<Minutes>, recording: Arc<Opened>, age: Age) {
    let is_long = recording.length_s() >= SHORTEST_S;
    minutes.set(Minutes { of: is_long.then(|| Subject::Recording(recording.clone())), ..Minutes::default() });
    if !is_long {
        return;
    }
    spawn_local(async move {
        let is_ours = || matches!(&minutes.read_untracked().of, Some(Subject::Recording(known)) if Arc::ptr_eq(known, &recording));
        let mut drawn_s = 0.0;
        let take = |more: Vec<Outcome>| {
            if !more.is_empty() && is_ours() {
                minutes.write_untracked().outcomes.extend(more);
                if device::now_s() > drawn_s + DRAWN_EVERY_S {
                    drawn_s = device::now_s();
                    minutes.notify();
                }
            }
            is_ours()
        };
        let fault = count_minutes(age, recording.samples(), take).await.err();
        if is_ours() {
            minutes.write().fault = fault;
        }
    });
}

/// Nothing, unless the minutes are someone's.
pub fn chart(minutes: RwSignal<Minutes>, age: Age) -> Option<AnyView> {
    let caption = match minutes.read_untracked().of.as_ref()? {
        Subject::Recording(recording) => t::trend::long((recording.length_s() / 60.0).round()),
        Subject::Visit(_) => t::trend::no_monitor().to_owned(),
    };
    let svg = move || {
        let (labels, digits) = ([t::common::per_minute(), t::trend::minutes()], &language::digit_set());
        Chart { outcomes: &minutes.read().outcomes, cut_off: age.cut_off(), width: 320.0, labels, digits }
            .svg()
    };
    let view = view! {
        <figure class="card trend" data-testid="trend">
            <div role="img" aria-label=t::trend::each_minute() inner_html=svg></div>
            {move || minutes.read().fault.map(|fault| view! { <Notice text=fault.words().0 tone=Tone::Warning /> })}
            <figcaption>{caption}" "<span class="muted">{t::trend::marks()}</span></figcaption>
        </figure>
    };
    Some(view.into_any())
}
