//! Unpacks the tables in a zip, within the size limit.

use std::io::{self, Cursor, Read, Write};

use zip::ZipArchive;

use crate::{Cause, Error, MAX_FILE_BYTES};

pub fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

/// Whether this is an xlsx file.
pub fn is_workbook(bytes: &[u8]) -> bool {
    is_zip(bytes) && Zip::open(bytes).is_ok_and(|zip| zip.has("xl/workbook.xml"))
}

/// The path and content of each entry that is `wanted`. A zip inside the zip is not opened.
pub fn unpack(bytes: &[u8], wanted: fn(&str) -> bool) -> Result<Vec<(String, Vec<u8>)>, Error> {
    let mut zip = Zip::open(bytes)?;
    // Excel's and OpenDocument's files are zips too.
    if ["xl/workbook.xml", "xl/workbook.bin", "content.xml"].iter().any(|path| zip.has(path)) {
        return Err(Cause::Spreadsheet.into());
    }
    let mut files = Vec::new();
    for entry in zip.entries(wanted)? {
        let mut content = Vec::with_capacity(entry.size as usize);
        zip.copy(&entry, &mut content)?;
        files.push((entry.path, content));
    }
    Ok(files)
}

pub struct Zip<'a>(ZipArchive<Cursor<&'a [u8]>>);

pub struct Entry {
    index: usize,
    pub path: String,
    /// As stated. Entries may share their packed bytes, so it is no less than those.
    pub size: u64,
}

impl<'a> Zip<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Cause> {
        ZipArchive::new(Cursor::new(bytes)).map(Self).or(Err(Cause::BadZip))
    }

    fn has(&self, path: &str) -> bool {
        self.0.index_for_name(path).is_some()
    }

    /// Those that are `wanted`, if together they are within the limit.
    pub fn entries(&mut self, wanted: fn(&str) -> bool) -> Result<Vec<Entry>, Cause> {
        let mut entries = Vec::new();
        for index in 0..self.0.len() {
            let entry = self.0.by_index_raw(index).or(Err(Cause::BadZip))?;
            let path = entry.name().or(Err(Cause::BadZip))?.into_owned();
            let size = entry.size().max(entry.compressed_size());
            entries.extend(wanted(&path).then_some(Entry { index, path, size }));
        }
        let size = entries.iter().map(|entry| entry.size).fold(0, u64::saturating_add);
        if size > MAX_FILE_BYTES as u64 { Err(Cause::TooLarge) } else { Ok(entries) }
    }

    /// Unpacks an entry, and holds it to its checksum and its stated size.
    pub fn copy(&mut self, entry: &Entry, to: &mut impl Write) -> Result<(), Cause> {
        let content = self.0.by_index(entry.index).or(Err(Cause::BadZip))?;
        let stated = content.size();
        let copied = io::copy(&mut content.take(stated + 1), to);
        copied.is_ok_and(|size| size == stated).then_some(()).ok_or(Cause::BadZip)
    }
}
