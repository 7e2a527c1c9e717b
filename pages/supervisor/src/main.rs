//! The supervisor's page. What it shows and writes is worked out in `pumzi-programme` and `pumzi-records`.

mod agreement;
mod backup;
mod exam;
mod export;
mod filter;
mod gathered;
mod history;
mod menu;
mod month;
mod navigation;
mod practice;
mod sending;
mod settings;
mod team;

use pumzi_supervising::{files, parts, shelf};

fn main() {
    pumzi_web::mount_page(|| {
        filter::provide();
        navigation::screens(menu::named)
    });
}
