//! Pieces that several screens show.

use leptos::prelude::*;
use pumzi_core::Age;
use pumzi_core::who::AgeBand;
use pumzi_visit::{Event, Origin, Step, Visit, narration};
use pumzi_voice::Prompt;

use crate::flow::{Flow, Obstacle};
use crate::ui::{Button, Icon, Look, Picture, Tile};
use crate::voice::{self, Message};
use crate::{t, words};

/// The choice of age, as pictures.
pub fn ages(flow: Flow) -> AnyView {
    let tile = |age| view! { <Tile label=words::age(age) picture=age_picture(age) on_press=flow.sender(Event::ChooseAge(age)) /> };
    let ages = AgeBand::ALL.iter().copied().map(Age::Band).chain([Age::Unknown]);
    view! {
        <h2 class="question">{t::age::question()}</h2>
        <div class="grid ages">{ages.map(tile).collect_view()}</div>
    }
    .into_any()
}

/// The name of an age's picture.
pub fn age_picture(age: Age) -> String {
    ["age-", age.band().map_or("unknown", AgeBand::name)].concat()
}

/// The child's age as a small picture, so that a wrong choice is seen before it misleads.
pub(super) fn age_badge(age: Age) -> AnyView {
    let label = words::age(age);
    view! { <span class="age-badge" role="img" aria-label=label title=label><Picture name=age_picture(age) /></span> }.into_any()
}

/// A picture with its words beneath.
pub fn figure(picture: &str, caption: &'static str) -> AnyView {
    view! { <figure><Picture name=picture /><figcaption>{caption}</figcaption></figure> }.into_any()
}

/// Opens the tap pad at once.
pub fn tap_instead_button(flow: Flow, look: Look) -> AnyView {
    view! { <Button label=t::common::tap_instead() icon="tap" look on_press=flow.sender(Event::TapInstead) /> }.into_any()
}

/// Opens the danger signs.
pub fn signs_button(flow: Flow, look: Look) -> AnyView {
    view! { <Button label=t::signs::title() icon="warning" look hook="danger-signs" on_press=flow.sender(Event::OpenSigns) /> }.into_any()
}

/// Lets a young infant's first count stand, if a second is awaited.
pub(super) fn cannot_repeat_button(flow: Flow) -> Option<AnyView> {
    flow.child().assessment().awaits_second_count().then(|| {
        view! { <Button label=t::result::cannot_repeat() icon="no" on_press=flow.sender(Event::CannotRepeat) /> }.into_any()
    })
}

/// Marks every screen of a count that might be taken for a live one.
pub(super) fn origin_mark(origin: Origin) -> Option<AnyView> {
    let (name, text) = match origin {
        Origin::Example => ("example", t::common::example()),
        Origin::File => ("file", t::recording::not_saved()),
        Origin::Live | Origin::Practice => return None,
    };
    Some(view! { <p class="example-mark"><Icon name />{text}</p> }.into_any())
}

/// Says the screen aloud, if some voice can. With a pack it does so unasked.
pub fn speak_button(flow: Flow) -> AnyView {
    let save_failure = flow.watch(Visit::save_failure);
    voice::button(move || {
        save_failure.track();
        let mut prompts = flow.read(narration::screen);
        if let Step::Obstacle(_) = flow.read(Visit::step) {
            let Obstacle { title, advice, lines, .. } = flow.obstacle();
            let Some(lines) = lines else {
                return Message { prompts: Vec::new(), text: [title, ". ", advice].concat() };
            };
            prompts.extend(lines.map(Prompt::Line));
        }
        Message::new(prompts)
    })
}
