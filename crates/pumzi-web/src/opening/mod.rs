//! Opening a recording's files, and asking whatever they leave open. Only the pages that open files carry this.

pub mod unreadable;

use js_sys::Uint8Array;
use leptos::prelude::*;
use pumzi_files::{
    Cause, Error, File, HEAD_BYTES, MAX_FILE_BYTES, Opened, Question, Reader, SAMPLE_RATES, TimeOffer,
    TimeUnit,
};
use wasm_bindgen_futures::JsFuture;

use crate::ui::{Button, Look};
use crate::{language, t};

/// As many blocks as a menu lists. The command reaches any.
const MOST_BLOCKS: usize = 1_000;
/// A record is read in pieces of this size.
const PIECE_BYTES: usize = 4_000_000;

/// Chosen files, and what the user has said about them.
#[derive(Clone, Copy)]
pub struct Opening {
    reader: StoredValue<Reader>,
    chosen: StoredValue<Vec<web_sys::File>, LocalStorage>,
    /// Their names and contents. Of an EDF or WFDB record, only the start of each.
    files: StoredValue<Vec<(String, Vec<u8>)>>,
    answers: StoredValue<Answers>,
}

#[derive(Clone, Default)]
struct Answers {
    column: Option<String>,
    sample_hz: Option<f64>,
    time_unit: Option<TimeUnit>,
    block: Option<usize>,
}

impl Opening {
    /// Starts with no files.
    pub fn new(reader: Reader) -> Self {
        Self {
            reader: StoredValue::new(reader),
            chosen: StoredValue::new_local(Vec::new()),
            files: StoredValue::default(),
            answers: StoredValue::default(),
        }
    }

    /// Reads these files in place of the last, whose answers it forgets.
    pub async fn load(self, chosen: &[web_sys::File]) -> Result<(), Error> {
        self.answers.try_set_value(Answers::default());
        self.chosen.try_set_value(chosen.to_vec());
        self.load_up_to(HEAD_BYTES, chosen).await?;
        if !matches!(self.read(Reader::gathering)?, Ok(None)) {
            return Ok(());
        }
        if chosen.iter().map(|file| file.size()).sum::<f64>() > MAX_FILE_BYTES as f64 {
            return Err(Cause::TooLarge.into());
        }
        self.load_up_to(MAX_FILE_BYTES, chosen).await
    }

    async fn load_up_to(self, most: usize, chosen: &[web_sys::File]) -> Result<(), Error> {
        self.files.try_set_value(Vec::new());
        let mut files = Vec::new();
        for file in chosen {
            files.push((file.name(), piece(file, 0.0, most).await?));
        }
        // The screen may have been left meanwhile, or other files chosen.
        let is_current = self.chosen.try_with_value(|now| now == chosen) == Some(true);
        is_current.then(|| self.files.set_value(files)).ok_or(Cause::Unavailable.into())
    }

    /// The recording, read with the answers so far.
    pub async fn open(self) -> Result<Opened, Error> {
        let Some(mut gathering) = self.read(Reader::gathering)?? else { return self.read(Reader::open)? };
        let chosen = self.chosen.get_value();
        let file = &chosen[gathering.find(chosen.iter().map(|file| (file.name(), file.size() as u64)))?];
        for from in (0..file.size() as u64).step_by(PIECE_BYTES) {
            gathering.push(&piece(file, from as f64, PIECE_BYTES).await?)?;
        }
        gathering.finish()
    }

    /// Hands `read` the files, and a reader that has the answers so far.
    pub fn read<T>(self, read: impl FnOnce(&Reader, &[File]) -> T) -> Result<T, Error> {
        let Answers { column, sample_hz, time_unit, block } =
            self.answers.try_get_value().ok_or(Cause::Unavailable)?;
        let reader = column.iter().fold(self.reader.get_value(), |reader, name| reader.column(name));
        let reader = sample_hz.into_iter().fold(reader, Reader::sample_rate);
        let reader =
            block.into_iter().fold(time_unit.into_iter().fold(reader, Reader::time_unit), Reader::block);
        Ok(read(
            &reader,
            &self.files.read_value().iter().map(|(name, bytes)| File { name, bytes }).collect::<Vec<_>>(),
        ))
    }

    /// The block that is read, counted from 1.
    pub fn block(self) -> usize {
        self.answers.try_get_value().and_then(|answers| answers.block).unwrap_or(1)
    }

