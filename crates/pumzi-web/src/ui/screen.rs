//! The frame of every screen: the way back and the title, the content, and the way on under the thumb.

use leptos::either::Either;
use leptos::html::H1;
use leptos::prelude::*;

use super::IconButton;
use crate::{device, t};

/// A whole screen. On appearing it takes the focus, so that a screen reader announces it.
#[component]
pub fn Screen(
    /// Its heading.
    #[prop(into)]
    title: String,
    /// Shows a back button that does this.
    #[prop(optional, into)]
    back: Option<Callback<()>>,
    /// What stands before the heading, in the row of the back button.
    #[prop(optional_no_strip)]
    lead: Option<AnyView>,
    /// What stands at the far end of the heading's row.
    #[prop(optional, into)]
    tools: Option<ViewFnOnce>,
    /// The buttons that stay at the bottom.
    #[prop(optional, into)]
    footer: Option<ViewFnOnce>,
    /// Lets tables and plots use a large display.
    #[prop(optional)]
    wide: bool,
    /// More classes.
    #[prop(optional, into)]
    class: String,
    /// The content.
    children: Children,
) -> AnyView {
    document().set_title(&[&title, " · Pumzi"].concat());
    // Scrolling, and losing the focus, have the page laid out. That costs nothing before it has changed.
    if let Some(last) = document().active_element().filter(|focused| focused.tag_name() == "H1") {
        device::call(&last, "blur", &wasm_bindgen::JsValue::UNDEFINED);
    }
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let heading = NodeRef::<H1>::new();
    Effect::new(move || {
        if let Some(heading) = heading.get() {
            // The focus needs the screen laid out, which takes as long as building it did.
            device::soon(move || {
                if document().active_element() == document().body().map(Into::into) {
                    _ = heading.focus();
                }
            });
        }
    });
    // Content above a footer scrolls by itself, and a keyboard can scroll only what it can reach.
    let (content_class, tab_stop) =
        if footer.is_some() { ("content above-footer", Some("0")) } else { ("content", None) };
    view! {
        <main class=[if wide { "screen wide " } else { "screen " }, &class].concat()>
            <header>
                {back.map(|on_press| view! { <IconButton label=t::common::back() icon="back" on_press /> })}
                {lead}
                <h1 tabindex="-1" node_ref=heading>{title}</h1>
                {tools.map(ViewFnOnce::run)}
            </header>
            <div class=content_class tabindex=tab_stop>{children()}</div>
            {footer.map(|footer| view! { <footer>{footer.run()}</footer> }.into_any())}
        </main>
    }
    .into_any()
}

/// Shows what `draw` returns, and draws it from nothing whenever a signal that it read changes.
///
/// Leptos would otherwise patch one screen into the next, and a finger still resting on a button would
/// find another button under it.
pub fn afresh(draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    fn alternate(draw: Box<dyn Fn() -> AnyView + Send>) -> AnyView {
        let mut is_left = false;
        (move || {
            is_left = !is_left;
            if is_left { Either::Left(draw()) } else { Either::Right(draw()) }
        })
        .into_any()
    }
    alternate(Box::new(draw))
}

/// Draws what lies out of sight in a task after the screen's own.
pub fn afterwards(draw: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    let is_due = RwSignal::new(false);
    device::soon(move || _ = is_due.try_set(true));
    afresh(move || if is_due.get() { untrack(&draw) } else { ().into_any() })
}
