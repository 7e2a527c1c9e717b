//! Breathing from camera frames, with the camera in a hand.
//!
//! Each frame is reduced at once to the motion of a grid of patches (`flow`), and no picture but the latest is kept.
//! Every second or two the history of that motion, less the child's wriggles (`wriggle`), is searched for the region that
//! breathes (`region`), whose patches are summed into the trace (`trace`) that the count reads.
//!
//! ```
//! use pumzi_core::camera::{CameraCounter, simulate::{Clip, Scene}};
//! use pumzi_core::{Plan, simulate::Breathing};
//!
//! let breathing = Breathing::new(44.0, 1);
//! let mut counter = CameraCounter::new(Plan::default());
//! for (time_s, frame) in Clip::new(&breathing, Scene::HandHeld, 1) {
//!     counter.push(time_s, &frame);
//!     if counter.progress().outcome.is_some() {
//!         break;
//!     }
//! }
//! let reading = counter.finish().reading().unwrap();
//! assert!((reading.rate - breathing.rate_between(reading.from_s, reading.to_s)).abs() < 2.0);
//! ```

mod flow;
mod frames;
mod grey;
mod history;
mod region;
pub mod simulate;
mod solve;
mod trace;
mod tracks;
mod view;
mod wriggle;

pub use grey::{frame_size, grey_frame, luma_frame};
pub use view::{Tile, View};

use image::GrayImage;

use crate::count::{Count, Evidence, Source};
use crate::judge::{LIKELY, Sighting};
use crate::{Advice, Counting, Length, Plan, Refusal, Trace};
use frames::Frames;
use region::{Aim, Region, Search};
use trace::Movement;
use wriggle::Wriggles;

/// A camera that is silent for longer than a whole count has stopped. This also bounds the work of one frame.
const LONGEST_SILENCE_S: f64 = 60.0;
/// The search runs each second, or once the count has grown by this share: a long history changes little, and costs most.
const SEARCHED_AFTER: f64 = 0.1;
/// A set stretch is shown to nobody before its end, and is searched only this often.
const STRETCH_SEARCH_S: f64 = 20.0;
/// The camera's fit needs this long to learn which patches stray.
const LEAD_S: f64 = 5.0;

/// When the first frame comes that a count needs, from the first of all. Those between the two may be left out.
pub fn first_needed_s(plan: Plan) -> f64 {
    (plan.window().0 - LEAD_S).max(0.0)
}

/// Counts breaths from grey frames.
pub type CameraCounter = Counting<Camera>;

/// What is kept of a camera's frames.
#[derive(Clone, Debug)]
pub struct Camera {
    frames: Option<Frames>,
    wriggles: Wriggles,
    /// What the latest search found, and when the next is due.
    region: Result<Region, Refusal>,
    next_search_s: f64,
    /// Where the worker has touched the child, in shares of the picture's width and height.
    touch: Option<(f32, f32)>,
    movement: Movement,
    view: View,
}

impl CameraCounter {
    /// A count that starts with its first frame.
    pub fn new(plan: Plan) -> Self {
        let source = Camera {
            frames: None,
            wriggles: Wriggles::default(),
            region: Err(Refusal::NoBreathing),
            next_search_s: 1.0,
            touch: None,
            movement: Movement::default(),
            view: View::default(),
        };
        Self { count: Count::of_camera(plan), source }
    }

