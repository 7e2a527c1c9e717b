//! The supervisor's page. What it shows and writes is worked out in `pumzi-records` and the core.

mod agreement;
mod backup;
mod export;
mod history;
mod menu;
mod navigation;
mod practice;
mod sending;
mod settings;

use pumzi_web::supervising::{files, parts, shelf};

fn main() {
    pumzi_web::mount_page(|| navigation::screens(menu::named));
}
