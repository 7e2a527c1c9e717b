//! The screens that every visit has, one to a file. They draw the round and send it events. A page adds its first
//! screen, and the start and counting screens of its own methods.

mod age;
mod children;
mod counting;
mod details;
mod frame;
mod live;
mod note;
mod numbers;
mod panel;
mod parts;
mod rate_card;
mod refusal;
mod result;
mod signs;
mod start;
mod summary;
mod tap;

use leptos::prelude::*;
use pumzi_core::{Method, Outcome};
use pumzi_visit::{Aside, Round, Step};

pub use age::ages;
pub use children::cards;
pub use counting::CountingScreen;
pub use frame::VisitScreen;
pub use live::{Live, give_up};
pub use numbers::{doubt, keypad};
pub use panel::record_notices;
pub use parts::{age_picture, evidence_plot, figure, signs_button, speak_button, tap_instead_button};
pub use start::StartScreen;
pub use tap::{TICK_MS, tally_ring};

use crate::flow::Flow;

/// Draws a round. `own` draws the steps that are the page's own, and `evidence` what it adds beneath an answer.
pub fn round(
    flow: Flow,
    own: impl Fn(Step) -> AnyView + Send + 'static,
    evidence: impl Fn() -> Option<AnyView> + Send + 'static,
) -> AnyView {
    flow.screens(move |step| match step {
        Step::Aside(Aside::History) => children::history(flow),
        Step::Age => age::screen(flow),
        Step::BirthDate => age::birth_date(flow),
        Step::Start(Method::Tap) => tap::start(flow),
        Step::Counting(Method::Tap, _) => tap::pad(flow),
        Step::Gaps => numbers::gaps(flow),
        Step::Keypad(keyed) => keypad(flow, keyed),
        Step::Doubt(_, breaths) => doubt(flow, breaths),
        Step::Obstacle(method) => refusal::obstacle(flow, method),
        Step::Answer => answer(flow, evidence()).into_any(),
        Step::Signs => signs::screen(flow),
        Step::Summary => summary::screen(flow),
        Step::Note => note::screen(flow),
        Step::Details => details::screen(flow),
        step => own(step),
    })
}

fn answer(flow: Flow, evidence: Option<AnyView>) -> Option<AnyView> {
    let count = flow.visit().counts.pop()?;
    Some(match count.outcome {
        _ if flow.read(Round::awaits_taps) => refusal::adult_pace(flow),
        Outcome::Counted(reading) => result::screen(flow, &count, reading, evidence),
        Outcome::Refused(reason) => refusal::screen(flow, &count, reason, evidence),
    })
}
