//! What Pumzi's pages share. Each module uses only those above it in this list:
//!
//! | Module | Job |
//! | --- | --- |
//! | [`site`] | Where the pages and pictures are |
//! | [`device`] | One wrapper for each browser resource |
//! | [`store`] | The phone's records |
//! | [`language`], [`t`], [`words`] | Words and digits |
//! | [`detector`] | The worker that counts |
//! | [`ui`] | Components |
//! | [`voice`] | Saying things aloud |
//! | [`router`] | The browser's history |
//! | [`records`], [`offline`], [`sensor`] | The calendar, the cache and plug-in sensors, as the pages meet them |
//! | [`opening`] | Opening recordings |
//! | [`flow`] | Runs a round of visits: events in, effects out |
//! | [`screens`] | The screens of a visit that do not depend on a sensor |

pub mod detector;
pub mod device;
pub mod flow;
pub mod language;
pub mod offline;
pub mod opening;
pub mod records;
pub mod router;
pub mod screens;
pub mod sensor;
pub mod site;
pub mod store;
pub mod ui;
pub mod voice;
pub mod words;

/// Every string on a screen, in the current language. `build.rs` makes these from `locales/`.
pub mod t {
    include!(concat!(env!("OUT_DIR"), "/text.rs"));
}

use leptos::prelude::*;

/// Starts a page by adding its view to the body.
pub fn mount_page<V: IntoView + 'static>(page: impl FnOnce() -> V + 'static) {
    #[cfg(debug_assertions)]
    std::panic::set_hook(Box::new(|panic| leptos::logging::error!("{panic}")));
    leptos::mount::mount_to_body(page);
}
