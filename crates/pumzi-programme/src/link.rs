//! The link that sets up a worker's phone, and its QR code. It can carry nothing of a programme's rules.

use std::fmt::Write;

use pumzi_records::Code;
use qrcodegen::{QrCode, QrCodeEcc};

/// The white border that a reader needs, in modules.
const QUIET_ZONE: i32 = 4;

/// Whose phone it is to be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SetUpLink {
    /// The worker's code.
    pub worker: Code,
    /// Her unit.
    pub unit: Option<Code>,
    /// The code of her language, or nothing to leave it as it is.
    pub language: String,
}

impl SetUpLink {
    /// Reads what follows an address's `#`. `None` unless it has a worker, and all that it has is whole.
    pub fn from_fragment(fragment: &str) -> Option<Self> {
        let get = |name: &str| {
            let mut pairs = form_urlencoded::parse(fragment.trim_start_matches('#').as_bytes());
            pairs.find(|(key, value)| key == name && !value.is_empty()).map(|(_, value)| value)
        };
        let code = |text: &str| Code::typed(text).filter(|_| !text.contains(char::REPLACEMENT_CHARACTER));
        let unit = match get("unit") {
            Some(unit) => Some(code(&unit)?),
            None => None,
        };
        Some(Self {
            worker: code(&get("worker")?)?,
            unit,
            language: get("language").unwrap_or_default().into(),
        })
    }

    /// What follows the `#`, which a browser never sends to the host.
    pub fn fragment(&self) -> String {
        let mut pairs = form_urlencoded::Serializer::new(String::new());
        pairs.append_pair("worker", self.worker.as_str());
        pairs.extend_pairs(self.unit.iter().map(|unit| ("unit", unit.as_str())));
        pairs.append_pair("language", &self.language).finish()
    }

    /// The QR code of the link to this `page`, as SVG. `None` if that is too long for one.
    pub fn qr_code(&self, page: &str) -> Option<String> {
        let code = QrCode::encode_text(&format!("{page}#{}", self.fragment()), QrCodeEcc::Medium).ok()?;
        let (side, mut path) = (code.size() + 2 * QUIET_ZONE, String::new());
        for (x, y) in (0..code.size()).flat_map(|y| (0..code.size()).map(move |x| (x, y))) {
            if code.get_module(x, y) {
                _ = write!(path, "M{} {}h1v1h-1z", x + QUIET_ZONE, y + QUIET_ZONE);
            }
        }
        Some(format!(
            r##"<svg viewBox="0 0 {side} {side}" shape-rendering="crispEdges"><path d="M0 0h{side}v{side}H0z" fill="#fff"/><path d="{path}"/></svg>"##
        ))
    }
}
