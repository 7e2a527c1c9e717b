//! The workers' test. Her answers so far are kept on the phone, so leaving loses only the case on show.

mod case;
pub mod result;

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_programme::Programme;
use pumzi_programme::cases::{CASES, cases};
use pumzi_records::{Code, Exam};
use pumzi_web::device::setting;
use pumzi_web::records::{self, profile};
use pumzi_web::store::{self, Unsaved};
use pumzi_web::ui::{Button, Look, Picture, Screen, afresh};
use pumzi_web::{site, t};

use crate::navigation;
use crate::parts::{code_field, info};

/// The test that is under way, until the store has it.
const DRAFT_SETTING: &str = "pumzi-test";

pub fn screen() -> AnyView {
    let exam = RwSignal::new(None::<Exam>);
    afresh(move || {
        let Some(so_far) = exam.get() else { return untrack(|| opening(exam)) };
        let place = so_far.answers.len();
        let Some(case) = cases(so_far.seed).into_iter().nth(place) else { return untrack(|| ending(so_far)) };
        let on_answer = Callback::new(move |answer| {
            let mut taken = so_far.clone();
            taken.answers.push(answer);
            setting::set(DRAFT_SETTING, &taken.to_json());
            exam.set(Some(taken));
        });
        untrack(|| case::screens(case, t::test::case(place + 1, CASES), on_answer))
    })
}

fn opening(exam: RwSignal<Option<Exam>>) -> AnyView {
    let [worker, unit] =
        [profile::WORKER, profile::UNIT].map(|name| RwSignal::new(setting::get(name).unwrap_or_default()));
    let pass_mark = Programme::from_stored(&profile::programme()).unwrap_or_default().pass_mark;
    let code = move || Code::typed(&worker.get());
    let on_press = move || {
        let unit = Code::typed(&unit.get_untracked());
        exam.set(untrack(code).map(|code| {
            Exam::new(records::now(), records::random(), &site::version(), code, unit, pass_mark)
        }));
    };
    let draft = setting::get(DRAFT_SETTING).and_then(|text| Exam::read(&text).ok()).map(|draft| {
        let label = format!("{} {}. {}", t::test::go_on(), draft.worker.as_str(), t::test::case((draft.answers.len() + 1).min(CASES), CASES));
        view! { <Button label icon="next" look=Look::Primary on_press=move || exam.set(Some(draft.clone())) /> }
    });
    let (look, disabled) =
        (if draft.is_some() { Look::Plain } else { Look::Primary }, Signal::derive(move || code().is_none()));
    let footer =
        move || view! { {draft}<Button label=t::common::start() icon="play" look disabled on_press /> };
    view! {
        <Screen title=t::test::title() back=navigation::back() footer>
            <div class="message"><Picture name="supervisor-test" /><p>{t::test::about(pass_mark)}</p></div>
            {code_field(t::setup::worker_code(), worker)}
            {code_field(t::team::unit(), unit)}
        </Screen>
    }
    .into_any()
}

fn ending(exam: Exam) -> AnyView {
    let saved = RwSignal::new(None);
    let record =
        StoredValue::new(Unsaved { id: exam.id.clone(), text: exam.to_json(), attachments: Vec::new() });
    let save = move || {
        let record = record.get_value();
        spawn_local(async move {
            _ = saved.try_set(Some(store::put(&record).await.inspect(|()| setting::remove(DRAFT_SETTING))))
        });
    };
    save();
    let state = afresh(move || match saved.get() {
        None => ().into_any(),
        Some(Ok(())) => info(t::test::saved()),
        Some(Err(error)) => (
            records::save_failed(error),
            view! { <Button label=t::records::save_again() icon="again" on_press=save /> },
        )
            .into_any(),
    });
    let back = navigation::back();
    let footer =
        move || view! { <Button label=t::common::done() icon="yes" look=Look::Primary on_press=back /> };
    view! {
        <Screen title=t::test::title() back footer>
            <h2 class="lead" data-testid="score"><bdi>{exam.worker.as_str().to_owned()}</bdi>". "{result::headline(&exam)}</h2>
            {result::details(&exam)}
            {state}
        </Screen>
    }
    .into_any()
}
