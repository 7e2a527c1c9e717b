//! A rate each minute, of a recording or of a child who is there now.

use pumzi_core::sensor::{Counter, Minute, Trend};
use pumzi_core::{Age, Length, Plan, Progress};

use crate::samples::SampleCounter;
use crate::{News, Sample};

/// The ring of a minute moves in this many steps, so that the screen is not drawn for every message.
const RING_STEPS: f32 = 120.0;

pub struct Minutes {
    age: Age,
    is_live: bool,
    trend: Trend<SampleCounter>,
    /// It only draws the breaths as they come, and starts afresh whenever it ends.
    drawn: Option<SampleCounter>,
}

impl Minutes {
    pub fn new(age: Age, is_live: bool) -> Self {
        Self {
            age,
            is_live,
            trend: if is_live { Trend::live(age) } else { Trend::recorded(age) },
            drawn: None,
        }
    }

    /// Adds the minutes that the sample ends to `news`, and says whether an alarm has ended them all.
    pub fn feed(&mut self, sample: Sample, news: &mut Vec<News>) -> bool {
        news.extend(self.trend.push(sample).into_iter().map(told));
        if !self.is_live {
            return false;
        }
        if self.drawn.as_mut().is_none_or(|counter| counter.feed(&sample)) {
            let plan = Plan { age: self.age, length: Length::FullMinute };
            self.drawn = Some(SampleCounter::start(plan, &sample, self.drawn.as_ref()));
        }
        self.trend.stop().map(|stop| news.push(told(stop.clone()))).is_some()
    }

    /// The glove and the count so far, as a screen shows them.
    pub fn shown(&self) -> [Option<News>; 2] {
        let Some(drawn) = &self.drawn else { return [None, None] };
        let fraction = (RING_STEPS * self.trend.fraction()).floor() / RING_STEPS;
        [drawn.glove(), Some(News::Progress(Progress { fraction, ..drawn.progress() }))]
    }

    /// The last minute, if enough of it has come.
    pub fn finish(self) -> Option<News> {
        self.trend.finish().map(told)
    }
}

fn told(minute: Minute) -> News {
    News::Minute(minute.outcome, minute.progress)
}
