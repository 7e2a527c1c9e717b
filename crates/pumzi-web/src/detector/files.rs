//! Counts of films and recordings. Nothing is skipped: their reader waits for the worker.

use std::cell::RefCell;
use std::rc::Rc;

use pumzi_core::sensor::SensorSample;
use pumzi_core::{Age, Outcome, Plan, Progress, Refusal};
use pumzi_detector::{News, Request, Sample, Work};
use pumzi_files::Samples;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use super::job::{Fault, Job, Remote};
use crate::device::camera::Frame;

/// No child waits for a file, and a long stretch of one is judged in a single step.
const PATIENCE_S: u32 = 120;
/// Reading this many from their table holds up the page for a few milliseconds.
const SAMPLES_AT_ONCE: usize = 500;

type Stream<'a> = Box<dyn Iterator<Item = Sample> + 'a>;

/// One count of a video. Dropping it cancels the count.
pub struct Film(Batch);

impl Film {
    /// A stretch's times are from the first frame that is pushed.
    pub fn start(plan: Plan) -> Self {
        Self(Batch::start(plan, Work::Frames))
    }

    /// Takes over a WebCodecs `VideoFrame` of any size, format and rotation, once the worker has room for it. It says
    /// whether the count goes on.
    pub async fn push(&self, time_s: f64, video_frame: JsValue) -> Result<bool, Fault> {
        let frame = Frame::lent(video_frame);
        let goes_on = self.0.wait_for(Remote::has_room).await;
        self.0.job.remote.offer(time_s, &frame.picture);
        goes_on
    }

    /// Ends the count on what there is, if it has not ended by itself.
    pub async fn finish(self) -> Result<(Outcome, Progress), Fault> {
        self.0.outcome().await
    }
}

/// Replays a recording as if it were arriving, and stops where the app would.
pub async fn count_recording(plan: Plan, samples: Samples<'_>) -> Result<(Outcome, Progress), Fault> {
    if let Samples::CameraTrace(trace) = samples {
        return Batch::start(plan, Work::Recount(trace.clone())).outcome().await;
    }
    let Some(mut samples) = stream(samples) else {
        return Ok((Outcome::Refused(Refusal::TooWeak), Progress::default()));
    };
    let batch = Batch::start(plan, Work::Samples);
    while batch.feed(&mut samples).await? {}
    batch.outcome().await
}

/// Counts each minute of a recording. `take` is often given those that are new, if any, and says whether to go on.
pub async fn count_minutes(
    age: Age,
    samples: Samples<'_>,
    mut take: impl FnMut(Vec<Outcome>) -> bool,
) -> Result<(), Fault> {
    let Some(mut samples) = stream(samples) else { return Ok(()) };
    let batch = Batch::start(Plan::new(age), Work::RecordedMinutes);
    let new_minutes = || std::mem::take(&mut batch.heard.borrow_mut().minutes);
    while batch.feed(&mut samples).await? {
        if !take(new_minutes()) {
            return Ok(());
        }
    }
    batch.finish().await?;
    take(new_minutes());
    Ok(())
}

fn stream(samples: Samples<'_>) -> Option<Stream<'_>> {
    Some(match samples {
        Samples::Motion(stream) => Box::new(stream.map(Sample::Motion)),
        Samples::Waveform(stream) => {
            Box::new(stream.map(|(time_s, value)| Sample::Sensor(SensorSample::Channel(time_s, value))))
        }
        Samples::Glove(stream) => Box::new(stream.map(|sample| Sample::Sensor(SensorSample::Glove(sample)))),
        Samples::CameraTrace(_) | Samples::GravityRemoved => return None,
    })
}

struct Batch {
    job: Job,
    heard: Rc<RefCell<Heard>>,
}

#[derive(Default)]
struct Heard {
    minutes: Vec<Outcome>,
    end: Option<(Outcome, Progress)>,
    fault: Option<Fault>,
}

impl Batch {
    fn start(plan: Plan, work: Work) -> Self {
        let heard = Rc::<RefCell<Heard>>::default();
        let kept = heard.clone();
        let hear = move |news| match news {
            Ok(News::Minute(outcome, _)) => kept.borrow_mut().minutes.push(outcome),
            Ok(News::Ended(outcome, progress)) => kept.borrow_mut().end = Some((outcome, progress)),
            Ok(_) => {}
            Err(fault) => kept.borrow_mut().fault = Some(fault),
        };
        Self { job: Job::start(plan, work, PATIENCE_S, Box::new(hear)), heard }
    }

    /// It gives `false` as soon as the count has ended.
    async fn wait_for(&self, is_met: fn(&Remote) -> bool) -> Result<bool, Fault> {
        loop {
            match &*self.heard.borrow() {
                Heard { end: Some(_), .. } => return Ok(false),
                Heard { fault: Some(fault), .. } => return Err(*fault),
                _ if is_met(&self.job.remote) => return Ok(true),
                _ => {}
            }
            _ = JsFuture::from(self.job.remote.next()).await;
        }
    }

    /// Sends the next few samples, and says whether more may follow.
    async fn feed(&self, samples: &mut Stream<'_>) -> Result<bool, Fault> {
        if !self.wait_for(Remote::has_room).await? {
            return Ok(false);
        }
        let few: Vec<Sample> = samples.take(SAMPLES_AT_ONCE).collect();
        let has_more = few.len() == SAMPLES_AT_ONCE;
        self.job.send(&Request::Samples(few));
        Ok(has_more)
    }

    async fn finish(&self) -> Result<(), Fault> {
        self.job.send(&Request::Finish);
        self.wait_for(Remote::is_idle).await.map(drop)
    }

    async fn outcome(self) -> Result<(Outcome, Progress), Fault> {
        self.finish().await?;
        self.heard.take().end.ok_or(Fault::Crashed)
    }
}
