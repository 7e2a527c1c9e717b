//! Things to touch.

use leptos::prelude::*;

use super::{Icon, Picture};

/// How much a button stands out. A screen has one `Primary` at most: the way on.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Look {
    /// Filled.
    Primary,
    /// Outlined.
    #[default]
    Plain,
    /// Filled in the colour of danger.
    Danger,
    /// Words alone.
    Quiet,
}

impl Look {
    pub(super) fn class(self) -> &'static str {
        match self {
            Self::Primary => "button primary",
            Self::Plain => "button",
            Self::Danger => "button danger",
            Self::Quiet => "button quiet",
        }
    }
}

/// A button with words, and usually an icon for those who cannot read them.
#[component]
pub fn Button(
    /// Its words.
    #[prop(into)]
    label: String,
    /// Runs inside the `click`, so it may ask for permissions.
    #[prop(into)]
    on_press: Callback<()>,
    /// The name of an [`Icon`].
    #[prop(optional)]
    icon: Option<&'static str>,
    /// The name of a [`Picture`], which makes the button a tall row.
    #[prop(optional, into)]
    picture: Option<String>,
    /// How much it stands out.
    #[prop(optional)]
    look: Look,
    /// Its `data-testid`.
    #[prop(optional)]
    hook: Option<&'static str>,
    /// Whether it is out of use.
    #[prop(optional, into)]
    disabled: Option<Signal<bool>>,
) -> AnyView {
    view! {
        <button
            type="button"
            class=look.class()
            data-testid=hook
            disabled=move || disabled.is_some_and(|disabled| disabled.get())
            on:click=move |_| on_press.run(())
        >
            {icon.map(|name| view! { <Icon name /> })}
            {picture.map(|name| view! { <Picture name /> })}
            <span>{label}</span>
        </button>
    }
    .into_any()
}

/// A link to another page, in the shape of a button.
#[component]
pub fn LinkButton(
    /// Its words.
    #[prop(into)]
    label: String,
    /// Where it leads: see [`site::page`](crate::site::page).
    #[prop(into)]
    href: String,
    /// The name of an [`Icon`].
    #[prop(optional)]
    icon: Option<&'static str>,
    /// The name of a [`Picture`], which makes the link a tall row.
    #[prop(optional)]
    picture: Option<&'static str>,
    /// How much it stands out.
    #[prop(optional)]
    look: Look,
) -> AnyView {
    view! {
        <a class=look.class() href=href>
            {icon.map(|name| view! { <Icon name /> })}
            {picture.map(|name| view! { <Picture name /> })}
            <span>{label}</span>
        </a>
    }
    .into_any()
}

/// A round button that shows only an icon.
#[component]
pub fn IconButton(
    /// What a screen reader says.
    #[prop(into)]
    label: String,
    /// The name of an [`Icon`].
    icon: &'static str,
    /// Runs inside the `click`.
    #[prop(into)]
    on_press: Callback<()>,
) -> AnyView {
    view! {
        <button type="button" class="icon-button" title=label.clone() aria-label=label on:click=move |_| on_press.run(())>
            <Icon name=icon />
        </button>
    }
    .into_any()
}

/// A choice shown as a picture. Tiles go in a `grid`.
#[component]
pub fn Tile(
    /// Its words.
    #[prop(into)]
    label: String,
    /// The name of a [`Picture`].
    #[prop(into)]
    picture: String,
    /// Runs inside the `click`.
    #[prop(into)]
    on_press: Callback<()>,
    /// Makes the tile a switch, ticked while this is true.
    #[prop(optional, into)]
    pressed: Option<Signal<bool>>,
) -> AnyView {
    let state = move || pressed.map(|pressed| if pressed.get() { "true" } else { "false" });
    view! {
        <button type="button" class="tile" aria-pressed=state on:click=move |_| on_press.run(())>
            <Picture name=picture />
            <span>{label}</span>
        </button>
    }
    .into_any()
}
