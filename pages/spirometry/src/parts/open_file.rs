//! "Open a recording": each chosen file of flow becomes a blow.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_files::{GuessedTime, Reader};
use pumzi_spiro::{Blow, Calibration, Room, read_flow};
use pumzi_web::ui::{FileButton, Look};
use pumzi_web::{opening, t};
use web_sys::File;

use crate::session::Session;
use crate::sitting::Miss;

/// Ten minutes at 500 rows a second, with 60 characters in each.
const LARGEST_BYTES: f64 = 20e6;

pub fn open_file(session: Session) -> AnyView {
    let on_files = move |files: Vec<File>| {
        spawn_local(async move {
            for file in files {
                let Some(room) = session.read(|sitting| sitting.test.room) else { return };
                let (blow, guess) = match measure(&file, room).await {
                    Ok((blow, guess)) => (Ok(blow), guess),
                    Err(miss) => (Err(miss), None),
                };
                if guess.is_some() {
                    session.guessed_time.set(guess);
                }
                if let Some(sitting) = &mut *session.sitting.write() {
                    sitting.record.from_file |= blow.is_ok();
                }
                session.add(blow);
                if session.miss.with_untracked(Option::is_some) {
                    return;
                }
            }
        });
    };
    view! { <FileButton label=t::recording::open() look=Look::Quiet multiple=true on_files /> }.into_any()
}

async fn measure(file: &File, room: Room) -> Result<(Blow, Option<GuessedTime>), Miss> {
    if file.size() > LARGEST_BYTES {
        return Err(Miss::Unreadable(file.name()));
    }
    let bytes = opening::bytes(file).await.ok_or_else(|| Miss::Unreadable(file.name()))?;
    let read = Reader::default().workbooks().table(&bytes, read_flow);
    let (samples, guess) = read.map_err(|error| Miss::Unreadable(format!("{}: {error}", file.name())))?;
    Ok((Blow::measure(&samples, &Calibration::FLOW, Some(room)).map_err(Miss::Refused)?, guess))
}
