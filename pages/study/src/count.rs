//! Pumzi's own count of one recording.

use std::rc::Rc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_core::who::{self, AgeBand};
use pumzi_core::{Age, Length, Method, Outcome, Plan};
use pumzi_supervising::parts::{caution, decimal, info, tick_box};
use pumzi_web::detector::count_recording;
use pumzi_web::ui::{Screen, afresh, set_if_changed};
use pumzi_web::{t, words};

use crate::attach;
use crate::desk::Desk;
use crate::keys::keyed;
use crate::subject::{Media, Subject};
use crate::trouble::Trouble;

/// The outcome, its margin, and the way of counting where that is to be warned of.
type Answer = (Outcome, Option<f64>, Option<Method>);

/// The age and the length say when a count stops, so a change of either counts again.
pub fn screen(desk: Desk, subject: Rc<Subject>) -> AnyView {
    let (age, is_full) = (RwSignal::new(Age::Unknown), RwSignal::new(false));
    let bands = AgeBand::ALL.iter().map(|&band| words::age(Age::Band(band)).to_owned()).collect();
    let ages = attach::menu(t::supervisor::age(), bands, None, move |index| {
        age.set(AgeBand::ALL.get(index).map_or(Age::Unknown, |&band| Age::Band(band)));
    });
    let (title, is_slow) = (subject.name.clone(), subject.slowdown() != Some(1.0));
    let subject = StoredValue::new_local(subject);
    let shown = afresh(move || {
        let length = if is_full.get() { Length::FullMinute } else { Length::UntilSafe };
        answer(subject.get_value(), Plan { age: age.get(), length })
    });
    view! {
        <Screen title back=move || desk.back()>
            {keyed("A", ages)}
            {keyed("F", tick_box(t::common::full_minute(), is_full, drop))}
            <section class="card stack">{shown}</section>
            {is_slow.then(|| info(t::marking::slow_motion()))}
        </Screen>
    }
    .into_any()
}

/// Counts for as long as it is on show, and then gives the answer.
pub fn answer(subject: Rc<Subject>, plan: Plan) -> AnyView {
    let (percent, ended) = (RwSignal::new(0), RwSignal::new(None));
    spawn_local(async move { _ = ended.try_set(Some(count(&subject, plan, percent).await)) });
    let shown = afresh(move || match ended.get() {
        None => bar(percent.into()),
        Some(Err(trouble)) => trouble.view(),
        Some(Ok((outcome, margin, method))) => {
            let reading = outcome.reading();
            let stretch = reading.zip(margin).map(|(reading, margin)| {
                t::study::counted(
                    decimal(reading.from_s, 1),
                    decimal(reading.to_s, 1),
                    decimal(margin.ceil(), 0),
                )
            });
            let warning = reading
                .zip(method)
                .and_then(|(reading, method)| who::warning(plan.age, method, reading.shown()));
            view! {
                <dl class="facts answer" data-rate=reading.map(|reading| reading.rate.to_string())>{attach::pumzi_says(outcome)}</dl>
                {stretch.map(|text| view! { <p class="muted">{text}</p> })}
                {warning.map(|warning| caution(words::warning(warning).to_owned()))}
            }
            .into_any()
        }
    });
    view! { <div class="stack" aria-live="polite">{shown}</div> }.into_any()
}

pub fn bar(percent: Signal<u8>) -> AnyView {
    view! { <progress max="100" value=move || percent.get().to_string() aria-label=t::common::progress()></progress> }.into_any()
}

/// Moves a bar to this share, and says whether it is still on show.
pub fn advance(percent: RwSignal<u8>, share: f64) -> bool {
    (!percent.is_disposed()).then(|| set_if_changed(percent, (100.0 * share) as u8)).is_some()
}

async fn count(subject: &Subject, plan: Plan, percent: RwSignal<u8>) -> Result<Answer, Trouble> {
    let ((outcome, progress), method) = match &subject.media {
        Media::Video(video, slowdown) => {
            let container = video.container.as_ref().map_err(Trouble::clone)?;
            (container.count(plan, *slowdown, |share| advance(percent, share)).await?, Method::Camera)
        }
        Media::Recording(opened, _) => (count_recording(plan, opened.samples()).await?, opened.method()),
        Media::Stored(_, _, outcome) => return Ok((*outcome, None, None)),
    };
    Ok((outcome, progress.margin, Some(method)))
}
