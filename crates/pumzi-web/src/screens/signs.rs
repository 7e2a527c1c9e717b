//! The danger signs, as pictures. They follow every result, since "not fast" rules none of them out, and a child who
//! has one need not wait for a count.

use leptos::prelude::*;
use pumzi_core::who::DangerSign;
use pumzi_visit::{Event, Visit, narration};
use pumzi_voice::{Line, Prompt};

use super::parts::{age_badge, origin_mark, speak_button};
use crate::device::sound;
use crate::flow::Flow;
use crate::ui::{Button, Look, Screen, Tile, afresh};
use crate::voice::Message;
use crate::{t, words};

pub(super) fn screen(flow: Flow) -> AnyView {
    let (age, origin) = (flow.age(), flow.child().origin);
    let seen = flow.watch(|visit| visit.child().assessment().signs().unwrap_or_default().to_vec());
    let tile = move |&sign: &DangerSign| {
        let pressed = Signal::derive(move || seen.read().contains(&sign));
        let on_press = move || {
            let is_seen = !pressed.get_untracked();
            flow.send(Event::Sign(sign, is_seen));
            // She hears which picture she has touched, and can take it back.
            sound::hush();
            if is_seen {
                Message::new([narration::sign(sign, age), Line::ReferNow].map(Prompt::Line).into())
                    .announce();
            }
        };
        view! { <Tile label=words::sign(sign, age) picture=["sign-", sign.name()].concat() pressed on_press /> }
    };
    let way_on = afresh(move || {
        let (label, icon, look) = if seen.read().is_empty() {
            (t::signs::none(), "next", Look::Primary)
        } else {
            (t::signs::refer_now(), "warning", Look::Danger)
        };
        view! { <Button label icon look on_press=flow.sender(Event::SignsChecked) /> }.into_any()
    });
    let tools = move || (speak_button(flow), flow.read(Visit::has_age).then(|| age_badge(age)));
    view! {
        <Screen title=t::signs::title() back=flow.sender(Event::Back) tools class="look-for-signs guarded">
            {origin_mark(origin)}
            <p class="muted">{t::signs::question()}</p>
            <div class="grid signs">{flow.read(Visit::signs_to_check).iter().map(tile).collect_view()}</div>
            // Not in the footer: on a small screen, "none of these" must not come into reach before the last sign.
            <div class="stack" aria-live="polite">{way_on}</div>
        </Screen>
    }
    .into_any()
}
