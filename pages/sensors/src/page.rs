//! What the page knows besides the visit: the source, and the connection to it.

use std::sync::Arc;

use leptos::prelude::*;
use pumzi_core::Progress;
use pumzi_files::Opened;
use pumzi_files::board::Chosen;
use pumzi_web::sensor::Sensor;
use pumzi_web::t;

use crate::chart::Minutes;

/// The speed of the published mask.
const MASK_BAUD: u32 = 9_600;
/// Four channels fifty times a second do not fit in the mask's speed.
const GLOVE_BAUD: u32 = 115_200;

/// Where the breathing comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    Mask,
    Glove,
    Recording,
}

/// What outlasts a count, so that a second count or the next child needs no new connection.
#[derive(Clone, Copy)]
pub struct Page {
    pub source: RwSignal<Option<Source>>,
    pub sensor: Sensor,
    /// The channel that she has picked, if she has.
    pub channel: RwSignal<Option<String>>,
    /// Whether the next count goes on, minute after minute.
    pub keeps_counting: RwSignal<bool>,
    /// The recording that she has pressed Start for, until its count takes it.
    pub recording: StoredValue<Option<Arc<Opened>>>,
    pub minutes: RwSignal<Minutes>,
    /// The two sides of the latest live count, if it was the glove's, with its visit's number.
    pub glove_parts: StoredValue<Option<(u64, [Progress; 2])>>,
}

impl Page {
    pub fn new() -> Self {
        Self {
            source: RwSignal::new(None),
            sensor: Sensor::new(MASK_BAUD),
            channel: RwSignal::new(None),
            keeps_counting: RwSignal::new(false),
            recording: StoredValue::new(None),
            minutes: RwSignal::default(),
            glove_parts: StoredValue::new(None),
        }
    }

    pub fn choose(self, source: Source) {
        self.sensor.set_baud(if source == Source::Glove { GLOVE_BAUD } else { MASK_BAUD });
        self.source.set(Some(source));
    }

    /// Lets the sensor go, and returns to the choice of source.
    pub fn choose_again(self) {
        self.sensor.close();
        self.source.set(None);
        self.channel.set(None);
    }

    /// What is counted of the board, unless she must be asked. It is reactive.
    pub fn chosen(self) -> Option<Chosen> {
        let channels = self.sensor.channels();
        channels.choose(self.channel.get().as_deref()).or_else(|| channels.choose(None))
    }
}

impl Source {
    pub fn name(self) -> &'static str {
        match self {
            Self::Mask => t::sensors::mask(),
            Self::Glove => t::sensors::glove(),
            Self::Recording => t::recording::open(),
        }
    }

    pub fn picture(self) -> &'static str {
        match self {
            Self::Mask => "method-sensor",
            Self::Glove => "method-glove",
            Self::Recording => "method-file",
        }
    }
}
