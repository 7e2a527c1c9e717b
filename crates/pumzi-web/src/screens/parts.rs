//! Pieces that several screens show.

use leptos::prelude::*;
use pumzi_core::who::AgeBand;
use pumzi_core::{Age, Method};
use pumzi_records::{Attempt, Sketch};
use pumzi_visit::narration::{self, Said};
use pumzi_visit::{Event, Keyed, Origin, Round, Step};

use crate::flow::{Flow, Obstacle};
use crate::ui::{Button, Icon, Look, Picture, trace_plot};
use crate::voice::{self, Message};
use crate::{t, words};

/// The name of an age's picture.
pub fn age_picture(age: Age) -> String {
    ["age-", age.band().map_or("unknown", AgeBand::name)].concat()
}

/// A picture with its words beneath.
pub fn figure(picture: &str, caption: &'static str) -> AnyView {
    view! { <figure><Picture name=picture /><figcaption>{caption}</figcaption></figure> }.into_any()
}

/// A button that sends an event.
pub(super) fn button(
    flow: Flow,
    label: &'static str,
    icon: &'static str,
    look: Look,
    event: Event,
) -> AnyView {
    view! { <Button label icon look on_press=flow.sender(event) /> }.into_any()
}

/// Opens the tap pad at once.
pub fn tap_instead_button(flow: Flow, look: Look) -> AnyView {
    let (label, icon) = if flow.read(Round::may_tap) {
        (t::common::tap_instead(), "tap")
    } else {
        (t::method::timer(), "timer")
    };
    button(flow, label, icon, look, Event::TapInstead)
}

/// Opens the danger signs.
pub fn signs_button(flow: Flow, look: Look) -> AnyView {
    view! { <Button label=t::signs::title() icon="warning" look hook="danger-signs" on_press=flow.sender(Event::OpenSigns) /> }.into_any()
}

/// Lets a young infant's first count stand, if a second is awaited.
pub(super) fn cannot_repeat_button(flow: Flow) -> Option<AnyView> {
    let awaits = flow.read(|round| round.visit().awaits_second_count());
    awaits.then(|| button(flow, t::result::cannot_repeat(), "no", Look::Plain, Event::CannotRepeat))
}

/// Opens the keypad for the count at this place, if it is a timed minute.
pub(super) fn correct_button(flow: Flow, place: usize, count: &Attempt) -> Option<AnyView> {
    let event = Event::Key(Keyed::Correction(place));
    (count.method == Method::Timer).then(|| button(flow, t::timer::change(), "edit", Look::Plain, event))
}

/// The rate that stands, if there is one, on a screen that is about another count. A touch leads back to it.
pub(super) fn standing_result(flow: Flow) -> Option<AnyView> {
    let (picture, label) = flow.read(|round| Some(words::count(round.visit(), round.visit().deciding()?)))?;
    Some(
        view! { <Button label picture hook="standing" on_press=flow.sender(Event::OpenSummary) /> }
            .into_any(),
    )
}

/// A count's trace, or its taps, if it has either.
pub fn evidence_plot(count: &Attempt) -> Option<AnyView> {
    let trace = count.trace.as_ref().map(Sketch::trace).unwrap_or_default();
    (!trace.values.is_empty() || !count.breaths.is_empty()).then(|| trace_plot(&trace, &count.breaths))
}

/// Marks every screen of a count that might be taken for a live one.
pub(super) fn origin_mark(origin: Origin) -> Option<AnyView> {
    let (name, text) = match origin {
        Origin::Example => ("example", t::common::example()),
        Origin::File => ("file", t::recording::not_saved()),
        Origin::Live => return None,
    };
    Some(view! { <p class="example-mark"><Icon name />{text}</p> }.into_any())
}

/// Says the screen aloud, if some voice can. With a pack it does so unasked.
pub fn speak_button(flow: Flow) -> AnyView {
    let save_failure = flow.watch(Round::save_failure);
    voice::button(move || {
        save_failure.track();
        let mut said = flow.read(narration::screen);
        if let Step::Obstacle(_) = flow.read(Round::step) {
            let Obstacle { title, advice, lines, .. } = flow.obstacle();
            let Some(lines) = lines else {
                return Message { said: Said::default(), text: [title, ". ", advice].concat() };
            };
            said.add(&lines);
        }
        let mut message = Message::new(said);
        // No pack has a programme's own words, but the phone's voice can read them.
        flow.read(|round| {
            for advice in round.protocol().advice_for(round.visit()).filter(|_| round.step() == Step::Summary)
            {
                message.text.extend([" ", advice.text(crate::language::code())]);
            }
        });
        message
    })
}

/// Buttons in a row with the loudspeaker, for a screen that has no heading to put it beside.
pub(super) fn with_speaker(flow: Flow, buttons: AnyView) -> AnyView {
    view! { <div class="with-speaker">{speak_button(flow)}{buttons}</div> }.into_any()
}
