//! The spirometry page. `pumzi-spiro` decides everything; this connects it to a sensor, the screen and the store.

mod example;
mod form;
mod parts;
mod saving;
mod screens;
mod session;
mod sitting;
mod spirometer;
mod words;

use leptos::prelude::*;

use session::{Session, Step};

fn main() {
    pumzi_web::mount_page(|| {
        let session = Session::start();
        session.router.screens(move || match session.step() {
            Step::Opening => ().into_any(),
            Step::Home => screens::home(session),
            Step::Syringe { purpose, .. } => screens::syringe(session, purpose),
            Step::Person | Step::Correct(_) => screens::person(session),
            Step::Room(_) | Step::CorrectRoom(_) => screens::room(session),
            Step::Blows => screens::blows(session),
            Step::Coach => screens::coach(session),
            Step::Report { .. } => screens::report(session),
        })
    });
}
