//! The marks that this browser keeps. Each reviewer's are apart, under a fingerprint of the recording.

use js_sys::Array;
use pumzi_study::marks::Marking;
use pumzi_study::panel::Draft;
use pumzi_supervising::drafts;
use pumzi_web::opening::bytes;
use web_sys::{Blob, File};

/// So much of a file's start, middle and end goes into its fingerprint.
const SAMPLE_BYTES: f64 = 2048.0;

/// Tells a recording from any other, even of its name and size, wherever it is copied to. `None` if it cannot be read.
pub async fn fingerprint(file: &File, block: usize) -> Option<String> {
    let sample = |share: f64| {
        let from = (share * (file.size() - SAMPLE_BYTES)).max(0.0).floor();
        file.slice_with_f64_and_f64(from, from + SAMPLE_BYTES).ok()
    };
    let samples: Array = [0.0, 0.5, 1.0].into_iter().map(sample).collect::<Option<_>>()?;
    let content = bytes(&Blob::new_with_blob_sequence(&samples).ok()?).await?;
    let hash = crc32fast::hash(&[file.name().as_bytes(), &content].concat());
    Some(format!("{}-{hash:08x}-{block}", file.size()))
}

/// Every reviewer's marks on every recording.
pub fn all() -> Vec<Draft> {
    drafts::keys().iter().filter_map(|key| draft(key)).collect()
}

pub fn draft(key: &str) -> Option<Draft> {
    serde_json::from_str(&drafts::get(key)?).ok()
}

/// Marks from before reviewers had names.
pub fn unnamed(key: &str) -> Option<Marking> {
    serde_json::from_str(&drafts::get(key)?).ok()
}

/// Says whether the browser allowed it.
pub fn keep(key: &str, draft: &Draft) -> bool {
    if draft.marking.is_empty() && !draft.is_finished {
        drafts::forget(key);
        return true;
    }
    serde_json::to_string(draft).is_ok_and(|text| drafts::set(key, &text))
}
