//! One count, or one run of minutes: requests and frames in, news out.

use std::mem::take;

use image::GrayImage;
use pumzi_core::camera::CameraCounter;
use pumzi_core::sensor::Counter;
use pumzi_core::{Outcome, Plan, Progress, Refusal, recount};

use crate::example::Example;
use crate::minutes::Minutes;
use crate::samples::SampleCounter;
use crate::{News, Request, Sample, Work};

/// It answers every request and frame, and ignores those that do not belong to its [`Work`] or come after its end.
#[derive(Default)]
pub struct Job {
    state: State,
    example: Option<Example>,
    /// What the page was last told to show. It is told again only what changes.
    shown: [Option<News>; 2],
    /// The answer that is being made.
    news: Vec<News>,
}

#[derive(Default)]
enum State {
    /// Before the start and after the end.
    #[default]
    Idle,
    /// The first sample says which counter it takes.
    Samples(Plan, Option<SampleCounter>),
    /// With the latest frame's size.
    Frames(Box<CameraCounter>, Option<(u32, u32)>),
    Minutes(Box<Minutes>),
}

impl Job {
    /// Does what the page asks.
    pub fn handle(&mut self, request: Request) -> Vec<News> {
        match request {
            Request::Start(plan, work) => self.start(plan, work),
            Request::Samples(samples) => self.feed(samples),
            Request::PlayUntil(time_s) => self.play_until(time_s),
            Request::PlayFrame => self.play_frame(),
            Request::Aim(across, down) => {
                if let State::Frames(counter, _) = &mut self.state {
                    counter.aim_at(across, down);
                }
            }
            Request::Finish => self.end(None),
            Request::Refuse(reason) => self.end(Some(reason)),
        }
        self.answer()
    }

    /// Counts the frame that was taken at `time_s`.
    pub fn see(&mut self, time_s: f64, frame: &GrayImage) -> Vec<News> {
        self.push(time_s, frame);
        self.answer()
    }

    fn start(&mut self, plan: Plan, work: Work) {
        self.example = match work {
            Work::MotionExample => Some(Example::of_motion(plan.age)),
            Work::CameraExample => Some(Example::of_camera(plan.age)),
            _ => None,
        };
        self.state = match work {
            Work::Samples | Work::MotionExample => State::Samples(plan, None),
            Work::Frames | Work::CameraExample => State::Frames(Box::new(CameraCounter::new(plan)), None),
            Work::LiveMinutes | Work::RecordedMinutes => {
                State::Minutes(Box::new(Minutes::new(plan.age, matches!(work, Work::LiveMinutes))))
            }
            Work::Recount(trace) => {
                let (outcome, progress) = recount(plan, trace);
                self.news.push(News::Ended(outcome, progress));
                State::Idle
            }
        };
    }

    fn feed(&mut self, samples: Vec<Sample>) {
        for sample in samples {
            match &mut self.state {
                State::Samples(plan, counter) => {
                    if counter.get_or_insert_with(|| SampleCounter::start(*plan, &sample, None)).feed(&sample)
                    {
                        self.end(None);
                    }
                }
                State::Minutes(minutes) => {
                    if minutes.feed(sample, &mut self.news) {
                        self.state = State::Idle;
                    }
                }
                State::Idle | State::Frames(..) => return,
            }
        }
    }

    fn push(&mut self, time_s: f64, frame: &GrayImage) {
        let State::Frames(counter, size) = &mut self.state else { return };
        *size = Some(frame.dimensions());
        counter.push(time_s, frame);
        if counter.progress().outcome.is_some() {
            self.end(None);
        }
    }

    fn play_until(&mut self, time_s: f64) {
        let Some(Example::Motion(left)) = &mut self.example else { return };
        let due = left.partition_point(|sample| sample.time_s <= time_s);
        let (samples, is_over) = (left.drain(..due).map(Sample::Motion).collect(), left.is_empty());
        self.feed(samples);
        if is_over {
            self.end(None);
        }
    }

    fn play_frame(&mut self) {
        let Some(Example::Camera(clip)) = &mut self.example else { return };
        let Some((time_s, frame)) = clip.next() else { return self.end(None) };
        self.news.push(News::Picture(frame.width(), frame.to_vec()));
        self.push(time_s, &frame);
    }

    /// On what there is, unless the page has a reason to refuse.
    fn end(&mut self, refusal: Option<Refusal>) {
        self.example = None;
        let (outcome, progress) = match (take(&mut self.state), refusal.map(Outcome::Refused)) {
            (State::Idle, _) => return,
            (State::Minutes(minutes), _) => return self.news.extend(minutes.finish()),
            (State::Samples(_, None), refused) => {
                (refused.unwrap_or(Outcome::Refused(Refusal::TooShort)), Progress::default())
            }
            (State::Samples(_, Some(mut counter)), refused) => {
                let ended =
                    refused.map(|refused| (refused, counter.progress())).unwrap_or_else(|| counter.end());
                self.news.extend(counter.glove());
                ended
            }
            (State::Frames(mut counter, _), refused) => {
                (refused.unwrap_or_else(|| counter.finish()), counter.progress().clone())
            }
        };
        self.news.push(News::Ended(outcome, progress));
    }

    fn answer(&mut self) -> Vec<News> {
        let now = match &self.state {
            State::Samples(_, Some(counter)) => [counter.glove(), Some(News::Progress(counter.progress()))],
            State::Frames(counter, Some(size)) => {
                [News::View(*size, counter.view().clone()), News::Progress(counter.progress().clone())]
                    .map(Some)
            }
            State::Minutes(minutes) => minutes.shown(),
            _ => [None, None],
        };
        for (now, shown) in now.into_iter().zip(&mut self.shown) {
            if now != *shown {
                self.news.extend(now.clone());
                *shown = now;
            }
        }
        take(&mut self.news)
    }
}
