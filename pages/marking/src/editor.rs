//! The screen on which she watches and marks. It shows no rate, so that none can steer her.

use leptos::html::Div;
use leptos::prelude::*;
use pumzi_core::Trace;
use pumzi_study::marks::{Event, Spoiler};
use pumzi_supervising::parts::{decimal, failure, info};
use pumzi_web::ui::{Button, Icon, IconButton, Look, Screen};
use pumzi_web::{language, t};
use web_sys::{Element, KeyboardEvent};

use crate::desk::{Desk, Stage};
use crate::player::Player;
use crate::strip::strip;
use crate::subject::{Media, Subject};

const SPEEDS: [(f64, usize); 3] = [(1.0, 0), (0.5, 1), (0.25, 2)];

pub fn screen(desk: Desk, subject: &Subject) -> AnyView {
    let player = Player::new(subject);
    let keys = window_event_listener(leptos::ev::keydown, move |event| on_key(desk, player, &event));
    on_cleanup(move || keys.remove());

    let marks = Memo::new(move |_| desk.marking.read().marks());
    let (picture, trace, slowdown) = match &subject.media {
        Media::Video(video) => (Some(holder(video.element.clone().into())), Trace::default(), video.slowdown),
        Media::Trace(trace) => (None, trace.clone(), 1.0),
    };
    let mark = move |event: fn(f64) -> Event| move || desk.send(event(player.now()));
    let edge = move |label: &'static str, spoiler| {
        let is_open = move || desk.marking.read().open_stretch().is_some_and(|(_, open)| open == spoiler);
        view! {
            <button type="button" class="button" aria-pressed=move || is_open().to_string()
                on:click=move |_| desk.send(Event::Edge(player.now(), spoiler))>
                {move || is_open().then(|| view! { <Icon name="pause" /> })}
                <span>{label}</span>
            </button>
        }
        .into_any()
    };
    let tools = move || {
        view! {
            <IconButton label=t::marking::erase() icon="bin" on_press=mark(Event::Erase) />
            <div class="repeats"><IconButton label=t::marking::undo() icon="undo" on_press=move || desk.send(Event::Undo) /></div>
        }
    };
    let transport = transport(player, subject.length_s);
    view! {
        <Screen title=t::marking::title() class="marking" wide=true back=move || desk.close() tools>
            {move || (!desk.is_kept.get()).then(|| failure(t::marking::not_kept()))}
            {picture}
            {strip(trace, marks, player.time_s)}
            {transport}
            <div class="row repeats">
                <Button label=t::marking::breath() look=Look::Primary on_press=mark(Event::Certain) />
                <Button label=t::marking::unsure() on_press=mark(Event::Uncertain) />
            </div>
            <div class="row">{edge(t::marking::movement(), Spoiler::Movement)}{edge(t::marking::crying(), Spoiler::Crying)}</div>
            <p role="status" data-testid="marked">{move || t::marking::marked(marks.read().breaths().len())}</p>
            <Button label=t::marking::finish() icon="yes" on_press=move || desk.stage.set(Stage::Finished) />
            {(slowdown != 1.0).then(|| info(t::marking::slow_motion()))}
            <p class="muted">{t::marking::how()}</p>
            <p class="muted">{t::marking::keys()}</p>
        </Screen>
    }
    .into_any()
}

/// Shows a video that was loaded before its screen was drawn. A browser pauses it once it leaves the page.
pub fn holder(video: Element) -> AnyView {
    let place = NodeRef::<Div>::new();
    Effect::new(move || _ = place.get().map(|place| place.append_child(&video)));
    view! { <div node_ref=place></div> }.into_any()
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
            <button type="button" class="icon-button" title=name aria-label=name on:click=move |_| player.toggle()>{icon}</button>
            <IconButton label=t::marking::frame_on() icon="frame-on" on_press=move || player.step(1.0) />
            <select aria-label=t::marking::speed() on:change=move |event| number(&event).map_or((), |speed| player.set_speed(speed))>
                {SPEEDS.map(option).into_iter().collect_view()}
            </select>
        </div>
    }
    .into_any()
}

fn on_key(desk: Desk, player: Player, event: &KeyboardEvent) {
    // On a keyboard of another script, a key goes by the Latin letter that is printed beside its own.
    let key =
        if event.key().is_ascii() { event.key() } else { event.code().replace("Key", "") }.to_lowercase();
    let is_for_browser = event.alt_key() || ((event.ctrl_key() || event.meta_key()) && key != "z");
    let target = event_target::<Element>(event).tag_name();
    match key.as_str() {
        _ if is_for_browser || (event.repeat() && !key.starts_with("arrow")) => return,
        "b" => desk.send(Event::Certain(player.now())),
        "u" => desk.send(Event::Uncertain(player.now())),
        "m" => desk.send(Event::Edge(player.now(), Spoiler::Movement)),
        "c" => desk.send(Event::Edge(player.now(), Spoiler::Crying)),
        "z" => desk.send(Event::Undo),
        "delete" | "backspace" => desk.send(Event::Erase(player.now())),
        "p" => player.toggle(),
        " " if target != "BUTTON" && target != "SELECT" => player.toggle(),
        "arrowleft" => player.step(-1.0),
        "arrowright" => player.step(1.0),
        _ => return,
    }
    event.prevent_default();
}
