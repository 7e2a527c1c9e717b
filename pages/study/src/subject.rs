//! What is marked or counted: a video, which plays from where it lies, or a trace.

use std::rc::Rc;

use js_sys::Promise;
use leptos::prelude::document;
use pumzi_core::{Length, Outcome, Plan, Trace};
use pumzi_files::{Cause, Error, Opened};
use pumzi_study::folder;
use pumzi_study::panel::Reviewer;
use pumzi_supervising::drafts;
use pumzi_web::detector::count_recording;
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{File, HtmlVideoElement, Url};

use crate::attach::Offered;
use crate::film::Container;
use crate::kept;
use crate::trouble::Trouble;

/// As much of a recording as is shown: several times the minute that a reference needs.
const LONGEST_TRACE_S: f64 = 300.0;
/// The step between frames is taken from this where the file does not tell.
const USUAL_FPS: f64 = 30.0;

pub struct Subject {
    pub name: String,
    /// The name, less its ending, that its files of marks get. `pumzi score` finds them by it.
    pub stem: String,
    /// Tells it from every other recording.
    pub fingerprint: String,
    /// What its time rests on. Under another speed or sample rate, the same marks would fall elsewhere.
    clock: String,
    /// Where its marks were kept before reviewers had names.
    pub unnamed_key: String,
    /// In real time, as all its marks are.
    pub length_s: f64,
    pub media: Media,
}

pub enum Media {
    /// With the seconds of it in a second of real time.
    Video(Rc<Video>, f64),
    Recording(Rc<Opened>, Trace),
    /// A stored count's trace, with its id and its answer.
    Stored(Trace, String, Outcome),
}

impl Subject {
    pub async fn of_video(file: &File, video: Rc<Video>, slowdown: f64) -> Result<Self, Trouble> {
        let length_s = video.element.duration() / slowdown;
        Self::of_file(file, 1, slowdown.to_string(), length_s, Media::Video(video, slowdown)).await
    }

    pub async fn of_recording(file: &File, opened: Rc<Opened>, block: usize) -> Result<Self, Trouble> {
        let length = Length::Stretch { from_s: 0.0, to_s: LONGEST_TRACE_S };
        let trace = count_recording(Plan { length, ..Plan::default() }, opened.samples()).await?.1.trace;
        if trace.values.is_empty() {
            return Err(Error::from(Cause::NoSignal).into());
        }
        let values = trace.values.len();
        let clock = if block > 1 { format!("{values}/{block}") } else { values.to_string() };
        Self::of_file(file, block, clock, trace.end_s(), Media::Recording(opened, trace)).await
    }

    pub fn of_count(Offered { title, count, .. }: &Offered) -> Option<Self> {
        let trace = count.trace.as_ref()?.trace();
        Some(Self {
            name: title.clone(),
            stem: count.id.clone(),
            fingerprint: count.id.clone(),
            clock: String::new(),
            unnamed_key: drafts::key(&count.id, title),
            length_s: trace.end_s(),
            media: Media::Stored(trace, count.id.clone(), count.outcome),
        })
    }

    /// Where this reviewer's marks on it are kept.
    pub fn key(&self, reviewer: &Reviewer) -> String {
        drafts::key(&format!("{}/{}", self.fingerprint, self.clock), &format!("{} ({reviewer})", self.name))
    }

    pub fn slowdown(&self) -> Option<f64> {
        if let Media::Video(_, slowdown) = self.media { Some(slowdown) } else { None }
    }

    async fn of_file(
        file: &File,
        block: usize,
        clock: String,
        length_s: f64,
        media: Media,
    ) -> Result<Self, Trouble> {
        let fingerprint = kept::fingerprint(file, block).await.ok_or(Error::from(Cause::Unavailable))?;
        let name = file.name();
        let unnamed_key = drafts::key(&format!("{}/{clock}", file.size()), &name);
        Ok(Self {
            stem: folder::stem(&name).to_owned(),
            name,
            fingerprint,
            clock,
            unnamed_key,
            length_s,
            media,
        })
    }
}

/// A player on a file. Dropping it lets go of the file.
pub struct Video {
    pub element: HtmlVideoElement,
    /// A browser plays some files that cannot be taken apart. They can be marked, and not counted.
    pub container: Result<Container, Trouble>,
}

impl Drop for Video {
    fn drop(&mut self) {
        _ = Url::revoke_object_url(&self.element.src());
        _ = self.element.remove_attribute("src");
        self.element.load();
    }
}

impl Video {
    pub async fn open(file: &File) -> Result<Self, Trouble> {
        let element = document().create_element("video").or(Err(Trouble::NoVideo))?.unchecked_into();
        let video = Self { element, container: Container::open(file).await };
        if video.load(file).await.is_some() {
            return Ok(video);
        }
        video.container.as_ref().map_err(Trouble::clone)?.check().and(Err(Trouble::NoVideo))
    }

    /// The frames in a second, as it plays.
    pub fn fps(&self) -> f64 {
        let stated = self.container.as_ref().map(|container| container.filming().played_fps());
        stated.ok().filter(|fps| fps.is_normal()).unwrap_or(USUAL_FPS)
    }

    /// Its slowdown, if its tag or the frames filmed in a second settle that.
    pub fn slowdown(&self, filmed_fps: Option<f64>) -> Result<Option<f64>, Trouble> {
        let filming = self.container.as_ref().map(Container::filming).map_err(Trouble::clone);
        Ok(match filmed_fps {
            Some(_) => Some(filming?.slowdown(filmed_fps)?),
            None => filming
                .ok()
                .filter(|filming| filming.is_tagged())
                .and_then(|filming| filming.slowdown(None).ok()),
        })
    }

    async fn load(&self, file: &File) -> Option<()> {
        let element = &self.element;
        element.set_attribute("playsinline", "").ok()?;
        element.set_attribute("disableremoteplayback", "").ok()?;
        element.set_preload("auto");
        element.set_src(&Url::create_object_url_with_blob(file).ok()?);
        self.wait_for("loadedmetadata").await?;
        // A browser's own recordings state no length until their end has been sought.
        if element.duration().is_infinite() {
            element.set_current_time(1e9);
            self.wait_for("seeked").await?;
            element.set_current_time(0.0);
        }
        // With a picture that it cannot decode, a browser plays the sound alone.
        (element.duration().is_normal() && element.video_width() > 0).then_some(())
    }

    async fn wait_for(&self, event: &str) -> Option<()> {
        let happened = Promise::new(&mut |resolve, reject| {
            _ = self.element.add_event_listener_with_callback(event, &resolve);
            _ = self.element.add_event_listener_with_callback("error", &reject);
        });
        JsFuture::from(happened).await.ok().map(drop)
    }
}
