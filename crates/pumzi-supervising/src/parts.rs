//! Small pieces that several screens show.

use leptos::prelude::*;
use pumzi_records::Code;

use pumzi_web::device::{self, Listener, setting};
use pumzi_web::records::profile::HOSTED_FAULT;
use pumzi_web::ui::{Button, Look, Notice, Tone, afresh, composed, set_if_changed};
use pumzi_web::{language, t};

/// A number to so many decimals, in the user's digits.
pub fn decimal(value: f64, places: usize) -> String {
    // Formatting alone would round halves to the even digit, and so differ from a spreadsheet.
    let scale = 10_f64.powi(places as i32);
    let text = format!("{:.places$}", (value * scale).round() / scale);
    let is_zero = !text.contains(|digit| ('1'..='9').contains(&digit));
    language::digits(text.replace('-', if is_zero { "" } else { "−" }))
}

/// A share from 0 to 1 as a whole percentage.
pub fn percent(share: f64) -> String {
    t::supervisor::percent(decimal(100.0 * share, 0))
}

/// "25% (1 of 4)", or a dash where there is nothing to take a share of.
pub fn share(part: usize, whole: usize) -> String {
    if whole == 0 {
        return "–".into();
    }
    t::supervisor::share(percent(part as f64 / whole as f64), part, whole)
}

/// One line of a `<dl class="facts">`.
pub fn fact(name: impl Into<String>, value: impl Into<String>) -> AnyView {
    view! { <div><dt>{name.into()}</dt><dd>{value.into()}</dd></div> }.into_any()
}

/// A notice that informs.
pub fn info(text: impl Into<String>) -> AnyView {
    view! { <Notice text=text.into() /> }.into_any()
}

/// A notice of something to see to.
pub fn caution(text: String) -> AnyView {
    view! { <Notice text tone=Tone::Warning /> }.into_any()
}

/// A notice of what went wrong.
pub fn failure(text: impl Into<String>) -> AnyView {
    view! { <Notice text=text.into() tone=Tone::Danger /> }.into_any()
}

/// Says that something is under way.
pub fn working() -> AnyView {
    view! { <p class="muted" role="status">{t::supervisor::working()}</p> }.into_any()
}

/// A titled card.
pub fn section(title: &'static str, about: impl Into<String>, content: AnyView) -> AnyView {
    view! { <section class="card stack"><h2>{title}</h2><p class="muted">{about.into()}</p>{content}</section> }.into_any()
}

/// A menu whose first choice is "all", which it reports as `None`.
pub fn choice<T: Copy + 'static>(
    label: &'static str,
    options: Vec<(T, String)>,
    on_change: impl Fn(Option<T>) + 'static,
) -> AnyView {
    let (values, names): (Vec<T>, Vec<String>) = options.into_iter().unzip();
    menu(label, names, Box::new(move |index| on_change(values.get(index).copied())))
}

fn menu(label: &'static str, names: Vec<String>, on_change: Box<dyn Fn(usize)>) -> AnyView {
    let option = |(index, name): (usize, String)| view! { <option value=index.to_string()>{name}</option> };
    view! {
        <label>
            {label}
            <select on:change=move |event| on_change(event_target_value(&event).parse().unwrap_or(usize::MAX))>
                <option value="">{t::supervisor::all()}</option>
                {names.into_iter().enumerate().map(option).collect_view()}
            </select>
        </label>
    }
    .into_any()
}

/// A field for a code, such as a worker's.
pub fn code_field(label: &'static str, text: RwSignal<String>) -> AnyView {
    let on_input = move |event| text.set(composed(&event_target_value(&event)));
    view! {
        <label>
            {label}
            <input type="text" dir="auto" autocomplete="off" spellcheck="false" maxlength=Code::MAX_CHARS.to_string() value=text.get_untracked() on:input=on_input />
        </label>
    }
    .into_any()
}

/// Says that the host's latest programme file was refused, for as long as that is so.
pub fn hosted_fault() -> AnyView {
    let fault = RwSignal::new(setting::get(HOSTED_FAULT));
    device::hold(Listener::new(&window(), "storage", move |_| {
        set_if_changed(fault, setting::get(HOSTED_FAULT))
    }));
    afresh(move || fault.get().map(|fault| refused_file(t::programme::hosted_refused(), fault)).into_any())
}

/// A file's fault, which is told in English.
pub fn refused_file(what: &'static str, fault: String) -> AnyView {
    view! { <div class="notice danger" role="alert"><p>{what}" "<bdi lang="en">{fault}</bdi></p></div> }
        .into_any()
}

/// A tick box.
pub fn tick_box(label: &'static str, state: RwSignal<bool>, on_change: impl Fn(bool) + 'static) -> AnyView {
    let changed = move |event| {
        let is_on = event_target_checked(&event);
        state.set(is_on);
        on_change(is_on);
    };
    view! { <label><input type="checkbox" prop:checked=move || state.get() on:change=changed />{label}</label> }.into_any()
}

/// Asks before deleting. The question opens in the half of the screen that was not touched, so a second touch deletes
/// nothing, however late it comes.
pub fn ask_to_delete(question: String, on_cancel: Callback<()>, on_delete: Callback<()>) -> AnyView {
    let dialog = NodeRef::<leptos::html::Dialog>::new();
    Effect::new(move || _ = dialog.get().map(|dialog| dialog.show_modal()));
    view! {
        <dialog class="stack" aria-label=t::supervisor::delete() node_ref=dialog on:close=move |_| _ = on_cancel.try_run(())>
            {failure(question)}
            <div class="row">
                <Button label=t::common::cancel() icon="no" on_press=on_cancel />
                <Button label=t::supervisor::delete() icon="bin" look=Look::Danger on_press=on_delete />
            </div>
        </dialog>
    }
    .into_any()
}
