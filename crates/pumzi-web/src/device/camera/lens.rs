//! The phone's cameras, best first.

use js_sys::{Array, Promise};
use pumzi_show::lens::rank;
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::JsFuture;

use crate::device::{call, property};

/// One camera.
pub struct Lens {
    pub id: String,
    rank: (bool, usize),
}

/// It is empty until the page has been allowed a camera, since browsers hide their names till then.
pub async fn best_first(devices: &JsValue) -> Vec<Lens> {
    let Some(request) = call(devices, "enumerateDevices", &JsValue::UNDEFINED) else { return Vec::new() };
    let listed = JsFuture::from(Promise::resolve(&request)).await.unwrap_or_else(|_| Array::new().into());
    let mut lenses: Vec<Lens> = Vec::new();
    for lens in Array::from(&listed).iter().filter_map(|device| Lens::of(&device)) {
        lenses.insert(lenses.partition_point(|other| other.rank <= lens.rank), lens);
    }
    lenses
}

impl Lens {
    fn of(device: &JsValue) -> Option<Self> {
        let text = |name| property(device, name)?.as_string().filter(|text| !text.is_empty());
        text("kind").filter(|kind| kind == "videoinput")?;
        let facing =
            call(device, "getCapabilities", &JsValue::UNDEFINED).and_then(|all| property(&all, "facingMode"));
        let faces_worker = facing.is_some_and(|modes| Array::from(&modes).includes(&"user".into(), 0));
        Some(Self { id: text("deviceId")?, rank: rank(&text("label")?, faces_worker) })
    }
}
