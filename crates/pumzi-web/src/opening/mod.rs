//! Opening a recording's files, and asking whatever they leave open. Only the pages that open files carry this.

pub mod unreadable;

use js_sys::Uint8Array;
use leptos::prelude::*;
use pumzi_files::{Cause, Error, File, GuessedTime, MAX_FILE_BYTES, Opened, Question, Reader, SAMPLE_RATES};
use wasm_bindgen_futures::JsFuture;

use crate::ui::{Button, Look, Notice, Tone};
use crate::{language, t};

/// As many blocks as a menu lists. The command reaches any.
const MOST_BLOCKS: usize = 1_000;

/// Chosen files, and what the user has said about them.
#[derive(Clone, Copy)]
pub struct Opening {
    reader: StoredValue<Reader>,
    files: StoredValue<Vec<(String, Vec<u8>)>>,
    answers: StoredValue<Answers>,
}

#[derive(Clone, Default)]
struct Answers {
    column: Option<String>,
    sample_hz: Option<f64>,
    block: Option<usize>,
}

impl Opening {
    /// Starts with no files.
    pub fn new(reader: Reader) -> Self {
        Self {
            reader: StoredValue::new(reader),
            files: StoredValue::default(),
            answers: StoredValue::default(),
        }
    }

    /// Reads these files in place of the last, whose answers it forgets.
    pub async fn load(self, chosen: &[web_sys::File]) -> Result<(), Error> {
        self.files.try_set_value(Vec::new());
        self.answers.try_set_value(Answers::default());
        if chosen.iter().map(|file| file.size()).sum::<f64>() > MAX_FILE_BYTES as f64 {
            return Err(Cause::TooLarge.into());
        }
        let mut files = Vec::new();
        for file in chosen {
            files.push((file.name(), bytes(file).await.ok_or(Cause::Unavailable)?));
        }
        // The screen may have been left meanwhile.
        self.files.try_set_value(files).map_or(Ok(()), |_| Err(Cause::Unavailable.into()))
    }

    /// The recording, read with the answers so far.
    pub fn open(self) -> Result<Opened, Error> {
        self.with_files(|files| self.told_reader().open(files))
    }

    /// The block that is read, counted from 1.
    pub fn block(self) -> usize {
        self.answers.try_get_value().and_then(|answers| answers.block).unwrap_or(1)
    }

    /// What was guessed or left out in reading it, with a way to choose otherwise. `None` if nothing was.
    pub fn caveats(self, opened: &Opened, on_answer: Callback<()>) -> Option<AnyView> {
        let guess = opened.guessed_time().map(|guess| {
            view! { {guess_notice(&guess)}<details><summary>{t::recording::which_rate()}</summary><div class="stack">{self.rate_form(on_answer)}</div></details> }
        });
        let blocks = (opened.blocks() > 1).then(|| self.block_menu(opened.blocks(), on_answer));
        let note = |note: &String| view! { <p class="muted" lang="en" dir="ltr">{note.clone()}</p> };
        let notes = opened.notes().iter().map(note).collect_view();
        (guess.is_some() || !opened.notes().is_empty()).then(|| (guess, blocks, notes).into_any())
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
            Some(Question::SampleRate) => (t::recording::which_rate(), self.rate_form(on_answer)),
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
        let names = self.with_files(|files| self.told_reader().channels(files));
        view! { <div class="row">{names.into_iter().map(button).collect_view()}</div> }.into_any()
    }

    fn told_reader(self) -> Reader {
        let Answers { column, sample_hz, block } = self.answers.get_value();
        let reader = column.iter().fold(self.reader.get_value(), |reader, name| reader.column(name));
        block.into_iter().fold(sample_hz.into_iter().fold(reader, Reader::sample_rate), Reader::block)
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
            <Button label=t::common::next() look=Look::Primary disabled=Signal::derive(move || typed.get().is_none()) on_press=answer />
        }
        .into_any()
    }

    fn with_files<T>(self, read: impl FnOnce(&[File]) -> T) -> T {
        read(&self.files.read_value().iter().map(|(name, bytes)| File { name, bytes }).collect::<Vec<_>>())
    }
}

/// Says that the unit of time was guessed, and what came of it.
pub fn guess_notice(guess: &GuessedTime) -> AnyView {
    let rate = language::digits((10.0 * guess.sample_hz).round() / 10.0);
    view! { <Notice text=t::recording::guessed_time(rate) tone=Tone::Warning /> }.into_any()
}

/// The content of a file, or of a slice of one.
pub async fn bytes(file: &web_sys::Blob) -> Option<Vec<u8>> {
    Some(Uint8Array::new(&JsFuture::from(file.array_buffer()).await.ok()?).to_vec())
}
