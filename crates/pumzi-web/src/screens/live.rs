//! A count that the detector is making for the screen on show.

use leptos::prelude::*;
use pumzi_core::Progress;
use pumzi_detector::{News, Request, Work};
use pumzi_visit::Event;

use crate::detector::{Fault, Job};
use crate::device::camera::Frame;
use crate::device::sound;
use crate::flow::{Flow, Obstacle};
use crate::ui::finish_now;

/// An answer that comes later than this is no longer of the child as she sees it, and an alert would be as late.
const PATIENCE_S: u32 = 8;

/// The count is cancelled when the component that starts it leaves the page.
#[derive(Clone, Copy)]
pub struct Live {
    /// The count so far.
    pub progress: RwSignal<Progress>,
    job: StoredValue<Job, LocalStorage>,
}

impl Live {
    /// Starts the round's count. `hear` gets all news but progress, and a fault ends the count with its cause.
    pub fn start(flow: Flow, work: Work, hear: Box<dyn Fn(News)>) -> Self {
        let progress = RwSignal::new(Progress::default());
        let hear = move |news| match news {
            Ok(News::Progress(mut now)) => {
                now.may_finish &= !flow.read(|round| round.protocol().full_minute);
                if progress.read_untracked().breaths.is_empty() && !now.breaths.is_empty() {
                    flow.send(Event::Breath);
                }
                progress.set(now);
            }
            Ok(news) => hear(news),
            Err(fault) => give_up(flow, fault),
        };
        Self {
            progress,
            job: StoredValue::new_local(Job::start(flow.plan(), work, PATIENCE_S, Box::new(hear))),
        }
    }

    /// Requests are never skipped: they wait for the worker, even while it loads.
    pub fn send(self, request: Request) {
        self.job.read_value().send(&request);
    }

    /// A frame is skipped unless the worker [has room](Self::has_room).
    pub fn offer(self, time_s: f64, frame: Frame) {
        self.job.read_value().remote.offer(time_s, &frame.picture);
    }

    /// Whether the worker has loaded, and little waits for it.
    pub fn has_room(self) -> bool {
        self.job.read_value().remote.has_room()
    }

    /// The button that ends the count early.
    pub fn finish_button(self) -> AnyView {
        finish_now(self.progress, move || self.send(Request::Finish))
    }
}

/// Ends the running count, which the detector cannot finish, and shows why.
pub fn give_up(flow: Flow, fault: Fault) {
    // The worker is watching the child, and waiting for a sound.
    sound::alert();
    let (title, advice) = fault.words();
    flow.block(Obstacle { picture: "refusal-interrupted", title, advice, lines: None });
}
