//! What only the glove shows: its contact with the skin, and a trace and a rate for each of its two sensors.

use leptos::prelude::*;
use pumzi_core::sensor::Contact;
use pumzi_core::{Outcome, Phase, Progress};
use pumzi_web::device::sound;
use pumzi_web::ui::{Picture, Ring, live_trace, set_if_changed, trace_plot};
use pumzi_web::{language, t};

/// A running glove count, for the screen.
#[derive(Clone, Copy)]
pub struct GloveSignals {
    contact: RwSignal<Contact>,
    pub parts: RwSignal<[Progress; 2]>,
}

impl GloveSignals {
    pub fn new() -> Self {
        Self { contact: RwSignal::default(), parts: RwSignal::default() }
    }

    /// Whether contact is lost. It is reactive.
    pub fn is_lost(self) -> bool {
        self.contact.get() == Contact::Lost
    }

    /// Takes up the counter's state, and sounds the warning when contact has just been lost.
    pub fn follow(self, contact: Contact, parts: [Progress; 2]) {
        if contact == Contact::Lost && self.contact.get_untracked() != Contact::Lost {
            sound::alert();
        }
        set_if_changed(self.contact, contact);
        set_if_changed(self.parts, parts);
    }
}

/// The count in progress. Like every other, it shows no rate until it stands behind one.
pub fn live(progress: RwSignal<Progress>, GloveSignals { contact, parts }: GloveSignals) -> AnyView {
    let state = Memo::new(move |_| match (contact.get(), progress.with(|progress| progress.phase)) {
        (Contact::Lost, _) => ("refusal-lost-contact", t::sensors::lost_contact()),
        (Contact::Settling, _) | (_, Phase::Settling) => ("sensor-wait", t::sensors::settling()),
        (_, Phase::Disturbed) => ("advice-hold-still", t::common::disturbed()),
        (_, Phase::Counting) => ("one-breath", t::common::counting()),
    });
    let part = move |(index, name): (usize, &'static str)| {
        let trace = move || parts.with(|parts| live_trace(&parts[index]));
        view! { <figure><figcaption>{name}</figcaption>{trace}</figure> }
    };
    view! {
        <div class="live-count glove" class:lost=move || contact.get() == Contact::Lost>
            <Ring fraction=Signal::derive(move || progress.with(|progress| progress.fraction))>
                {move || view! { <Picture name=state.get().0 /> }}
            </Ring>
            <p class="lead" role="status" prop:textContent=move || state.get().1></p>
            <div class="card glove-parts">{names().into_iter().enumerate().map(part).collect_view()}</div>
        </div>
    }
    .into_any()
}

/// Both traces and both rates, for the answer's screen.
pub fn evidence(parts: &[Progress; 2]) -> AnyView {
    let part = |(name, part): (&'static str, &Progress)| {
        let rate = part.outcome.and_then(Outcome::reading).map(|reading| language::digits(reading.shown()));
        view! {
            <figure>
                <figcaption>{name}<b data-testid="part-rate">{rate.unwrap_or(t::sensors::no_rate().to_owned())}</b></figcaption>
                {trace_plot(&part.trace, &part.breaths)}
            </figure>
        }
    };
    view! { <div class="card glove-parts">{names().into_iter().zip(parts).map(part).collect_view()}</div> }
        .into_any()
}

/// In the order of the glove's parts.
fn names() -> [&'static str; 2] {
    [t::sensors::impedance(), t::sensors::movement()]
}
