//! The first screen: connect, look after the calibration, start a test.

use leptos::prelude::*;
use pumzi_web::device::sound;
use pumzi_web::ui::{Button, LinkButton, Look, Notice, Picture, Screen, Tone};
use pumzi_web::{site, t};

use crate::example;
use crate::parts::{readiness, who};
use crate::saving::NotOpened;
use crate::session::{Session, Step};

pub fn home(session: Session) -> AnyView {
    let can_go_on = session.read(|sitting| !sitting.is_example && sitting.is_open()) == Some(true);
    let not_opened = session.not_opened.get_untracked().map(|cause| {
        let text =
            if cause == NotOpened::Newer { t::spiro_report::newer() } else { t::spiro_report::missing() };
        view! { <Notice text tone=Tone::Danger picture="file-unreadable" /> }
    });
    let show_example = move || {
        sound::unlock();
        session.take_up(example::sitting());
        session.go(Step::Coach);
    };
    let footer = move || view! { <Button label=t::spiro::new_test() icon="plus" look=Look::Primary hook="new-test" on_press=move || session.new_test() /> };
    view! {
        <Screen title=t::spiro::title() back=|| _ = window().location().assign(&site::page("")) footer>
            {not_opened}
            <div class="intro"><Picture name="spiro-blast" /><p>{t::spiro::intro()}</p></div>
            {can_go_on.then(|| view! { {who(session, false)}<Button label=t::spiro::go_on() icon="next" on_press=move || session.go(Step::Blows) /> })}
            {readiness(session)}
            <div class="row">
                <Button label=t::common::try_example() icon="example" look=Look::Quiet hook="example" on_press=show_example />
                <LinkButton label=t::spiro::history() icon="history" look=Look::Quiet href=site::page("supervisor/#history") />
            </div>
        </Screen>
    }
    .into_any()
}
