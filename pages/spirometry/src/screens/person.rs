//! Who is blowing.

use leptos::prelude::*;
use pumzi_records::Code;
use pumzi_spiro::{Sex, Smoking};
use pumzi_web::t::{self, spiro_form as text};
use pumzi_web::ui::{Button, Look, Picture, Screen};

use crate::form::Problem;
use crate::parts::Field;
use crate::session::{Session, Step};
use crate::words;

const SMOKING: [Smoking; 4] = [Smoking::Unknown, Smoking::Never, Smoking::Former, Smoking::Current];

pub fn person(session: Session) -> AnyView {
    let form = session.form;
    let problem = RwSignal::<Problem>::new(None);
    let next = move || match (form.read(), untrack(|| session.step())) {
        (Ok(person), Step::Correct(report)) => {
            let code = Code::typed(&pumzi_web::ui::composed(&form.code.get_untracked()));
            session
                .change(move |sitting| (sitting.test.person, sitting.record.code) = (person, code.clone()));
            session.go(Step::CorrectRoom(report));
        }
        (Ok(person), _) => session.go(Step::Room(person)),
        (Err(found), _) => problem.set(found),
    };
    let sex = move |sex: Sex| {
        let choose = move |_| {
            form.sex.set(Some(sex));
            problem.set(None);
        };
        view! {
            <label>
                <input type="radio" name="sex" prop:checked=move || form.sex.get() == Some(sex) on:change=choose />
                {words::sex(sex)}
            </label>
        }
    };
    let no_sex = move || problem.get().filter(|(field, _)| *field == "sex").map(|(_, text)| text);
    let measures = move || {
        let is_imperial = form.is_imperial.get();
        view! {
            <div class="row">
                <Field name="height" label={if is_imperial { text::feet() } else { text::height_cm() }} value=form.height problem />
                {is_imperial.then(|| view! { <Field name="inches" label=text::inches() value=form.inches problem /> })}
            </div>
            <Field name="weight" label=text::weight(if is_imperial { "lb" } else { "kg" }) value=form.weight problem />
        }
    };
    let smoking = move |smoking: Smoking| {
        view! { <option value={<&str>::from(smoking)} selected=form.smoking.get_untracked() == smoking>{words::smoking(smoking)}</option> }
    };
    let choose_smoking = move |event| {
        let name = event_target_value(&event);
        form.smoking
            .set(SMOKING.into_iter().find(|&smoking| <&str>::from(smoking) == name).unwrap_or_default());
    };
    let footer = move || view! { <Button label=t::common::next() icon="next" look=Look::Primary hook="next" on_press=next /> };
    view! {
        <Screen title=text::person() back=move || session.back() footer>
            <div class="intro">
                <Picture name="spiro-person" />
                <fieldset>
                    <legend>{text::sex()}</legend>
                    <div class="row">{[Sex::Female, Sex::Male].map(sex)}</div>
                    {move || no_sex().map(|text| view! { <p class="problem" role="alert">{text}</p> })}
                </fieldset>
            </div>
            <div class="row">
                <Field name="years" label=text::years() value=form.years problem />
                <Field name="months" label=text::months() value=form.months problem />
            </div>
            <button type="button" class="switch" role="switch" aria-checked=move || form.is_imperial.get().to_string() on:click=move |_| form.switch_units()>
                {text::imperial()}
            </button>
            {pumzi_web::ui::afresh(move || measures().into_any())}
            <label>{text::smoking()}<select name="smoking" on:change=choose_smoking>{SMOKING.map(smoking)}</select></label>
            <Field name="code" label=text::code() value=form.code />
        </Screen>
    }
    .into_any()
}
