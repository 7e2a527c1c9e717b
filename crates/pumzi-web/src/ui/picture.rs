//! Pictures and icons, by their names in `public/pictures/`.

use leptos::prelude::*;

use crate::site;

/// A drawing. It always stands beside words that say the same, so screen readers pass over it.
#[component]
pub fn Picture(
    /// The file's name, less `.svg`.
    #[prop(into)]
    name: String,
) -> AnyView {
    let address = site::picture(&name);
    view! { <img class="picture" data-picture=name src=address alt="" draggable="false" /> }.into_any()
}

/// A small sign in the colour of the text around it.
#[component]
pub fn Icon(
    /// The file's name, less `icon-` and `.svg`.
    name: &'static str,
) -> AnyView {
    let image = ["url(\"", &site::picture(&["icon-", name].concat()), "\")"].concat();
    // Chrome before 120 knows only the prefixed name, and every later browser still accepts it.
    view! { <span class="icon" data-icon=name style=("-webkit-mask-image", image)></span> }.into_any()
}
