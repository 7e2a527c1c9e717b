//! The screen on which she watches and marks. It shows no rate, so that none can steer her.

use leptos::prelude::*;
use pumzi_core::Trace;
use pumzi_study::marks::{Event, Spoiler};
use pumzi_supervising::parts::{decimal, failure, info};
use pumzi_web::ui::{Button, Icon, IconButton, Look, Screen};
use pumzi_web::{language, t};
use web_sys::KeyboardEvent;

use crate::desk::{Desk, Stage};
use crate::keys::{self, keyed};
use crate::player::{Player, holder};
use crate::strip::strip;
use crate::subject::{Media, Subject};

const SPEEDS: [(f64, usize); 3] = [(1.0, 0), (0.5, 1), (0.25, 2)];

pub fn screen(desk: Desk, subject: &Subject) -> AnyView {
    let player = Player::new(subject);
    keys::listen(move |key, event| on_key(player, key, event));

    let marks = Memo::new(move |_| desk.marks());
    let (picture, trace) = match &subject.media {
        Media::Video(video, _) => (Some(holder(video.element.clone().into())), Trace::default()),
        Media::Recording(_, trace) | Media::Stored(trace, ..) => (None, trace.clone()),
    };
    let mark = move |event: fn(f64) -> Event| move || desk.send(event(player.now()));
    let edge = move |key, label: &'static str, spoiler| {
        let open = move || desk.draft.read().as_ref().and_then(|draft| draft.marking.open_stretch());
        let is_open = move || open().is_some_and(|(_, open)| open == spoiler);
        let button = view! {
            <button type="button" class="button" aria-pressed=move || is_open().to_string()
                on:click=move |_| desk.send(Event::Edge(player.now(), spoiler))>
                {move || is_open().then(|| view! { <Icon name="pause" /> })}
                <span>{label}</span>
            </button>
        };
        keyed(key, button)
    };
    let finish = move || {
        desk.finish();
        desk.go(Stage::Finished);
    };
    let tools = move || {
        let undo = view! { <IconButton label=t::marking::undo() icon="undo" on_press=move || desk.send(Event::Undo) /> };
        view! {
            {keyed("Del", view! { <IconButton label=t::marking::erase() icon="bin" on_press=mark(Event::Erase) /> })}
            <div class="repeats">{keyed("Z", undo)}</div>
        }
    };
    let reviewer = desk.draft.get_untracked().map(|draft| t::study::reviewer(draft.reviewer));
    let (is_slow, length_s) = (subject.slowdown().is_some_and(|slowdown| slowdown != 1.0), subject.length_s);
    view! {
        <Screen title=subject.name.clone() class="marking" wide=true back=move || desk.back() tools>
            <div class="stage">{picture}{strip(trace, marks, player.time_s)}{transport(player, length_s)}</div>
            <div class="controls">
                {move || (!desk.is_kept.get()).then(|| failure(t::marking::not_kept()))}
                <div class="row repeats">
                    {keyed("B", view! { <Button label=t::marking::breath() look=Look::Primary on_press=mark(Event::Certain) /> })}
                    {keyed("U", view! { <Button label=t::marking::unsure() on_press=mark(Event::Uncertain) /> })}
                </div>
                <div class="row">
                    {edge("M", t::marking::movement(), Spoiler::Movement)}
                    {edge("C", t::marking::crying(), Spoiler::Crying)}
                </div>
                <p role="status" data-testid="marked">{move || t::marking::marked(marks.read().breaths().len())}</p>
                {keyed("F", view! { <Button label=t::marking::finish() icon="yes" on_press=finish /> })}
                <p><b>{reviewer}</b></p>
                {is_slow.then(|| info(t::marking::slow_motion()))}
                <p class="muted">{t::marking::how()}</p>
                <p class="muted key-help">{t::marking::keys()}</p>
            </div>
        </Screen>
    }
    .into_any()
}

fn transport(player: Player, length_s: f64) -> AnyView {
    let name = move || if player.is_playing.get() { t::marking::pause() } else { t::marking::play() };
    let icon = move || view! { <Icon name=if player.is_playing.get() { "pause" } else { "play" } /> };
    let option = |(speed, places): (f64, usize)| view! { <option value=speed.to_string()>{[&decimal(speed, places), "×"].concat()}</option> };
    let number = |event: &web_sys::Event| event_target_value(event).parse::<f64>().ok();
    view! {
        <div class="seeker">
            <input type="range" min="0" max=length_s.to_string() step="any" aria-label=t::marking::place()
                prop:value=move || player.time_s.get()
                on:input=move |event| number(&event).map_or((), |time_s| player.seek(time_s)) />
            <span data-testid="place">{move || [decimal(player.time_s.get(), 2), language::digits(length_s.round())].join(" / ")}</span>
        </div>
        <div class="transport repeats">
            <IconButton label=t::marking::frame_back() icon="frame-back" on_press=move || player.step(-1.0) />
            {keyed("P", view! { <button type="button" class="icon-button" title=name aria-label=name on:click=move |_| player.toggle()>{icon}</button> })}
            <IconButton label=t::marking::frame_on() icon="frame-on" on_press=move || player.step(1.0) />
            <select aria-label=t::marking::speed() prop:value=move || player.speed.get().to_string() on:change=move |event| number(&event).map_or((), |speed| player.set_speed(speed))>
                {SPEEDS.map(option).into_iter().collect_view()}
            </select>
        </div>
    }
    .into_any()
}

/// The keys that have no button of their own, or that act for as long as they are held.
fn on_key(player: Player, key: &str, event: &KeyboardEvent) -> bool {
    let step = |way: f64| if event.shift_key() { player.seek(player.now() + way) } else { player.step(way) };
    match key {
        "ArrowLeft" => step(-1.0),
        "ArrowRight" => step(1.0),
        "Home" => player.seek(0.0),
        "End" => player.seek(f64::MAX),
        " " if !event.repeat() => player.toggle(),
        "S" => {
            let slower = SPEEDS.iter().find(|(speed, _)| *speed < player.speed.get_untracked());
            player.set_speed(slower.map_or(1.0, |(speed, _)| *speed));
        }
        _ => return false,
    }
    true
}