    /// Adds the frame taken at `time_s`, on any clock. It is scaled unless it is already of its [`frame_size`].
    ///
    /// A frame that is empty, or no later than the last, is dropped. One of another shape means that the phone was
    /// turned: the count goes on, and the region is looked for afresh.
    pub fn push(&mut self, time_s: f64, frame: &GrayImage) {
        if frame.width() == 0 || frame.height() == 0 {
            return;
        }
        let (camera, plan) = (&mut self.source, self.count.plan());
        let Some(time_s) = self.count.clock(time_s).filter(|&time_s| time_s >= first_needed_s(plan)) else {
            return;
        };
        let picture = frames::prepare(frame);
        match &mut camera.frames {
            None if time_s > plan.window().1 => {
                self.finish();
                return;
            }
            None => camera.frames = Some(Frames::new(time_s, picture)),
            Some(frames) if time_s <= frames.latest_s() => return,
            Some(frames) if time_s > frames.latest_s() + LONGEST_SILENCE_S => {
                self.finish();
                return;
            }
            Some(frames) => {
                let grid = frames.grid();
                frames.add(time_s, picture);
                if frames.grid() != grid {
                    (camera.region, camera.touch, camera.wriggles) =
                        (Err(Refusal::NoBreathing), None, Wriggles::default());
                }
            }
        }
        if time_s >= camera.next_search_s.min(plan.window().1) {
            camera.next_search_s = time_s.floor()
                + match plan.length {
                    Length::Stretch { .. } => STRETCH_SEARCH_S,
                    _ => (SEARCHED_AFTER * time_s).max(1.0),
                };
            camera.find_region(plan);
        }
        if !self.count.is_due(time_s) {
            return;
        }
        if camera.frames.as_ref().is_some_and(Frames::has_frozen) {
            let evidence = camera.evidence(&mut self.count);
            self.count.conclude(Evidence { objection: Some(Refusal::FrozenPicture), ..evidence });
        } else {
            self.review();
        }
    }

    /// Says where the child is, in shares of the picture's width and height from its top left corner. From the next frame
    /// on, only what breathes around there is counted. A place outside the picture undoes it.
    pub fn aim_at(&mut self, across: f32, down: f32) {
        self.source.touch =
            [across, down].iter().all(|share| (0.0..=1.0).contains(share)).then_some((across, down));
        self.source.next_search_s = 0.0;
    }

    /// Each rhythm now in view, as the judge is shown it.
    pub fn regions(&mut self) -> Vec<Sighting> {
        let (camera, plan) = (&mut self.source, self.count.plan());
        let (Some((search, calm)), Some(frames)) = (camera.search(), &camera.frames) else {
            return Vec::new();
        };
        let traced = |(rate, features, region)| {
            let mut movement = Movement::default();
            movement.renew(&frames.history, &calm, Some(&region));
            Sighting { features, rate, trace: movement.trace() }
        };
        Region::all(&search, plan.age).into_iter().map(traced).collect()
    }

    /// What to show over the preview.
    pub fn view(&self) -> &View {
        &self.source.view
    }
}

impl Camera {
    /// A search of the history, and when the child was calm.
    fn search(&mut self) -> Option<(Search, Vec<bool>)> {
        let Frames { history, flow, .. } = self.frames.as_ref()?;
        let calm = self.wriggles.calm(history, flow.grid);
        Some((Search::of(history, &calm, flow, Aim::new(self.touch, flow.grid)), calm))
    }

    fn find_region(&mut self, plan: Plan) {
        let (Some((search, calm)), Some(frames)) = (self.search(), &self.frames) else { return };
        self.region = Region::find(&search, plan.age, self.region.as_ref().ok());
        // A stretch is reviewed only at its end, by when its start may have left the history.
        if matches!(plan.length, Length::Stretch { .. }) {
            self.movement.renew(&frames.history, &calm, self.region.as_ref().ok());
        }
    }
}

impl Source for Camera {
    fn end(&mut self, count: &Count) {
        self.find_region(count.plan());
    }

    fn evidence(&mut self, count: &mut Count) -> Evidence {
        let Some(frames) = &self.frames else {
            return Evidence {
                analysis: count.analyse_trace(Trace::default()),
                spoiled_by: Refusal::TooShort,
                objection: None,
            };
        };
        let (history, grid) = (&frames.history, frames.grid());
        let found = self.region.as_ref().map_err(|&why| why);
        self.movement.renew(history, &self.wriggles.calm(history, grid), found.ok());
        count.profile.is_in_doubt = found.is_ok_and(|region| region.trust < LIKELY);
        let analysis = count.analyse_trace(self.movement.trace());
        self.view = View::of(frames, found.ok());
        // The rest of the view's advice is said by a refusal's own reason.
        count.profile.advice = self.view.advice.filter(|&advice| advice == Advice::BareTheBelly);

        let spoiled_by = self.movement.spoiled_by();
        // With half of the pictures spoiled, that is why nothing was found, and it is what the worker can mend.
        let objection = found.err().map(|why| match why {
            _ if self.movement.is_spoiled() => spoiled_by,
            Refusal::NoBreathing if frames.is_dim() => Refusal::TooDark,
            why => why,
        });
        Evidence { analysis, spoiled_by, objection }
    }
}
