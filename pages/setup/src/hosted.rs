//! Reads the host's file, which `web/boot/programme.ts` has fetched. A bad one leaves the last good one in force.

use pumzi_programme::Programme;
use pumzi_web::device::setting;
use pumzi_web::records::profile::{HOSTED_FAULT, HOSTED_PROGRAMME};

use crate::keep;

const UNREAD: &str = "pumzi-hosted-unread";
/// The text of the file that is in force.
const TAKEN: &str = "pumzi-hosted-text";

pub fn read() {
    let Some(text) = setting::get(UNREAD) else { return };
    setting::remove(UNREAD);
    match Programme::read(&text) {
        Ok(programme) if keep(HOSTED_PROGRAMME, Some(&programme.to_stored())) => {
            setting::set(TAKEN, &text);
            setting::remove(HOSTED_FAULT);
        }
        // The phone is full, and tries again at its next start.
        Ok(_) => {}
        Err(fault) => setting::set(HOSTED_FAULT, &fault.to_string()),
    }
}
