//! Writing a zip whose files are stored as they are.
//!
//! The `zip` crate reads every zip, and checks these in the tests. Its writer would bring two compressors into the first
//! download of every phone, since the pages that open workbooks switch them on for all.

/// Version 2.0 of the format, names in UTF-8, no compression, and dated 1 January 1980.
const STORED: [u16; 5] = [20, 1 << 11, 0, 0, 0x21];

/// A zip of under 4 GB and 65,536 files.
#[derive(Default)]
pub(super) struct Archive {
    files: Vec<u8>,
    directory: Vec<u8>,
    pub count: u16,
}

impl Archive {
    pub fn add(&mut self, name: &str, text: &str) {
        let (size, offset) = (text.len() as u32, self.files.len() as u32);
        // What a file's own header and its line in the directory both say.
        let mut facts = STORED.map(u16::to_le_bytes).concat();
        facts.extend([crc32fast::hash(text.as_bytes()), size, size].map(u32::to_le_bytes).as_flattened());
        facts.extend([name.len() as u16, 0].map(u16::to_le_bytes).as_flattened());
        self.files.extend([b"PK\x03\x04", &*facts, name.as_bytes(), text.as_bytes()].concat());
        self.directory.extend(
            [b"PK\x01\x02\x14\0", &*facts, &[0; 10], &offset.to_le_bytes(), name.as_bytes()].concat(),
        );
        self.count += 1;
    }

    pub fn bytes(&self) -> usize {
        self.files.len()
    }

    pub fn finish(mut self) -> Vec<u8> {
        let counts = [self.count; 2].map(u16::to_le_bytes);
        let place = [self.directory.len() as u32, self.files.len() as u32].map(u32::to_le_bytes);
        let end =
            [&*self.directory, b"PK\x05\x06\0\0\0\0", counts.as_flattened(), place.as_flattened(), &[0; 2]];
        self.files.extend(end.concat());
        self.files
    }
}
