//! The counts of which the server has another version, and a person's choice between the two.

use leptos::prelude::*;
use pumzi_send::Mark;
use pumzi_supervising::parts::caution;
use pumzi_supervising::sending::faults::detail;
use pumzi_web::t;
use pumzi_web::ui::Button;

/// The next ones come into view as these are settled.
const MAX_SHOWN: usize = 20;

/// `on_choice` is given the marks to keep, and whether they leave something to send.
///
/// Only what is ticked is replaced. With a button for each, a second touch would replace the one that moved up.
pub fn card(differing: &[(String, Mark)], on_choice: Callback<(Vec<Mark>, bool)>) -> Option<AnyView> {
    let ticked = RwSignal::new(Vec::<Mark>::new());
    let one = |(label, mark): &(String, Mark)| {
        let insisted = mark.insisted();
        let tick = move |event| {
            let mut ticked = ticked.write();
            ticked.retain(|other| *other != insisted);
            ticked.extend(event_target_checked(&event).then(|| insisted.clone()));
        };
        view! {
            <div>
                <label class="detail"><input type="checkbox" on:change=tick /><bdi>{label.clone()}</bdi></label>
                {mark.difference.split("; ").map(detail).collect_view()}
            </div>
        }
    };
    let conceded: Vec<Mark> = differing.iter().map(|(_, mark)| mark.conceded()).collect();
    let has_none = Signal::derive(move || ticked.read().is_empty());
    (!differing.is_empty()).then(|| {
        view! {
            <section class="card stack" data-testid="differing">
                {caution(t::send::differing(differing.len()))}
                <Button label=t::send::concede() icon="yes" on_press=move || on_choice.run((conceded.clone(), false)) />
                <h2>{t::send::sides()}</h2>
                {differing.iter().take(MAX_SHOWN).map(one).collect_view()}
                <Button label=t::send::replace() icon="upload" disabled=has_none on_press=move || on_choice.run((ticked.get_untracked(), true)) />
            </section>
        }
        .into_any()
    })
}
