//! The chart of a rate each minute, of a long recording or of a count that keeps going.

use std::sync::Arc;

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{Age, Outcome};
use pumzi_files::Opened;
use pumzi_show::trend::Chart;
use pumzi_web::{device, language, t};

/// A shorter recording is one count, and has no chart.
const SHORTEST_S: f64 = 120.0;
/// A long recording is counted for this long at a time, and the page then draws and takes touches.
const LONGEST_WORK_S: f64 = 0.04;

/// The minutes last counted.
#[derive(Clone, Default)]
pub struct Minutes {
    pub of: Option<Subject>,
    pub outcomes: Vec<Outcome>,
}

/// Whose they are.
#[derive(Clone)]
pub enum Subject {
    Recording(Arc<Opened>),
    /// The visit with this number.
    Visit(u64),
}

/// Begins to count each minute of a recording, if it is long. It stops once the minutes are another's.
pub fn count_recording(minutes: RwSignal<Minutes>, recording: Arc<Opened>, age: Age) {
    let is_long = recording.length_s() >= SHORTEST_S;
    minutes.set(Minutes { of: is_long.then(|| Subject::Recording(recording.clone())), outcomes: Vec::new() });
    spawn_local(async move {
        let is_ours =
            |of: &Subject| matches!(of, Subject::Recording(known) if Arc::ptr_eq(known, &recording));
        let mut each = recording.minutes(age).into_iter().flatten().peekable();
        while minutes.read_untracked().of.as_ref().is_some_and(is_ours) && each.peek().is_some() {
            let until_s = device::now_s() + LONGEST_WORK_S;
            let more = std::iter::from_fn(|| each.next_if(|_| device::now_s() < until_s));
            let more: Vec<Outcome> = more.map(|minute| minute.outcome).collect();
            minutes.write().outcomes.extend(more);
            TimeoutFuture::new(0).await;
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
            <figcaption>{caption}" "<span class="muted">{t::trend::marks()}</span></figcaption>
        </figure>
    };
    Some(view.into_any())
}
