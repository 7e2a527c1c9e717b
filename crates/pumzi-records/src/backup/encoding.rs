//! Knows a backup that an editor has saved again in another encoding, and so with its people's codes spoiled.

/// The characters that Windows-1252 has for the bytes from 0x80 to 0x9f.
const WINDOWS_SIGNS: &str = "€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ";
/// Where a record holds what a user typed.
const TYPED_FIELDS: [&str; 2] = ["\"code\":\"", "\"site\":\""];

/// Writes a line so that question marks that a user typed are never taken for lost letters.
pub fn protect(line: String) -> String {
    if typed_texts(&line).any(|typed| typed.contains('?')) { line.replace('?', "\\u003f") } else { line }
}

/// What users typed, where it holds question marks that may stand for lost letters. A code page puts one for each
/// letter that it lacks, so a file that still has a letter outside ASCII has lost none in this way.
pub fn question_marks(file: &[u8]) -> impl Iterator<Item = &str> {
    let text = str::from_utf8(file).ok().filter(|text| text.is_ascii());
    typed_texts(text.unwrap_or_default()).filter(|typed| typed.contains('?'))
}

/// Whether the letters outside ASCII have been changed. One damaged byte is not that: it stays in its line.
pub fn is_spoiled(file: &[u8]) -> bool {
    let whole_bytes: usize =
        file.utf8_chunks().map(|chunk| chunk.valid().bytes().filter(|byte| !byte.is_ascii()).count()).sum();
    let broken_bytes: usize = file.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    // A code page has other bytes for the letters that it knows, and a question mark for each of the rest.
    let has_other_bytes = broken_bytes > whole_bytes && is_broken_in_typed_text(file);
    has_other_bytes || (whole_bytes > 0 && str::from_utf8(file).is_ok_and(is_encoded_twice))
}

/// A word of another script becomes nothing but question marks. Those that follow a word were typed.
pub fn has_lost_word(file: &[u8]) -> bool {
    let mut words = question_marks(file)
        .flat_map(|typed| typed.split(|letter: char| letter != '?' && !letter.is_ascii_alphabetic()));
    words.any(|word| word.len() > 1 && word.bytes().all(|byte| byte == b'?'))
}

fn typed_texts(text: &str) -> impl Iterator<Item = &str> {
    TYPED_FIELDS.into_iter().flat_map(|field| text.split(field).skip(1)).filter_map(|rest| {
        let mut is_escaped = false;
        rest.split(|letter| {
            let ends = letter == '"' && !is_escaped;
            is_escaped = letter == '\\' && !is_escaped;
            ends
        })
        .next()
    })
}

fn is_broken_in_typed_text(file: &[u8]) -> bool {
    file.utf8_chunks().filter(|chunk| !chunk.invalid().is_empty()).any(|chunk| {
        let in_field =
            |field| chunk.valid().rsplit_once(field).is_some_and(|(_, typed)| !typed.contains('"'));
        TYPED_FIELDS.into_iter().any(in_field)
    })
}

/// UTF-8 that was opened as a code page and saved as UTF-8 has `Ã©` for `é`, and so on for every such letter.
fn is_encoded_twice(text: &str) -> bool {
    let byte = |letter: char| u8::try_from(letter).ok().or(WINDOWS_SIGNS.contains(letter).then_some(0x90));
    let runs = text.trim_start_matches('\u{feff}').split(|letter: char| letter.is_ascii());
    let mut runs = runs.filter(|run| !run.is_empty()).peekable();
    runs.peek().is_some()
        && runs.all(|run| {
            run.chars()
                .map(byte)
                .collect::<Option<Vec<u8>>>()
                .is_some_and(|bytes| str::from_utf8(&bytes).is_ok())
        })
}
