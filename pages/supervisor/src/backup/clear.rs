//! Deleting every record on the phone.

use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::{Entry, Shelf};
use pumzi_supervising::drafts;
use pumzi_web::device::setting;
use pumzi_web::flow::FORMS_SETTING;
use pumzi_web::store::{self, deleted};
use pumzi_web::t;
use pumzi_web::ui::{Button, afresh};

use super::restore::PARTS_SETTING;
use crate::parts::{ask_to_delete, failure, info, working};
use crate::sending;
use crate::shelf::{self, trouble};

#[derive(Clone)]
enum Stage {
    Idle,
    Working,
    /// The question, and the ids of the records and of their counts. Only what was there when the question was put is deleted.
    Asking(String, Vec<String>, Vec<String>),
    Done(Result<usize, String>),
}

pub fn clearer() -> AnyView {
    let stage = RwSignal::new(Stage::Idle);
    let ask = move || {
        stage.set(Stage::Working);
        spawn_local(async move {
            stage.try_set(match shelf::load().await {
                Ok(shelf) => question(shelf).await,
                Err(error) => Stage::Done(Err(trouble(error))),
            });
        });
    };
    let delete = Callback::new(move |()| {
        let Stage::Asking(_, ids, counts) = stage.get_untracked() else { return };
        stage.set(Stage::Working);
        drafts::forget_all();
        [PARTS_SETTING, FORMS_SETTING].into_iter().for_each(setting::remove);
        spawn_local(async move {
            stage.try_set(Stage::Done(
                store::delete(&ids, &counts, deleted::How::Cleared)
                    .await
                    .map(|()| ids.len())
                    .map_err(trouble),
            ));
        });
    });
    let cancel = Callback::new(move |()| stage.set(Stage::Idle));
    let button =
        move || view! { <Button label=t::supervisor::delete_all() icon="bin" on_press=ask /> }.into_any();
    afresh(move || match stage.get() {
        Stage::Idle => button(),
        Stage::Working => working(),
        Stage::Asking(_, ids, _) if ids.is_empty() => {
            (info(t::supervisor::no_records()), button()).into_any()
        }
        Stage::Asking(question, ..) => ask_to_delete(question, cancel, delete),
        Stage::Done(Ok(count)) => (info(t::supervisor::deleted(count)), button()).into_any(),
        Stage::Done(Err(text)) => (failure(text), button()).into_any(),
    })
}

async fn question(shelf: Shelf) -> Stage {
    let ids =
        shelf.entries().iter().map(|entry| entry.id().to_owned()).chain(shelf.unreadable.iter().cloned());
    let ids: Vec<String> = ids.collect();
    let question = sending::deleting(t::supervisor::delete_all_question(ids.len()), None).await;
    Stage::Asking(question, ids, shelf.entries().iter().flat_map(Entry::count_ids).cloned().collect())
}
