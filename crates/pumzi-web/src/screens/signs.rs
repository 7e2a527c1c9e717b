//! The danger signs, as pictures. They follow every result, since "not fast" rules none of them out, and a child who
//! has one need not wait for a count.

use leptos::prelude::*;
use pumzi_core::who::DangerSign;
use pumzi_visit::narration::Said;
use pumzi_visit::{Event, Round};

use super::frame::VisitScreen;
use super::parts::{button, speak_button};
use crate::device::sound;
use crate::flow::Flow;
use crate::ui::{Look, Picture, Tile, afresh};
use crate::voice::Message;
use crate::{t, words};

pub(super) fn screen(flow: Flow) -> AnyView {
    let (age, signs) = (flow.age(), flow.read(Round::signs_to_check));
    let found = flow.watch(|round| round.visit().signs_found().to_vec());
    let tile = move |&sign: &DangerSign| {
        let pressed = Signal::derive(move || found.read().contains(&sign));
        let on_press = move || {
            let is_found = !pressed.get_untracked();
            flow.send(Event::Sign(sign, is_found));
            // She hears which picture she has touched, and can take it back.
            sound::hush();
            if is_found {
                Message::new(Said::of_sign(sign, age)).announce();
            }
        };
        view! { <Tile label=words::sign(sign, age) picture=["sign-", sign.name()].concat() pressed on_press /> }
    };
    let group = |picture: &'static str, heading: &'static str, is_asked: bool| {
        let tiles = signs.iter().filter(|sign| sign.is_asked() == is_asked).map(tile).collect_view();
        view! { <h2 class="line"><Picture name=picture />{heading}</h2><div class="signs">{tiles}</div> }
            .into_any()
    };
    let groups = (group("ask-carer", t::signs::ask(), true), group("look-at-child", t::signs::look(), false));
    let way_on = afresh(move || match found.read().is_empty() {
        true => button(flow, t::signs::none(), "next", Look::Primary, Event::SignsChecked),
        false => button(flow, t::signs::refer_now(), "warning", Look::Danger, Event::SignsChecked),
    });
    view! {
        <VisitScreen flow title=t::signs::title() tool=Some(speak_button(flow)) class="look-for-signs">
            <p class="visually-hidden">{t::signs::question()}</p>
            {groups}
            // Not in the footer: on a small screen, "none of these" must not come into reach before the last sign.
            <div class="stack" aria-live="polite">{way_on}</div>
        </VisitScreen>
    }
    .into_any()
}
