//! Runs a [`Round`] in the browser: hands it what happens, and carries out its effects. It decides nothing.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::{Age, Method, Plan};
use pumzi_records::Visit;
use pumzi_visit::{Context, Effect, Event, Round, Setup, Step, Unsaved, narration};
use pumzi_voice::Line;

use crate::device::{self, Listener, WakeLock, setting, sound};
use crate::records::{self, profile, settings};
use crate::router::{Move, Place, Router};
use crate::store::{self, deleted};
use crate::{site, words};

/// Records read at a time: a few days' work.
const PAGE: u32 = 50;
/// The first screen looks no further back than this many pages, for children who are due. Most may be other
/// workers', on a supervisor's phone.
const MOST_PAGES: usize = 200;
/// With a method's name, the setting that says that it has counted a child on this phone.
const FAMILIAR_SETTING: &str = "pumzi-used-";
/// The links of the forms that wait for an answer.
pub const FORMS_SETTING: &str = "pumzi-forms";

/// A handle on the round, for screens to pass around.
#[derive(Clone, Copy)]
pub struct Flow {
    round: RwSignal<Round>,
    /// The id before which the store has records that are not yet read, if it has any.
    unread: RwSignal<Option<String>>,
    router: Router,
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
    /// A page's round, by these methods, best first. It opens where a reload left off, or where the link says, or
    /// else on `first`.
    pub fn open(methods: &'static [Method], first: Step) -> Self {
        let is_familiar =
            |method: &Method| setting::get(&[FAMILIAR_SETTING, method.name()].concat()).is_some();
        let familiar = methods.iter().copied().filter(is_familiar).collect();
        let forms = setting::get(FORMS_SETTING).unwrap_or_default();
        let setup = Setup { methods, version: site::version(), familiar, forms, profile: profile::read() };
        let router = Router::start();
        let query = router.query();
        let round = Round::restore(setup.clone(), &router.kept(), context())
            .unwrap_or_else(|| Round::new(setup, &query, first, context()));
        let flow = Self {
            round: RwSignal::new(round),
            unread: RwSignal::new(None),
            router,
            wake_lock: StoredValue::new_local(None),
            obstacle: StoredValue::default(),
        };
        router.on_move(move |to| flow.send(if to == Move::Back { Event::PhoneBack } else { Event::Forward }));
        // Left in the address, a link would be bookmarked or put on the home screen with its patient.
        router.note(Place { address: location().pathname().ok(), ..flow.place() });
        device::hold(Listener::new(&window(), "storage", move |_| flow.follow_settings()));
        spawn_local(async move {
            flow.resume().await;
            let Some(id) = query.strip_prefix("?visit=") else { return };
            store::migrated().await;
            if let Ok(Some(text)) = store::stored(id).await
                && let Ok(visit) = Visit::read(&text)
            {
                flow.send(Event::Show(visit.into()));
            }
        });
        flow
    }

    /// Takes up what other tabs have done, and the visits that the first screen may have to show.
    async fn resume(self) {
        self.follow_settings();
        self.send(Event::Resume);
        let mut before = None;
        for _ in 0..MOST_PAGES {
            let may_be_due = self.read_page(before).await;
            before = self.unread.get_untracked();
            if !may_be_due || before.is_none() {
                break;
            }
        }
    }

    /// It says whether a child of the next page may still be due.
    async fn read_page(self, before: Option<String>) -> bool {
        let records = store::page(before.as_deref(), PAGE).await.unwrap_or_default();
        let visits: Vec<Visit> = records.iter().filter_map(|record| Visit::read(&record.text).ok()).collect();
        let may_be_due = visits.last().is_none_or(|oldest| self.read(|round| round.may_be_due(oldest)));
        if let Some(newest) = records.first() {
            self.send(Event::LastId(newest.id.clone()));
        }
        self.send(Event::Loaded(visits));
        self.unread
            .set(records.last().filter(|_| records.len() >= PAGE as usize).map(|oldest| oldest.id.clone()));
        may_be_due
    }

    /// What a button does to read older visits, if there are any. It is tracked.
    pub fn read_more(self) -> Option<impl Fn() + Send + Sync> {
        let before = self.unread.get()?;
        Some(move || {
            let page = self.read_page(Some(before.clone()));
            spawn_local(async { _ = page.await });
        })
    }

    /// Takes up the phone's set-up, and what has been deleted from it.
    fn follow_settings(self) {
        self.send(Event::SetUp(profile::read().into()));
        let is_deleted = deleted::test();
        let gone: Vec<u64> = self.read(|round| {
            round.history().filter(|visit| is_deleted(&visit.id)).map(|visit| visit.number).collect()
        });
        gone.into_iter().for_each(|number| self.send(Event::Deleted(number)));
    }

