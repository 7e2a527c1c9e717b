//! The language picker. Each language shows its own script and name, and is said aloud where the phone can.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_visit::{Aside, Event};
use pumzi_web::device::speech::Speech;
use pumzi_web::flow::Flow;
use pumzi_web::ui::{Button, IconButton, Look, Notice, Screen, Tone};
use pumzi_web::{language, t};

pub fn screen(flow: Flow) -> AnyView {
    let (now, digits_now) = (language::current(), language::digit_set());
    let speech = StoredValue::new_local(Speech::open(|| ()));
    let is_out_of_reach = RwSignal::new(false);
    let option = |code: String, digits: &str, sample: String, name: String| {
        let is_current = code == now.code() && digits == digits_now;
        let choice = StoredValue::new((code.clone(), digits.to_owned()));
        let choose = move |_| {
            let (code, digits) = choice.get_value();
            spawn_local(async move {
                match language::choose(&code, &digits).await {
                    Ok(()) => flow.redraw(),
                    Err(_) => _ = is_out_of_reach.try_set(true),
                }
            });
        };
        view! {
            <button type="button" class="tile" lang=code aria-pressed=if is_current { "true" } else { "false" } on:click=choose>
                <b>{sample}</b>
                <span>{name}</span>
            </button>
        }
        .into_any()
    };
    if let Some(speech) = &*speech.read_value() {
        speech.say(&now.name(), language::code());
    }
    let languages = language::all().into_iter().map(|language| {
        let digits = if language.code() == now.code() { &digits_now } else { "" };
        option(language.code(), digits, language.sample(), language.name())
    });
    let sets = Some(now.digits()).filter(|sets| sets.contains(' ')).unwrap_or_default();
    let digits = sets
        .split_terminator(' ')
        .map(|set| option(now.code(), set, set.chars().skip(1).take(3).collect(), String::new()));
    let (languages, digits) = (languages.collect_view(), digits.collect_view());
    let trouble = move || {
        is_out_of_reach.get().then(|| view! { <Notice text=t::plain::needs_signal() tone=Tone::Warning /> })
    };
    let footer = move || view! { <Button label=t::common::done() icon="yes" look=Look::Primary on_press=flow.sender(Event::Back) /> };
    view! {
        <Screen title=t::common::language() back=flow.sender(Event::Back) footer>
            {trouble}
            <div class="grid languages">{languages}</div>
            <div class="grid languages">{digits}</div>
            {translation_notice()}
        </Screen>
    }
    .into_any()
}

/// Opens the picker.
pub fn button(flow: Flow) -> AnyView {
    view! { <IconButton label=t::common::language() icon="language" on_press=flow.sender(Event::Open(Aside::Language)) /> }.into_any()
}

/// Says that a model made this translation, in every language but English.
pub fn translation_notice() -> Option<AnyView> {
    (language::code() != "en").then(|| view! { <Notice text=t::about::model_translated() /> }.into_any())
}
