//! What a page and the detector say to each other.

use pumzi_core::camera::View;
use pumzi_core::motion::MotionSample;
use pumzi_core::sensor::{Contact, SensorSample};
use pumzi_core::{Outcome, Plan, Progress, Refusal, Trace};
use serde::{Deserialize, Serialize};

/// What a job is for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Work {
    /// One count of motion or of a plug-in sensor.
    Samples,
    /// One count of a camera or a film.
    Frames,
    /// One more count of the trace that a camera count has left. It ends at once.
    Recount(Trace),
    /// A rate each minute for a child who is there now. A stop in the breathing ends it.
    LiveMinutes,
    /// A rate for each minute of a recording.
    RecordedMinutes,
    /// One count of a simulated phone.
    MotionExample,
    /// One count of a simulated camera.
    CameraExample,
}

/// What a sensor measures at one moment. A job heeds only the kind that it was sent first.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Sample {
    /// A phone's.
    Motion(MotionSample),
    /// A plug-in sensor's.
    Sensor(SensorSample),
}

/// From the page. Frames go beside these, since the browser moves them with no copy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// The first of every job.
    Start(Plan, Work),
    /// The next samples.
    Samples(Vec<Sample>),
    /// The motion example, up to so many seconds from its start.
    PlayUntil(f64),
    /// The camera example's next frame.
    PlayFrame,
    /// Where the child is, in shares of the picture's width and height.
    Aim(f32, f32),
    /// Ends the job on what there is.
    Finish,
    /// Ends a count with no rate, for a reason that only the page can see.
    Refuse(Refusal),
}

/// From the detector.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum News {
    /// The count so far has changed.
    Progress(Progress),
    /// The frames' width and height, and what to show over them.
    View((u32, u32), View),
    /// How a glove lies, and the count by each of its sensors.
    Glove(Contact, Box<[Progress; 2]>),
    /// The example's next frame: its width, and its grey levels.
    Picture(u32, Vec<u8>),
    /// A minute has ended.
    Minute(Outcome, Progress),
    /// The count has ended. Nothing follows.
    Ended(Outcome, Progress),
}

impl Request {
    /// As it is sent.
    pub fn to_bytes(&self) -> Vec<u8> {
        postcard::to_allocvec(self).unwrap_or_default()
    }

    /// `None` if the bytes are no request.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        postcard::from_bytes(bytes).ok()
    }
}

impl News {
    /// An answer as it is sent.
    pub fn to_bytes(answer: &[Self]) -> Vec<u8> {
        postcard::to_allocvec(answer).unwrap_or_default()
    }

    /// `None` if the bytes are no answer.
    pub fn from_bytes(bytes: &[u8]) -> Option<Vec<Self>> {
        postcard::from_bytes(bytes).ok()
    }
}