    /// Shows what `draw` makes of each step, and tells the round when the page is hidden or shown.
    pub fn screens(self, draw: impl Fn(Step) -> AnyView + Send + 'static) -> AnyView {
        device::hold(Listener::new(&document(), "visibilitychange", move |_| {
            if document().hidden() { self.send(Event::Hidden) } else { spawn_local(self.resume()) }
        }));
        self.router.screens(move || draw(self.read(Round::step)))
    }

    /// Tells the round what happened. An event that starts a count must be sent within its `click`.
    pub fn send(self, event: Event) {
        let Some(effects) = self.round.try_update(|round| round.update(event, context())) else { return };
        let is_new_screen = effects.contains(&Effect::Draw);
        // Sounds, the store, the history and a new screen are too much for one task on a cheap phone. A hidden
        // page may be closing, and have no other task.
        let is_sensing = matches!(self.read(Round::step), Step::Counting(Method::Motion | Method::Camera, _));
        let is_heavy =
            is_new_screen && !document().hidden() && (is_sensing || effects.contains(&Effect::ReleasePhone));
        if is_new_screen {
            sound::hush();
        }
        for effect in effects {
            match effect {
                Effect::Draw => {}
                Effect::HoldPhone => {
                    sound::unlock();
                    self.wake_lock.set_value(Some(WakeLock::request()));
                }
                Effect::ReleasePhone => self.wake_lock.set_value(None),
                Effect::Chime => sound::chime(),
                Effect::Alert => sound::alert(),
                Effect::Learnt(method) => setting::set(&[FAMILIAR_SETTING, method.name()].concat(), "yes"),
                Effect::KeepForms(forms) => setting::set(FORMS_SETTING, &forms),
                Effect::Save(records) => {
                    let save = move || records.into_iter().for_each(|record| spawn_local(self.save(record)));
                    if is_heavy { device::soon(save) } else { save() }
                }
            }
        }
        let router = self.router;
        if is_heavy {
            device::soon(move || router.note(self.place()));
            device::soon(move || router.go(self.place()));
        } else if is_new_screen {
            router.go(self.place());
        } else {
            router.note(self.place());
        }
    }

    /// What a button does to send this event.
    pub fn sender(self, event: Event) -> Callback<()> {
        Callback::new(move |()| self.send(event.clone()))
    }

    /// Ends the running count, which cannot go on, and shows why.
    pub fn block(self, obstacle: Obstacle) {
        if matches!(self.read(Round::step), Step::Counting(..)) {
            let allowed = |line| self.read(|round| narration::allowed(line, round.protocol()));
            let reworded =
                |[title, advice]: [Line; 2]| Obstacle::new(obstacle.picture, title, allowed(advice));
            self.obstacle.set_value(obstacle.lines.map_or(obstacle, reworded));
            self.send(Event::Blocked);
        }
    }

    /// Draws the same screen again, as in another language.
    pub fn redraw(self) {
        self.router.go(self.place());
    }

    /// Looks at the round as it is now.
    pub fn read<T>(self, look: impl FnOnce(&Round) -> T) -> T {
        look(&self.round.read_untracked())
    }

    /// Follows something about the round.
    pub fn watch<T: PartialEq + Send + Sync + 'static>(self, look: fn(&Round) -> T) -> Memo<T> {
        Memo::new(move |_| look(&self.round.read()))
    }

    /// The visit on show.
    pub fn visit(self) -> Visit {
        self.read(|round| round.visit().clone())
    }

    /// The child's age.
    pub fn age(self) -> Age {
        self.plan().age
    }

    /// Whom to count, and for how long.
    pub fn plan(self) -> Plan {
        self.read(Round::plan)
    }

    pub(crate) fn obstacle(self) -> Obstacle {
        self.obstacle.get_value()
    }

    fn place(self) -> Place {
        self.read(|round| Place { depth: round.depth(), address: None, kept: round.snapshot() })
    }

    /// No screen ever waits for this.
    async fn save(self, record: Unsaved) {
        let result = store::put(&record).await;
        self.send(Event::Saved(record.text, result));
    }
}

fn context() -> Context {
    let (is_paired, keeps_raw) = (settings::PAIRED.is_on(), settings::KEEP_RAW.is_on());
    Context { time: records::now(), random: records::random(), is_paired, keeps_raw }
}
