//! Pictures and icons, by their names in `public/pictures/`. They are drawn within the page: as images, each would be
//! a document of its own, which slows every new screen.

use leptos::prelude::*;

use crate::site;

/// A drawing. It always stands beside words that say the same, so screen readers pass over it.
#[component]
pub fn Picture(
    /// The file's name, less `.svg`.
    #[prop(into)]
    name: String,
) -> AnyView {
    let drawing = site::drawing(&name);
    view! { <svg class="picture" data-picture=name viewBox="0 0 1 1" aria-hidden="true" inner_html=drawing></svg> }.into_any()
}

/// A small sign in the colour of the text around it.
#[component]
pub fn Icon(
    /// The file's name, less `icon-` and `.svg`.
    name: &'static str,
) -> AnyView {
    let drawing = site::drawing(&["icon-", name].concat());
    view! { <svg class="icon" data-icon=name viewBox="0 0 1 1" aria-hidden="true" inner_html=drawing></svg> }
        .into_any()
}
