//! Runs a [`Visit`] in the browser: hands it what happens, and carries out its effects. It decides nothing.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{Age, Method, Plan};
use pumzi_visit::{Child, Context, Effect, Event, Setup, Step, Unsaved, Visit};
use pumzi_voice::Line;

use crate::device::{self, Listener, WakeLock, sound, storage};
use crate::records::{self, settings};
use crate::router::{Move, Place, Router};
use crate::ui::afresh;
use crate::{site, words};

/// A handle on the visit, for screens to pass around.
#[derive(Clone, Copy)]
pub struct Flow {
    visit: RwSignal<Visit>,
    /// A visit inside one screen of another page leaves the history to that page.
    router: Option<Router>,
    redraw: Trigger,
    wake_lock: StoredValue<Option<WakeLock>, LocalStorage>,
    obstacle: StoredValue<Obstacle>,
}

/// Why a count could not run.
#[derive(Clone, Copy, Default)]
pub struct Obstacle {
    /// The name of a picture of the trouble.
    pub picture: &'static str,
    /// What is wrong.
    pub title: &'static str,
    /// What to do.
    pub advice: &'static str,
    /// The title and the advice in the spoken script, which has none of a plug-in sensor's troubles.
    pub lines: Option<[Line; 2]>,
}

impl Obstacle {
    /// One that a voice pack can say.
    pub fn new(picture: &'static str, title: Line, advice: Line) -> Self {
        Self { picture, title: words::line(title), advice: words::line(advice), lines: Some([title, advice]) }
    }
}

impl Flow {
    /// A page's visit, by these methods, best first. It opens where a reload left off, or where the link says, or
    /// else on `first`.
    pub fn open(methods: &'static [Method], first: Step) -> Self {
        let setup = Setup::new(methods, &site::version(), &location().search().unwrap_or_default());
        let router = Router::start();
        let visit = Visit::restore(setup.clone(), &router.kept()).unwrap_or_else(|| Visit::new(setup, first));
        let flow = Self { router: Some(router), ..Self::within_screen(visit) };
        router.on_move(move |to| flow.send(if to == Move::Back { Event::PhoneBack } else { Event::Forward }));
        router.note(flow.place());
        spawn_local(async move {
            if let Some((id, unix_ms)) = records::last().await {
                flow.send(Event::LastRecord(id, unix_ms));
            }
            // Only now, so that no spare copy that the store has just taken can overwrite a later revision.
            flow.send(Event::Resume);
        });
        flow
    }

    /// A visit that lasts as long as the screen that makes it.
    pub fn within_screen(visit: Visit) -> Self {
        Self {
            visit: RwSignal::new(visit),
            router: None,
            redraw: Trigger::new(),
            wake_lock: StoredValue::new_local(None),
            obstacle: StoredValue::default(),
        }
    }

    /// Shows what `draw` makes of each step, and tells the visit when the page is hidden or shown.
    pub fn screens(self, draw: impl Fn(Step) -> AnyView + Send + 'static) -> AnyView {
        device::hold(Listener::new(&document(), "visibilitychange", move |_| {
            self.send(if document().hidden() { Event::Hidden } else { Event::Resume });
        }));
        afresh(move || {
            self.redraw.track();
            self.router.inspect(|router| router.track());
            untrack(|| draw(self.read(Visit::step)))
        })
    }

    /// Tells the visit what happened. An event that starts a count must be sent within its `click`.
    pub fn send(self, event: Event) {
        let Some(effects) = self.visit.try_update(|visit| visit.update(event, context())) else { return };
        let is_new_screen = effects.contains(&Effect::Draw);
        if is_new_screen {
            sound::hush();
        }
        for effect in effects {
            match effect {
                Effect::Draw if self.router.is_none() => self.redraw.notify(),
                Effect::Draw => {}
                Effect::HoldPhone => {
                    sound::unlock();
                    self.wake_lock.set_value(Some(WakeLock::request()));
                }
                Effect::ReleasePhone => self.wake_lock.set_value(None),
                Effect::Chime => sound::chime(),
                Effect::Alert => sound::alert(),
                Effect::Save(records) => spawn_local(self.save(records)),
            }
        }
        if let Some(router) = self.router {
            if is_new_screen { router.go(self.place()) } else { router.note(self.place()) }
        }
    }

    /// What a button does to send this event.
    pub fn sender(self, event: Event) -> Callback<()> {
        Callback::new(move |()| self.send(event.clone()))
    }

    /// Ends the running count, which cannot go on, and shows why.
    pub fn block(self, obstacle: Obstacle) {
        if matches!(self.read(Visit::step), Step::Counting(..)) {
            self.obstacle.set_value(obstacle);
            self.send(Event::Blocked);
        }
    }

    /// Draws the same screen again, as in another language.
    pub fn redraw(self) {
        self.redraw.notify();
    }

    /// Looks at the visit as it is now.
    pub fn read<T>(self, look: impl FnOnce(&Visit) -> T) -> T {
        look(&self.visit.read_untracked())
    }

    /// Follows something about the visit.
    pub fn watch<T: PartialEq + Send + Sync + 'static>(self, look: fn(&Visit) -> T) -> Memo<T> {
        Memo::new(move |_| look(&self.visit.read()))
    }

    /// The child on show.
    pub fn child(self) -> Child {
        self.read(|visit| visit.child().clone())
    }

    /// The child's age.
    pub fn age(self) -> Age {
        self.plan().age
    }

    /// Whom to count, and for how long.
    pub fn plan(self) -> Plan {
        self.read(Visit::plan)
    }

    pub(crate) fn obstacle(self) -> Obstacle {
        self.obstacle.get_value()
    }

    fn place(self) -> Place {
        self.read(|visit| Place { depth: visit.depth(), address: None, kept: visit.snapshot() })
    }

    /// No screen ever waits for this.
    async fn save(self, records: Vec<Unsaved>) {
        let mut results = Vec::new();
        for record in &records {
            results.push(storage::put(record).await);
        }
        self.send(Event::Saved(results));
    }
}

fn context() -> Context {
    let (unix_ms, minutes_east) = records::calendar();
    let (is_paired, keeps_raw) = (settings::PAIRED.is_on(), settings::KEEP_RAW.is_on());
    Context { unix_ms, minutes_east, random: records::random(), is_paired, keeps_raw }
}
