//! Why a recording cannot be played or counted here.

use leptos::prelude::*;
use pumzi_files::Error;
use pumzi_supervising::parts::{failure, refused_file};
use pumzi_web::detector::Fault;
use pumzi_web::opening::unreadable;
use pumzi_web::t;

#[derive(Clone)]
pub enum Trouble {
    /// It is no video of a kind that can be taken apart.
    NoVideo,
    /// The browser lacks this coding.
    NoDecoder(String),
    /// The decoder gave up, with these words.
    Damaged(String),
    Unread(Error),
    Detector(Fault),
    /// The screen was left, and nobody waits for the answer.
    Left,
}

impl From<Error> for Trouble {
    fn from(error: Error) -> Self {
        Self::Unread(error)
    }
}

impl From<Fault> for Trouble {
    fn from(fault: Fault) -> Self {
        Self::Detector(fault)
    }
}

impl Trouble {
    pub fn view(&self) -> AnyView {
        match self {
            Self::NoVideo => failure(t::marking::unplayable()),
            Self::NoDecoder(coding) => failure(t::study::no_decoder(coding)),
            Self::Damaged(cause) => refused_file(t::recording::damaged(), cause.clone()),
            Self::Unread(error) => unreadable::error(error),
            Self::Detector(fault) => {
                let (title, advice) = fault.words();
                view! { {failure(title)}<p>{advice}</p> }.into_any()
            }
            Self::Left => ().into_any(),
        }
    }

    /// What a report says of the file. The last two kinds are no fault of the file's, and must not be scored as one.
    pub fn cause(self) -> Result<String, Self> {
        match self {
            Self::NoVideo => Ok("a browser reads only MP4, QuickTime, WebM and Matroska video".into()),
            Self::NoDecoder(coding) => Ok(format!("this browser cannot decode {coding}")),
            Self::Damaged(cause) => Ok(format!("the video is damaged: {cause}")),
            Self::Unread(error) => Ok(error.to_string()),
            Self::Detector(_) | Self::Left => Err(self),
        }
    }
}
