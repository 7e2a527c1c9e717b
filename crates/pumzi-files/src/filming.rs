//! How a video's time relates to real time. Android saves slow motion as an ordinary video, several times too long,
//! and only a tag says how fast it was filmed.

use crate::{Cause, Error};

/// Rates that differ by less than this share are the same rate.
const SAME: f64 = 0.1;
/// A camera films ordinary video at up to about this many frames a second, and at fewer in dim light.
const USUAL_FPS: f64 = 33.0;
const SMOOTH_FPS: f64 = 66.0;

/// What a video's file says of how it was filmed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Filming {
    played_fps: f64,
    filmed_fps: Option<f64>,
    has_sound: bool,
    marked_slowdown: Option<f64>,
}

impl Filming {
    /// The tag that holds the frames filmed in a second.
    pub const TAG: &str = "com.android.capture.fps";

    /// From the mean frames a second as it plays, the value of [`Self::TAG`], and whether there is a sound track.
    pub fn new(played_fps: f64, filmed_fps: Option<f64>, has_sound: bool) -> Self {
        Self {
            played_fps,
            filmed_fps: filmed_fps.filter(|fps| fps.is_normal() && *fps > 0.0),
            has_sound,
            marked_slowdown: None,
        }
    }

    /// Adds the slowdown that those who watched it saw. It must agree with whatever else settles that.
    pub fn marked_at(self, slowdown: Option<f64>) -> Self {
        Self { marked_slowdown: slowdown, ..self }
    }

    /// The mean frames a second as it plays, or NaN where the file does not say.
    pub fn played_fps(&self) -> f64 {
        self.played_fps
    }

    /// Whether the file says how fast it was filmed. If not, nothing in it tells slow motion from slow breathing.
    pub fn is_tagged(&self) -> bool {
        self.filmed_fps.is_some()
    }

    /// The seconds of video in a second of real time: 1 for ordinary video, and 4 for 120 frames played at 30.
    /// `given_fps` is the user's word on the frames in a second of real time.
    pub fn slowdown(&self, given_fps: Option<f64>) -> Result<f64, Error> {
        let stated = self.stated_slowdown(given_fps);
        match (self.marked_slowdown, stated) {
            (None, stated) => stated,
            (Some(marked), stated) if given_fps.is_none() && (!self.is_tagged() || stated.is_err()) => {
                Ok(marked)
            }
            (Some(marked), stated) => {
                ((stated? / marked - 1.0).abs() <= SAME).then_some(marked).ok_or(Cause::OtherSpeed.into())
            }
        }
    }

    fn stated_slowdown(&self, given_fps: Option<f64>) -> Result<f64, Error> {
        let Some(given_fps) = given_fps else { return self.tagged_slowdown() };
        let ratio = given_fps / self.played_fps;
        match self.tagged_slowdown() {
            Ok(tagged) if (ratio / tagged - 1.0).abs() <= SAME => Ok(tagged),
            Ok(tagged) if tagged != 1.0 => {
                Err(Cause::OtherSampleRate(format!("{:.0}", tagged * self.played_fps)).into())
            }
            _ if ratio.is_normal() => Ok(whole_ratio(ratio).unwrap_or(ratio)),
            _ => Err(Cause::BadHeader { format: "video", field: "the frame rate" }.into()),
        }
    }

    fn tagged_slowdown(&self) -> Result<f64, Error> {
        let Some(filmed_fps) = self.filmed_fps else { return Ok(1.0) };
        let ratio = filmed_fps / self.played_fps;
        let lost_frames = ratio > 1.0 && (filmed_fps <= USUAL_FPS || ratio < 1.5);
        // Half speed, or a smooth video that lost half its frames in dim light. Only the second surely has sound.
        let could_be_either = ratio >= 1.5 && filmed_fps <= SMOOTH_FPS && self.has_sound;
        match whole_ratio(ratio) {
            _ if lost_frames => Ok(1.0),
            Some(slowdown) if !could_be_either => Ok(slowdown),
            // No loss of frames ends on a whole rate.
            None if ratio.is_normal() && self.played_fps.fract() == 0.0 && !could_be_either => Ok(ratio),
            _ => {
                let [filmed, played] = [filmed_fps, self.played_fps].map(|fps| format!("{fps:.0}"));
                Err(Cause::DoubtfulSpeed { filmed, played }.into())
            }
        }
    }
}

/// Cameras slow down or speed up by a whole number, whatever frames they lose on the way.
fn whole_ratio(ratio: f64) -> Option<f64> {
    let whole = if ratio >= 1.0 { ratio.round() } else { 1.0 / (1.0 / ratio).round() };
    let off = (ratio / whole - 1.0).abs();
    // 120 played at 25 is a ratio of its own, and no rough 5.
    (off <= if whole == 1.0 { SAME } else { SAME / 3.0 }).then_some(whole)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slow_motion_is_told_from_video_that_lost_frames() {
        for (played, filmed, has_sound, given, expected) in [
            (30.0, None, true, None, Some(1.0)),
            (29.8, Some(30.0), true, None, Some(1.0)),
            (15.0, Some(30.0), false, None, Some(1.0)),
            (119.0, Some(120.0), true, None, Some(1.0)),
            (30.045, Some(120.0), true, None, Some(4.0)),
            (29.97, Some(240.0), false, None, Some(8.0)),
            (30.0, Some(60.0), false, None, Some(2.0)),
            (30.0, Some(60.0), true, None, None),
            (30.0, Some(60.0), true, Some(30.0), Some(1.0)),
            (30.0, Some(60.0), true, Some(60.0), Some(2.0)),
            (25.0, Some(120.0), false, None, Some(4.8)),
            (26.3, Some(120.0), false, None, None),
            (26.3, Some(120.0), false, Some(105.0), Some(4.0)),
            (30.0, Some(10.0), false, None, Some(1.0 / 3.0)),
            (30.0, None, false, Some(240.0), Some(8.0)),
            (30.0, Some(120.0), false, Some(30.0), None),
            (f64::NAN, Some(120.0), false, None, None),
        ] {
            let found = Filming::new(played, filmed, has_sound).slowdown(given).ok();
            assert_eq!(found, expected, "{played} {filmed:?} {has_sound} {given:?}");
        }
    }

    #[test]
    fn a_reviewer_s_word_settles_only_what_nothing_else_does() {
        for (filmed, given, marked, expected) in [
            (None, None, 4.0, Ok(4.0)),
            (Some(60.0), None, 2.0, Ok(2.0)),
            (Some(120.0), None, 4.0, Ok(4.0)),
            (Some(120.0), None, 1.0, Err(Cause::OtherSpeed)),
            (None, Some(120.0), 1.0, Err(Cause::OtherSpeed)),
        ] {
            let found = Filming::new(30.0, filmed, true).marked_at(Some(marked)).slowdown(given);
            assert_eq!(found.map_err(|error| error.cause), expected, "{filmed:?} {given:?} {marked}");
        }
    }
}
