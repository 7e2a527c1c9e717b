//! Pieces that several screens share, or that are a job of their own.

mod blow_table;
mod cake;
mod field;
mod open_file;
mod plots;
mod readiness;
mod table;
mod who;

use leptos::prelude::*;
use pumzi_web::{records, t};

pub use blow_table::{blow_table, grades};
pub use cake::{CANDLES, cake};
pub use field::Field;
pub use open_file::open_file;
pub use plots::{live_plots, plots};
pub use readiness::readiness;
pub use table::{cell, table};
pub use who::who;

use crate::session::Session;

/// Says so when the test on show is not in the store: it is an example, or saving failed. It also says if the
/// date that it is saved under seems wrong.
pub fn unsaved(session: Session) -> AnyView {
    if session.read(|sitting| sitting.is_example) == Some(true) {
        return view! { <p class="example-mark">{t::spiro::example()}</p> }.into_any();
    }
    let is_clock_behind = records::now().is_behind(session.last_record.get_untracked().1);
    (move || session.not_saved.get().map(records::save_failed), is_clock_behind.then(records::clock_behind))
        .into_any()
}
