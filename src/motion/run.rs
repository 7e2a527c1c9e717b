//! The core's motion counter, with what it was fed. The sensors and the example both feed one.

use leptos::prelude::*;
use pumzi_core::motion::{MotionCounter, MotionSample};
use pumzi_core::{Method, Outcome};
use pumzi_visit::{Event, Measurement, Origin};
use pumzi_web::flow::Flow;
use pumzi_web::screens::Live;
use pumzi_web::ui::{LiveCount, finish_now};

/// How often the gathered samples go to the counter: often enough to keep each slice of work short.
pub const TICK_MS: u32 = 100;

#[derive(Clone, Copy)]
pub struct Run {
    flow: Flow,
    origin: Origin,
    counter: StoredValue<MotionCounter>,
    pub samples: StoredValue<Vec<MotionSample>>,
    live: Live,
}

impl Run {
    pub fn new(flow: Flow, origin: Origin) -> Self {
        let counter = StoredValue::new(MotionCounter::new(flow.plan()));
        Self { flow, origin, counter, samples: StoredValue::default(), live: Live::default() }
    }

    /// Feeds samples up to the one that ends the count.
    pub fn feed(self, samples: &[MotionSample]) {
        let mut counter = self.counter.write_value();
        for &sample in samples {
            if counter.progress().outcome.is_none() {
                counter.push(sample);
                self.samples.write_value().push(sample);
            }
        }
        self.live.follow(self.flow, counter.progress());
        let outcome = counter.progress().outcome;
        drop(counter);
        outcome.inspect(|&outcome| self.end(outcome));
    }

    pub fn end(self, outcome: Outcome) {
        let counter = self.counter.read_value();
        let measured = Measurement::automatic(Method::Motion, outcome, counter.progress());
        self.flow
            .send(Event::Counted(self.origin, Measurement { samples: self.samples.get_value(), ..measured }));
    }

    pub fn view(self) -> AnyView {
        let Live { progress } = self.live;
        let finish = move || {
            let outcome = self.counter.write_value().finish();
            self.end(outcome);
        };
        view! { <LiveCount progress settling="method-motion" />{finish_now(progress, finish)} }.into_any()
    }
}
