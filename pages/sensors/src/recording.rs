//! Opens a recording: choose its files, see how they were read, count.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{Age, Method};
use pumzi_files::{ColumnUse, Error, Opened, Quantity, Reader};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_web::detector::count_recording;
use pumzi_web::flow::Flow;
use pumzi_web::opening::{Opening, unreadable};
use pumzi_web::screens::{CountingScreen, StartScreen, VisitScreen, give_up};
use pumzi_web::t;
use pumzi_web::ui::{FileButton, Look, Picture, afresh};

use crate::chart::{Minutes, chart, chart_recording};
use crate::page::Page;

#[derive(Clone)]
enum Stage {
    Choosing,
    Reading,
    Ready(Arc<Opened>),
    Unreadable(Error),
    GravityRemoved,
}

/// The files, and how far they have been understood.
#[derive(Clone, Copy)]
struct Files {
    opening: Opening,
    age: Age,
    stage: RwSignal<Stage>,
    minutes: RwSignal<Minutes>,
}

impl Files {
    async fn open(self) {
        self.stage.try_set(Stage::Reading);
        let stage = match self.opening.open().await.map(Arc::new) {
            Ok(recording) if recording.lacks_gravity() => Stage::GravityRemoved,
            Ok(recording) => Stage::Ready(recording),
            Err(error) => Stage::Unreadable(error),
        };
        if let Stage::Ready(recording) = &stage
            && !self.stage.is_disposed()
        {
            chart_recording(self.minutes, recording.clone(), self.age);
        }
        self.stage.try_set(stage);
    }
}

pub fn screen(flow: Flow, page: Page) -> AnyView {
    let files = Files {
        opening: Opening::new(Reader::default().workbooks()),
        age: untrack(|| flow.age()),
        stage: RwSignal::new(Stage::Choosing),
        minutes: page.minutes,
    };
    let on_answer = Callback::new(move |()| spawn_local(files.open()));
    afresh(move || {
        let content = match files.stage.get() {
            Stage::Ready(recording) => return ready(flow, page, recording, files, on_answer),
            Stage::Choosing => message("method-file", t::recording::how()),
            Stage::Reading => message("sensor-wait", t::recording::reading()),
            Stage::Unreadable(error) => files.opening.trouble(&error, on_answer),
            Stage::GravityRemoved => unreadable::message(t::recording::gravity_removed().to_owned(), None),
        };
        view! {
            <VisitScreen flow title=t::recording::open() back=move || page.choose_again() footer=chooser(files, Look::Primary)>
                {content}
            </VisitScreen>
        }
        .into_any()
    })
}

/// The moment in which the detector counts it.
pub fn counting(flow: Flow, page: Page) -> AnyView {
    let (plan, on_show) = (flow.plan(), StoredValue::new(()));
    spawn_local(async move {
        let Some(recording) = page.recording.write_value().take() else { return flow.send(Event::Back) };
        match count_recording(plan, recording.samples()).await {
            // She has left, and another recording may be being counted.
            _ if on_show.is_disposed() => {}
            Ok((outcome, progress)) => flow.send(Event::Counted(
                Origin::File,
                Measurement::automatic(recording.method(), outcome, progress),
            )),
            Err(fault) => give_up(flow, fault),
        }
    });
    view! { <CountingScreen flow title=t::recording::open()>{message("sensor-wait", t::recording::reading())}</CountingScreen> }.into_any()
}

fn message(picture: &'static str, words: &'static str) -> AnyView {
    view! { <section class="message" role="status"><Picture name=picture /><p>{words}</p></section> }
        .into_any()
}

fn chooser(files: Files, look: Look) -> AnyView {
    let on_files = move |chosen: Vec<web_sys::File>| {
        files.stage.set(Stage::Reading);
        spawn_local(async move {
            match files.opening.load(&chosen).await {
                Ok(()) => files.open().await,
                Err(error) => _ = files.stage.try_set(Stage::Unreadable(error)),
            }
        });
    };
    view! { <FileButton label=t::recording::choose() look multiple=true on_files /> }.into_any()
}

fn ready(flow: Flow, page: Page, recording: Arc<Opened>, files: Files, on_answer: Callback<()>) -> AnyView {
    let method = recording.method();
    let columns = recording.columns().iter().map(column).collect_view();
    let caveats = files.opening.caveats(&recording, on_answer);
    // Listing the columns reads the files again, so it waits until it is asked for.
    let was_opened = RwSignal::new(false);
    let other_columns = (method == Method::Sensor).then(|| {
        view! {
            <details on:toggle=move |_| was_opened.set(true)>
                <summary>{t::recording::other_column()}</summary>
                {move || was_opened.get().then(|| files.opening.columns(on_answer))}
            </details>
        }
    });
    let on_start = move || page.recording.set_value(Some(recording.clone()));
    view! {
        <StartScreen flow method=Method::Sensor origin=Origin::File on_start>
            {caveats}
            {chart(files.minutes, files.age)}
            <section class="card columns">
                <h2>{t::recording::columns()}</h2>
                <dl>{columns}</dl>
                {other_columns}
            </section>
            {chooser(files, Look::Quiet)}
        </StartScreen>
    }
    .into_any()
}

fn column(column: &ColumnUse) -> AnyView {
    let quantity = match column.quantity {
        Quantity::Time => t::recording::time(),
        Quantity::Acceleration => t::recording::acceleration(),
        Quantity::LinearAcceleration => t::recording::linear_acceleration(),
        Quantity::Gravity => t::recording::gravity(),
        Quantity::Rotation => t::recording::rotation(),
        Quantity::Orientation => t::recording::orientation(),
        Quantity::Impedance => t::sensors::impedance(),
        Quantity::Breathing => t::recording::breathing(),
    };
    let unit = column.unit.map(|unit| view! { " " <bdi dir="ltr">{format!("({unit})")}</bdi> });
    let file = column.file.as_ref().map_or(String::new(), |file| format!("{file}: "));
    view! { <dt>{quantity}{unit}</dt><dd><bdi>{file + &column.titles}</bdi></dd> }.into_any()
}
