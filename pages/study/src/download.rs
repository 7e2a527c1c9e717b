//! A button that saves a file among the browser's downloads.

use leptos::prelude::*;
use pumzi_supervising::parts::failure;
use pumzi_web::device::share;
use pumzi_web::t;
use pumzi_web::ui::Button;

/// `make` gives the content of the file with this name.
pub fn button(
    label: String,
    name: String,
    make: impl Fn() -> Option<Vec<u8>> + Send + Sync + 'static,
) -> AnyView {
    let has_failed = RwSignal::new(false);
    let save = move || {
        // Told that a file is text, Android adds `.txt` to its name.
        let file = share::file(&name, "application/octet-stream", &[share::blob(&make()?).ok()?]).ok()?;
        share::download(&file).ok()
    };
    view! {
        <Button label icon="download" on_press=move || has_failed.set(save().is_none()) />
        {move || has_failed.get().then(|| failure(t::supervisor::no_file()))}
    }
    .into_any()
}
