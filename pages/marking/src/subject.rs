//! What is marked: a video, which plays from where it lies, or a trace.

use js_sys::Promise;
use leptos::prelude::document;
use pumzi_core::{Length, Outcome, Plan, Trace};
use pumzi_files::{Cause, Error, Filming, Opened};
use pumzi_supervising::drafts;
use pumzi_web::opening::bytes;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, HtmlVideoElement, Url};

use crate::attach::Offered;

/// As much of a recording as is shown: several times the minute that a reference needs.
const LONGEST_TRACE_S: f64 = 300.0;
/// The step between frames is taken from this where the file's kind does not tell.
const USUAL_FPS: f64 = 30.0;

pub struct Subject {
    /// Where its marks are kept.
    pub key: String,
    /// The name, less its ending, that its files of marks get. `pumzi score` finds them by it.
    pub stem: String,
    /// In real time, as all its marks are.
    pub length_s: f64,
    pub media: Media,
    /// The stored count that it is the trace of.
    pub count_id: Option<String>,
    /// What Pumzi makes of it. It is shown only once the marking is finished.
    pub answer: Option<Outcome>,
}

pub enum Media {
    Video(Video),
    Trace(Trace),
}

/// A player on a file. Dropping it lets go of the file.
pub struct Video {
    pub element: HtmlVideoElement,
    /// Seconds of video in a second of real time.
    pub slowdown: f64,
    /// Whether the file or its user said so. Otherwise it is only taken to play at the speed of life.
    pub is_speed_known: bool,
    pub fps: f64,
}

impl Drop for Video {
    fn drop(&mut self) {
        _ = Url::revoke_object_url(&self.element.src());
        _ = self.element.remove_attribute("src");
        self.element.load();
    }
}

impl Subject {
    /// `None` if this browser cannot play it. `filmed_fps` and `slowdown` are its user's answers, if she was asked.
    pub async fn of_video(
        file: &File,
        filmed_fps: Option<f64>,
        slowdown: Option<f64>,
    ) -> Result<Option<Self>, Error> {
        let slice = async |from: u64, to: u64| {
            bytes(&file.slice_with_f64_and_f64(from as f64, to as f64).ok()?).await
        };
        let filming = Filming::of_mp4(slice).await;
        let tagged = filming.filter(Filming::is_tagged).map(|filming| filming.slowdown(filmed_fps));
        let slowdown = tagged.transpose()?.or(slowdown);
        let fps =
            filming.map(|filming| filming.played_fps()).filter(|fps| fps.is_normal()).unwrap_or(USUAL_FPS);
        Ok(Video::load(file, slowdown, fps).await.map(|video| {
            let length_s = video.element.duration() / video.slowdown;
            let identity = format!("{}/{}", file.size(), video.slowdown);
            Self::of_file(&identity, &file.name(), length_s, Media::Video(video))
        }))
    }

    pub fn of_recording(file: &File, opened: &Opened, block: usize) -> Result<Self, Error> {
        let length = Length::Stretch { from_s: 0.0, to_s: LONGEST_TRACE_S };
        let trace = opened.count(Plan { length, ..Plan::default() }).1.trace;
        if trace.values.is_empty() {
            return Err(Cause::NoSignal.into());
        }
        let answer = Some(opened.count(Plan::default()).0);
        // Another sample rate makes another length, and the same marks would then fall elsewhere.
        let block = if block > 1 { format!("/{block}") } else { String::new() };
        let identity = format!("{}/{}{block}", file.size(), trace.values.len());
        Ok(Self { answer, ..Self::of_file(&identity, &file.name(), trace.end_s(), Media::Trace(trace)) })
    }

    pub fn of_count(Offered { title, count, .. }: &Offered) -> Option<Self> {
        let trace = count.trace.as_ref()?.trace();
        Some(Self {
            key: drafts::key(&count.id, title),
            stem: count.id.clone(),
            length_s: trace.end_s(),
            media: Media::Trace(trace),
            count_id: Some(count.id.clone()),
            answer: Some(count.outcome),
        })
    }

    fn of_file(identity: &str, name: &str, length_s: f64, media: Media) -> Self {
        let stem = name.rsplit_once('.').map_or(name, |(stem, _)| stem).to_owned();
        Self { key: drafts::key(identity, name), stem, length_s, media, count_id: None, answer: None }
    }
}

impl Video {
    async fn load(file: &File, slowdown: Option<f64>, fps: f64) -> Option<Self> {
        let element = document().create_element("video").ok()?.unchecked_into();
        let video =
            Self { element, slowdown: slowdown.unwrap_or(1.0), is_speed_known: slowdown.is_some(), fps };
        let element = &video.element;
        element.set_attribute("playsinline", "").ok()?;
        element.set_attribute("disableremoteplayback", "").ok()?;
        element.set_preload("auto");
        element.set_src(&Url::create_object_url_with_blob(file).ok()?);
        video.wait_for("loadedmetadata").await?;
        // A browser's own recordings state no length until their end has been sought.
        if element.duration().is_infinite() {
            element.set_current_time(1e9);
            video.wait_for("seeked").await?;
            element.set_current_time(0.0);
        }
        // With a picture that it cannot decode, a browser plays the sound alone.
        (element.duration().is_normal() && element.video_width() > 0).then_some(video)
    }

    async fn wait_for(&self, event: &str) -> Option<()> {
        let happened = Promise::new(&mut |resolve, reject| {
            _ = self.element.add_event_listener_with_callback(event, &resolve);
            _ = self.element.add_event_listener_with_callback("error", &reject);
        });
        JsFuture::from(happened).await.ok().map(drop)
    }
}
