//! The counts of which the server has another version, and a person's choice between the two.

use leptos::prelude::*;
use pumzi_send::Mark;
use pumzi_web::sending::faults::detail;
use pumzi_web::supervising::parts::caution;
use pumzi_web::t;
use pumzi_web::ui::Button;

/// The next ones come into view as these are settled.
const MAX_SHOWN: usize = 20;

/// `on_choice` is given the marks to keep, and whether they leave something to send.
pub fn card(differing: &[(String, Mark)], on_choice: Callback<(Vec<Mark>, bool)>) -> Option<AnyView> {
    let one = |(label, mark): &(String, Mark)| {
        let insisted = mark.insisted();
        view! {
            <div class="stack" role="group" aria-label=label.clone()>
                {detail(&[label, ": ", &mark.difference].concat())}
                <Button label=t::send::replace() icon="upload" on_press=move || on_choice.run((vec![insisted.clone()], true)) />
            </div>
        }
    };
    let conceded: Vec<Mark> = differing.iter().map(|(_, mark)| mark.conceded()).collect();
    (!differing.is_empty()).then(|| {
        view! {
            <section class="card stack" data-testid="differing">
                {caution(t::send::differing(differing.len()))}
                <Button label=t::send::concede() icon="yes" on_press=move || on_choice.run((conceded.clone(), false)) />
                <h2>{t::send::sides()}</h2>
                {differing.iter().take(MAX_SHOWN).map(one).collect_view()}
            </section>
        }
        .into_any()
    })
}
