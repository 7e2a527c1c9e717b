//! "Open a recording": each chosen file of flow becomes a blow, once what it leaves open has been asked.

use leptos::html::Div;
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_files::{Cause, Error, Reader};
use pumzi_spiro::{Blow, Calibration, FileError, Refusal, Sample, read_flow};
use pumzi_web::opening::Opening;
use pumzi_web::t;
use pumzi_web::ui::{Button, FileButton, Look, afresh};
use web_sys::File;

use crate::session::Session;
use crate::sitting::{Miss, Sitting};

/// Ten minutes at 500 rows a second, with 60 characters in each.
const LARGEST_BYTES: f64 = 20e6;

#[derive(Clone)]
enum Question {
    /// Whether the files are at BTPS already.
    Corrected,
    Clock(Error),
    /// Whether breathing out is negative in them.
    Sign,
}

/// The files that are still to be read, and what has been said of them.
#[derive(Clone, Copy)]
struct Batch {
    session: Session,
    opening: Opening,
    /// The next one is last.
    files: StoredValue<Vec<File>, LocalStorage>,
    question: RwSignal<Option<Question>>,
    is_corrected: StoredValue<bool>,
    sign: StoredValue<f64>,
}

pub fn open_file(session: Session) -> AnyView {
    let batch = Batch {
        session,
        opening: Opening::new(Reader::default().workbooks()),
        files: StoredValue::new_local(Vec::new()),
        question: RwSignal::new(None),
        is_corrected: StoredValue::new(false),
        sign: StoredValue::new(1.0),
    };
    let on_files = move |files: Vec<File>| {
        batch.files.set_value(files.into_iter().rev().collect());
        batch.sign.set_value(1.0);
        batch.question.set(Some(Question::Corrected));
    };
    let asked = move |question| {
        let holder = NodeRef::<Div>::new();
        // It may lie below the edge of a small screen.
        Effect::new(move || _ = holder.get().inspect(|holder| holder.scroll_into_view_with_bool(false)));
        view! { <div class="stack" node_ref=holder>{batch.ask(question)}</div> }
    };
    view! {
        {afresh(move || batch.question.get().map(asked).into_any())}
        <FileButton label=t::recording::open() look=Look::Quiet multiple=true on_files />
    }
    .into_any()
}

impl Batch {
    fn ask(self, question: Question) -> AnyView {
        let corrected = move |is_corrected: bool| {
            move || {
                self.is_corrected.set_value(is_corrected);
                spawn_local(self.read(false));
            }
        };
        let turn = move || {
            self.sign.update_value(|sign| *sign = -*sign);
            spawn_local(self.read(true));
        };
        match question {
            Question::Corrected => view! {
                <section class="card stack" data-testid="question">
                    <h2 role="alert">{t::spiro_file::is_corrected()}</h2>
                    <p>{t::spiro_file::is_corrected_help()}</p>
                    <div class="row">
                        <Button label=t::common::no() icon="no" hook="uncorrected" on_press=corrected(false) />
                        <Button label=t::common::yes() icon="yes" hook="corrected" on_press=corrected(true) />
                    </div>
                </section>
            }
            .into_any(),
            Question::Clock(error) => self.opening.trouble(&error, Callback::new(move |()| spawn_local(self.read(true)))),
            Question::Sign => view! { <Button label=t::spiro_file::out_negative() on_press=turn /> }.into_any(),
        }
    }

    /// Reads on until a file raises a question or gives no blow. `is_loaded`: the next one has just been asked about.
    async fn read(self, mut is_loaded: bool) {
        // A second touch on an answer finds no question.
        if self.question.try_update(Option::take).flatten().is_none() {
            return;
        }
        while let Some(file) = self.files.try_with_value(|files| files.last().cloned()).flatten() {
            if file.size() > LARGEST_BYTES {
                return self.session.miss.set(Some(Miss::Unreadable(file.name())));
            }
            let samples = self.samples(&file, std::mem::take(&mut is_loaded)).await;
            if self.question.is_disposed() || self.session.read(Sitting::is_open) != Some(true) {
                return;
            }
            let added = match samples {
                Err(FileError::Table(error)) if error.cause.question().is_some() => {
                    return self.question.set(Some(Question::Clock(error)));
                }
                Err(error) => Err(Miss::Unreadable(format!("{}: {error}", file.name()))),
                Ok(samples) => self.add(samples),
            };
            self.session.miss.set(added.clone().err());
            match added {
                Ok(()) | Err(Miss::Repeated) => _ = self.files.write_value().pop(),
                Err(Miss::Refused(Refusal::WrongSign)) => return self.question.set(Some(Question::Sign)),
                Err(_) => return,
            }
        }
    }

    async fn samples(self, file: &File, is_loaded: bool) -> Result<Vec<Sample>, FileError> {
        if !is_loaded {
            self.opening.load(std::slice::from_ref(file)).await?;
        }
        self.opening.read(|reader, files| {
            read_flow(reader, files.first().ok_or(Error::from(Cause::Unavailable))?.bytes)
        })?
    }

    fn add(self, mut samples: Vec<Sample>) -> Result<(), Miss> {
        let Some(test) = self.session.read(|sitting| sitting.test.clone()).filter(|test| !test.is_full())
        else {
            return Ok(());
        };
        let (sign, is_corrected) = (self.sign.get_value(), self.is_corrected.get_value());
        samples.iter_mut().for_each(|sample| sample.value *= sign);
        let measure = |is_corrected: bool| {
            Blow::measure(&samples, &Calibration::FLOW, (!is_corrected).then_some(test.room))
        };
        let blow = measure(is_corrected).map_err(Miss::Refused)?;
        // It may have been opened with the other answer.
        let ways = [Ok(blow.clone()), measure(!is_corrected)];
        if ways.iter().flatten().any(|way| test.blows().iter().any(|known| known.is_copy_of(way))) {
            return Err(Miss::Repeated);
        }
        self.session.change(move |Sitting { test, record, .. }| {
            if !test.blows().iter().any(|known| known.is_copy_of(&blow)) && test.add(blow.clone()).is_ok() {
                record.from_file = true;
                test.has_corrected_file |= is_corrected;
            }
        });
        Ok(())
    }
}
