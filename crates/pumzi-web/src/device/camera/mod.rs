//! The rear camera, as timestamped frames. No frame is kept, and none leaves the page.

mod canvas;
mod frame;
mod frames;
mod lens;

pub use canvas::Canvas;
pub use frame::Frame;
pub use frames::Frames;

use js_sys::{JSON, Promise, Reflect};
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::JsFuture;
use web_sys::{MediaStream, MediaStreamTrack, MediaStreamTrackState};

use super::{call, property};

/// All wishes, so that no camera is turned down. At the detector's own size the phone scales the picture off the page's
/// thread, and reading it costs a third as much. 15 frames a second allow a longer exposure and half the work of 30.
const WISHES: &str = r#"{"video":{"facingMode":{"ideal":"environment"},"width":{"ideal":320},"height":{"ideal":240},"frameRate":{"ideal":15}}}"#;

/// Why there is no camera to count with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// The worker or the browser's settings said no.
    Denied,
    /// The phone has none.
    Missing,
    /// It has one, but not of a kind that the browser can use.
    Unsuitable,
    /// Another app holds it, or it gives no picture.
    Busy,
    /// It failed while starting.
    Aborted,
    /// This browser offers no camera, as inside some chat apps.
    Blocked,
    /// The page was not served over HTTPS.
    Insecure,
    /// The browser garbles pictures that a page reads, to prevent fingerprinting.
    Scrambled,
}

/// An open camera. Dropping it turns the camera, and its torch, off.
pub struct Camera {
    stream: MediaStream,
    track: MediaStreamTrack,
    /// Its place among the phone's cameras, best first.
    pub place: usize,
    /// How many the phone has.
    pub choices: usize,
}

impl Camera {
    /// Opens the camera at this place among the phone's, or else the next that starts. The answer may never come, if the
    /// worker ignores the browser's question.
    pub async fn open(place: usize) -> Result<Self, Failure> {
        let absent = if window().is_secure_context() { Failure::Blocked } else { Failure::Insecure };
        let devices = property(&window().navigator(), "mediaDevices").ok_or(absent)?;
        let mut lenses = lens::best_first(&devices).await;
        if lenses.is_empty() {
            let any = Self::request(&devices, None).await;
            lenses = lens::best_first(&devices).await;
            let choices = lenses.len();
            match any {
                Ok(mut camera) if choices < 2 || camera.id().as_ref() == Some(&lenses[0].id) => {
                    camera.choices = choices;
                    return Ok(camera);
                }
                Err(failure) if choices < 2 || failure == Failure::Denied => return Err(failure),
                // A phone opens one camera at a time.
                other => drop(other),
            }
        }
        let mut first_failure = None;
        for place in (place..place + lenses.len()).map(|place| place % lenses.len()) {
            match Self::request(&devices, Some(&lenses[place].id)).await {
                Ok(mut camera) => {
                    (camera.place, camera.choices) = (place, lenses.len());
                    return Ok(camera);
                }
                Err(Failure::Denied) => return Err(Failure::Denied),
                Err(failure) => _ = first_failure.get_or_insert(failure),
            }
        }
        Err(first_failure.unwrap_or(Failure::Missing))
    }

    async fn request(devices: &JsValue, id: Option<&str>) -> Result<Self, Failure> {
        let wishes = object(WISHES);
        if let Some((id, video)) = id.zip(property(&wishes, "video")) {
            let exactly = object("{}");
            _ = Reflect::set(&exactly, &"exact".into(), &id.into());
            _ = Reflect::set(&video, &"deviceId".into(), &exactly);
        }
        let request = call(devices, "getUserMedia", &wishes).ok_or(Failure::Blocked)?;
        let stream: MediaStream =
            JsFuture::from(Promise::resolve(&request)).await.map_err(failure)?.unchecked_into();
        let track = stream.get_video_tracks().get(0).dyn_into().map_err(|_| Failure::Missing)?;
        Ok(Self { stream, track, place: 0, choices: 1 })
    }

    fn id(&self) -> Option<String> {
        property(&call(&self.track, "getSettings", &JsValue::UNDEFINED)?, "deviceId")?.as_string()
    }

    /// Whether the camera has been unplugged, or taken by another app.
    pub fn has_ended(&self) -> bool {
        self.track.ready_state() == MediaStreamTrackState::Ended
    }

    /// Whether the browser can light the phone's torch.
    pub fn has_torch(&self) -> bool {
        let capabilities = call(&self.track, "getCapabilities", &JsValue::UNDEFINED);
        capabilities.and_then(|all| property(&all, "torch")).is_some_and(|torch| torch.is_truthy())
    }

    /// Lights the torch or puts it out, and says whether that worked.
    pub fn set_torch(&self, on: bool) -> impl Future<Output = bool> + use<> {
        let wish = if on { r#"{"advanced":[{"torch":true}]}"# } else { r#"{"advanced":[{"torch":false}]}"# };
        let request = call(&self.track, "applyConstraints", &object(wish));
        async move {
            match request {
                Some(request) => JsFuture::from(Promise::resolve(&request)).await.is_ok(),
                None => false,
            }
        }
    }
}

impl Drop for Camera {
    fn drop(&mut self) {
        self.track.stop();
    }
}

fn failure(error: JsValue) -> Failure {
    match property(&error, "name").and_then(|name| name.as_string()).as_deref() {
        Some("NotAllowedError") => Failure::Denied,
        Some("NotFoundError") => Failure::Missing,
        Some("OverconstrainedError") => Failure::Unsuitable,
        Some("NotReadableError") => Failure::Busy,
        Some("SecurityError") => Failure::Blocked,
        _ => Failure::Aborted,
    }
}

fn object(json: &str) -> JsValue {
    JSON::parse(json).unwrap_or_default()
}
