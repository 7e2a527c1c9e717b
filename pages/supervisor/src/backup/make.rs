//! Making a backup's files.

use std::collections::{BTreeMap, HashSet};

use pumzi_records::Entry;
use pumzi_records::backup::{Header, Part, Writer};
use pumzi_web::device::share;
use pumzi_web::{records, store, t};
use web_sys::Blob;

use crate::files::{Made, not_made, phone};
use crate::shelf::{Batches, trouble};

/// Copies the stored text as it is, so that even what this release cannot read is kept.
pub async fn back_up() -> Result<Made, String> {
    let attached: HashSet<String> = store::attached().await.map_err(trouble)?.into_iter().collect();
    let (mut parts, mut batches, mut writer) = (Vec::new(), Batches::default(), Writer::default());
    let hand_over =
        |part: Part| Ok::<_, String>((part.records, share::blob(part.lines.as_bytes()).map_err(not_made)?));
    while let Some(records) = batches.next().await.map_err(trouble)? {
        for record in records {
            let entry = if attached.is_empty() { None } else { Entry::read(&record.text).ok() };
            let mut attachments = BTreeMap::new();
            for id in entry.as_ref().map_or(vec![&*record.id], |entry| entry.keys().collect()) {
                if attached.contains(id)
                    && let Some(attachment) = store::attachment(id).await.map_err(trouble)?
                {
                    attachments.insert(id.to_owned(), attachment);
                }
            }
            parts.extend(writer.add(&record.text, attachments).map(hand_over).transpose()?);
        }
    }
    parts.extend(writer.finish().map(hand_over).transpose()?);
    files(parts)
}

/// `parts` has each one's number of records, and its lines.
fn files(parts: Vec<(usize, Blob)>) -> Result<Made, String> {
    let name = [&records::now().local().replace(':', "").replace(' ', "-"), "-", &phone()].concat();
    let count = parts.len() as u16;
    let mut made = Made { warning: (count > 1).then(|| t::supervisor::parts(count)), ..Made::default() };
    for (part, (records, lines)) in (1..).zip(parts) {
        let header = share::blob(Header::line(&name, records, part, count).as_bytes()).map_err(not_made)?;
        let of = if count > 1 { format!("-part-{part}-of-{count}") } else { String::new() };
        let file = share::file(&format!("pumzi-backup-{name}{of}.txt"), "text/plain", &[header, lines]);
        made.files.push(file.map_err(not_made)?);
    }
    Ok(made)
}