    /// What was left out in reading it, with a way to choose otherwise. `None` if nothing was.
    pub fn caveats(self, opened: &Opened, on_answer: Callback<()>) -> Option<AnyView> {
        let blocks = (opened.blocks() > 1).then(|| self.block_menu(opened.blocks(), on_answer));
        let note = |note: &String| view! { <p class="muted" lang="en" dir="ltr">{note.clone()}</p> };
        let notes = opened.notes().iter().map(note).collect_view();
        (!opened.notes().is_empty()).then(|| (blocks, notes).into_any())
    }

    /// The sample rate that the user gave.
    pub fn sample_hz(self) -> Option<f64> {
        self.answers.try_get_value()?.sample_hz
    }

    /// Asks what this error leaves open, or else says why the file cannot be read.
    pub fn trouble(self, error: &Error, on_answer: Callback<()>) -> AnyView {
        let is_contradicted = matches!(error.cause, Cause::OtherSampleRate(_));
        let (title, form) = match error.cause.question().or(is_contradicted.then_some(Question::SampleRate)) {
            Some(Question::Column) => (t::recording::which_column(), self.columns(on_answer)),
            Some(Question::SampleRate) => (
                t::recording::which_rate(),
                (self.units(error, on_answer), self.rate_form(on_answer)).into_any(),
            ),
            None => return unreadable::error(error),
        };
        view! { <section class="card stack" role="alert" data-testid="question"><h2>{title}</h2>{form}{unreadable::details(error)}</section> }
            .into_any()
    }

    /// A button for each column or channel that could be counted.
    pub fn columns(self, on_answer: Callback<()>) -> AnyView {
        let button = |name: String| {
            let label = name.clone();
            let on_press = move || {
                self.answers.write_value().column = Some(name.clone());
                on_answer.run(());
            };
            view! { <Button label on_press /> }
        };
        let names = self.read(Reader::channels).unwrap_or_default();
        view! { <div class="row">{names.into_iter().map(button).collect_view()}</div> }.into_any()
    }

    /// A button for each unit that its times may have, the likeliest first.
    fn units(self, error: &Error, on_answer: Callback<()>) -> Vec<AnyView> {
        let Cause::AmbiguousTime { offers, .. } = &error.cause else { return Vec::new() };
        let button = |(place, &TimeOffer { unit, sample_hz }): (usize, &TimeOffer)| {
            let label = t::recording::unit_offer(unit, (10.0 * sample_hz).round() / 10.0);
            let on_press = move || {
                self.answers.write_value().time_unit = Some(unit);
                on_answer.run(());
            };
            let look = if place == 0 { Look::Primary } else { Look::Plain };
            view! { <Button label look on_press /> }.into_any()
        };
        offers.iter().enumerate().map(button).collect()
    }

    fn block_menu(self, blocks: usize, on_answer: Callback<()>) -> AnyView {
        let option = |number: usize| view! { <option value=number.to_string() selected=number == self.block()>{language::digits(number)}</option> };
        let on_change = move |event| {
            self.answers.write_value().block = event_target_value(&event).parse().ok();
            on_answer.run(());
        };
        let options = (1..=blocks.min(MOST_BLOCKS)).map(option).collect_view();
        view! { <label>{t::recording::which_block()}<select on:change=on_change>{options}</select></label> }
            .into_any()
    }

    fn rate_form(self, on_answer: Callback<()>) -> AnyView {
        let typed = RwSignal::new(None);
        let answer = move || {
            if let Some(hz) = typed.get_untracked() {
                self.answers.write_value().sample_hz = Some(hz);
                on_answer.run(());
            }
        };
        let on_input = move |event| {
            typed.set(event_target_value(&event).parse().ok().filter(|hz| SAMPLE_RATES.contains(hz)))
        };
        view! {
            <label>
                {t::recording::sample_rate()}
                <input type="number" inputmode="decimal" min="1" step="any" on:input=on_input
                    on:keydown=move |event| if event.key() == "Enter" { answer() } />
            </label>
            <Button label=t::common::next() disabled=Signal::derive(move || typed.get().is_none()) on_press=answer />
        }
        .into_any()
    }
}

async fn piece(file: &web_sys::File, from: f64, length: usize) -> Result<Vec<u8>, Cause> {
    let slice = file.slice_with_f64_and_f64(from, from + length as f64).or(Err(Cause::Unavailable))?;
    bytes(&slice).await.ok_or(Cause::Unavailable)
}

/// The content of a file, or of a slice of one.
pub async fn bytes(file: &web_sys::Blob) -> Option<Vec<u8>> {
    Some(Uint8Array::new(&JsFuture::from(file.array_buffer()).await.ok()?).to_vec())
}
