//! One sensor, whether it is reached by cable or by Bluetooth.

use std::any::Any;
use std::cell::RefCell;
use std::rc::{Rc, Weak};

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_files::board::{Channels, Sample, Stream};
use wasm_bindgen::JsValue;

use super::Trouble;
use crate::device::{self, bluetooth, serial};
use crate::ui::set_if_changed;

/// How often the stream is asked whether readings have stopped.
const WATCH_MS: u32 = 500;

type OnSamples = RefCell<dyn FnMut(&[Sample])>;

/// How a connection stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is none.
    Closed,
    /// The user is choosing a device, or it is opening.
    Opening,
    /// It is open, and the first reading has not come yet.
    Waiting,
    /// Readings are coming.
    Live,
    /// They are not. If the connection is still open, the next reading makes it live again.
    Failed(Trouble),
}

/// How a sensor is reached.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Link {
    Serial,
    Bluetooth,
}

/// A handle on a connection, which closes when the component that made it leaves the page.
#[derive(Clone, Copy)]
pub struct Sensor {
    status: RwSignal<Status>,
    /// The speed at which the next serial port is opened.
    pub(super) baud: RwSignal<u32>,
    channels: RwSignal<Channels>,
    state: StoredValue<State, LocalStorage>,
}

#[derive(Default)]
struct State {
    /// Counts the attempts to connect, so that an abandoned one is ignored.
    attempt: u32,
    /// The port or the Bluetooth device, held so that dropping it closes it.
    device: Option<Box<dyn Any>>,
    stream: Option<Stream>,
    listener: Option<Weak<OnSamples>>,
}

impl Sensor {
    /// A sensor that is not yet connected, and will speak at this speed over a cable.
    pub fn new(baud: u32) -> Self {
        let is_supported = serial::is_supported() || bluetooth::is_supported();
        let status =
            RwSignal::new(if is_supported { Status::Closed } else { Status::Failed(Trouble::Unsupported) });
        let sensor = Self {
            status,
            baud: RwSignal::new(baud),
            channels: RwSignal::default(),
            state: StoredValue::new_local(State::default()),
        };
        let mut last_s = device::now_s();
        device::every(WATCH_MS, move || {
            let now_s = device::now_s();
            // A page that was itself held up has bytes waiting, and must not blame the sensor.
            if now_s - std::mem::replace(&mut last_s, now_s) < 3.0 * f64::from(WATCH_MS) / 1000.0 {
                sensor.check(now_s);
            }
        });
        sensor
    }

    /// How the connection stands. It is reactive.
    pub fn status(self) -> Status {
        self.status.get()
    }

    /// Whether readings are coming. It is reactive.
    pub fn is_live(self) -> bool {
        self.status() == Status::Live
    }

    /// The channels that it has lately sent. It is reactive.
    pub fn channels(self) -> Channels {
        self.channels.get()
    }

    /// Sets the speed for the next connection by cable.
    pub fn set_baud(self, baud: u32) {
        self.baud.set(baud);
    }

    /// Hands over readings as they come, until the calling component leaves the page or another listens.
    pub fn listen(self, on_samples: impl FnMut(&[Sample]) + 'static) {
        let listener: Rc<OnSamples> = Rc::new(RefCell::new(on_samples));
        self.state.write_value().listener = Some(Rc::downgrade(&listener));
        device::hold(listener);
    }

    /// Lets the device go.
    pub fn close(self) {
        if self.status.try_get_untracked() != Some(Status::Failed(Trouble::Unsupported)) {
            self.reset(Status::Closed);
        }
    }

    /// Opens the browser's chooser. Call it in a `click`.
    pub(super) fn connect(self, link: Link) {
        self.reset(Status::Opening);
        let (attempt, baud) = (self.state.read_value().attempt, self.baud.get_untracked());
        let is_current = move || self.state.try_with_value(|state| state.attempt) == Some(attempt);
        let receive = move |bytes: Option<&[u8]>| match bytes {
            _ if !is_current() => {}
            Some(bytes) => self.receive(bytes),
            None => self.reset(Status::Failed(Trouble::Unplugged)),
        };
        spawn_local(async move {
            let opened: Result<Box<dyn Any>, JsValue> = match link {
                Link::Serial => serial::Port::open(baud, receive).await.map(|port| Box::new(port) as _),
                Link::Bluetooth => bluetooth::Uart::open(receive).await.map(|uart| Box::new(uart) as _),
            };
            match opened {
                _ if !is_current() => {}
                Ok(device) => {
                    let stream = Stream::new(device::now_s());
                    self.state
                        .update_value(|state| (state.device, state.stream) = (Some(device), Some(stream)));
                    self.set(Status::Waiting);
                }
                Err(error) => {
                    let name = device::property(&error, "name").and_then(|name| name.as_string());
                    let is_closed_chooser = name.as_deref() == Some("NotFoundError");
                    self.set(Status::Failed(if is_closed_chooser {
                        Trouble::NothingChosen
                    } else {
                        Trouble::CannotOpen
                    }));
                }
            }
        });
    }

    fn receive(self, bytes: &[u8]) {
        let mut state = self.state.write_value();
        let samples =
            state.stream.as_mut().map(|stream| stream.push(bytes, device::now_s())).unwrap_or_default();
        let Some(channels) = state.stream.as_ref().filter(|_| !samples.is_empty()).map(Stream::channels)
        else {
            return;
        };
        let listener = state.listener.as_ref().and_then(Weak::upgrade);
        // The listener may close the connection.
        drop(state);
        set_if_changed(self.channels, channels);
        self.set(Status::Live);
        if let Some(listener) = listener {
            listener.borrow_mut()(&samples);
        }
    }

    fn check(self, now_s: f64) {
        if let Some(fault) = self.state.try_with_value(|state| state.stream.as_ref()?.fault(now_s)).flatten()
        {
            self.set(Status::Failed(Trouble::NoReadings(fault)));
        }
    }

    fn reset(self, status: Status) {
        self.state.try_update_value(|state| {
            *state =
                State { attempt: state.attempt + 1, listener: state.listener.take(), ..State::default() };
        });
        self.set(status);
    }

    fn set(self, status: Status) {
        if self.status.try_get_untracked().is_some_and(|before| before != status) {
            self.status.set(status);
        }
    }
}
