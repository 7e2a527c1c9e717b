//! Making a backup's files. Each is written when it is asked for, so the phone holds one at a time, however many there are.

use std::collections::{BTreeMap, HashSet};

use js_sys::{Array, Function, Reflect};
use leptos::prelude::*;
use leptos::task::spawn_local;
use pumzi_records::Entry;
use pumzi_records::backup::{self, Backup, Header, Part, Plan};
use pumzi_web::device::{self, share};
use pumzi_web::store::{self, deleted};
use pumzi_web::ui::{Button, Icon, afresh};
use pumzi_web::{records, t};
use web_sys::{Blob, File};

use crate::files::{not_made, offer, phone};
use crate::parts::{caution, failure, info, working};
use crate::shelf::trouble;

const MEDIA_TYPE: &str = "text/plain";
/// Records read at a time.
const BATCH: u32 = 100;
/// Lines gathered before they are handed to the browser.
const PIECE_BYTES: usize = 1_000_000;
/// What is read between two invitations to collect garbage.
const GARBAGE_BYTES: usize = 8_000_000;

#[derive(Clone)]
enum Stage {
    Idle,
    Working,
    Failed(String),
    Planned(Outline),
}

/// A backup before its files are written.
#[derive(Clone)]
struct Outline {
    /// The time and the phone.
    name: String,
    parts: Vec<Part>,
    deleted: String,
}

/// Where one part stands.
#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Untouched,
    Writing,
    /// Writing it took so long that the share sheet needs another touch.
    Written,
    Taken,
}

#[derive(Clone, Copy)]
struct Desk {
    stage: RwSignal<Stage>,
    /// The file that was last written.
    held: StoredValue<Option<File>, LocalStorage>,
    is_writing: RwSignal<bool>,
}

pub fn maker() -> AnyView {
    let desk = Desk {
        stage: RwSignal::new(Stage::Idle),
        held: StoredValue::new_local(None),
        is_writing: RwSignal::new(false),
    };
    let start = move || {
        desk.stage.set(Stage::Working);
        spawn_local(async move {
            _ = desk.stage.try_set(desk.plan().await.map_or_else(Stage::Failed, Stage::Planned))
        });
    };
    let button =
        move || view! { <Button label=t::supervisor::make_backup() icon="file" on_press=start /> }.into_any();
    let shown = afresh(move || match desk.stage.get() {
        Stage::Idle => button(),
        Stage::Working => working(),
        Stage::Failed(text) => (failure(text), button()).into_any(),
        Stage::Planned(outline) if outline.parts.is_empty() => info(t::supervisor::nothing_to_export()),
        Stage::Planned(outline) => {
            let (count, outline) = (outline.parts.len(), StoredValue::new(outline));
            let offers = (0..count).map(|index| desk.offer(outline, index)).collect_view();
            ((count > 1).then(|| caution(t::supervisor::parts(count))), offers).into_any()
        }
    });
    view! { <div class="stack" aria-live="polite">{shown}</div> }.into_any()
}

impl Desk {
    /// Finds where each part begins. A backup of one part is written on the way.
    async fn plan(self) -> Result<Outline, String> {
        let name = [&records::now().local().replace(':', "").replace(' ', "-"), "-", &phone()].concat();
        let (mut plan, mut whole) = (Plan::default(), Some(Lines::default()));
        each_line(&Part::default(), |id, line| {
            plan.add(id, line.len());
            whole.take_if(|_| plan.parts.len() > 1);
            whole.as_mut().map_or(Ok(()), |lines| lines.add(line))
        })
        .await?;
        let mut outline = Outline { name, parts: plan.parts, deleted: deleted::How::Singly.names() };
        // That the last record was deleted is news too.
        if outline.parts.is_empty() && !outline.deleted.is_empty() {
            outline.parts.push(Part::default());
        }
        self.held.try_set_value(whole.map(|lines| lines.file(&outline, 0)).transpose()?);
        Ok(outline)
    }

    fn offer(self, outline: StoredValue<Outline>, index: usize) -> AnyView {
        let (name, progress) = (outline.read_value().file_name(index), RwSignal::new(Progress::Untouched));
        let take = Callback::new(move |shares: bool| {
            let outline = outline.get_value();
            self.is_writing.set(true);
            progress.set(Progress::Writing);
            spawn_local(async move {
                let file = self.file(&outline, index).await;
                // The screen may have been left.
                if self.is_writing.try_set(false).is_some() {
                    return;
                }
                let taken = async {
                    match file? {
                        _ if shares && !share::is_just_touched() => Ok(Progress::Written),
                        file if shares => share::share(&file)
                            .await
                            .map(|is_taken| if is_taken { Progress::Taken } else { Progress::Untouched }),
                        file => share::download(&file).map(|()| Progress::Taken),
                    }
                    .map_err(not_made)
                };
                match taken.await {
                    Ok(now) => _ = progress.try_set(now),
                    Err(text) => _ = self.stage.try_set(Stage::Failed(text)),
                }
            });
        });
        let can_share = share::file(&name, MEDIA_TYPE, &[]).is_ok_and(|empty| share::can_share(&empty));
        let note = afresh(move || match progress.get() {
            Progress::Writing => working(),
            Progress::Written => info(t::send::part_ready()),
            Progress::Taken if outline.read_value().parts.len() > 1 => {
                view! { <Icon name="yes" /> }.into_any()
            }
            Progress::Taken | Progress::Untouched => ().into_any(),
        });
        offer(name, can_share, self.is_writing.into(), take, note)
    }

    async fn file(self, outline: &Outline, index: usize) -> Result<File, String> {
        let held = self.held.try_update_value(Option::take).flatten();
        let file = match held.filter(|file| file.name() == outline.file_name(index)) {
            Some(file) => file,
            None => {
                share::release_download();
                let mut lines = Lines::default();
                each_line(&outline.parts[index], |_, line| lines.add(line)).await?;
                lines.file(outline, index)?
            }
        };
        self.held.try_set_value(Some(file.clone()));
        Ok(file)
    }
}

impl Outline {
    fn file_name(&self, index: usize) -> String {
        let count = self.parts.len();
        let of = if count > 1 { format!("-part-{}-of-{count}", index + 1) } else { String::new() };
        format!("pumzi-backup-{}{of}.txt", self.name)
    }
}

/// A file's lines so far, most of them in the browser's hands.
#[derive(Default)]
struct Lines {
    pieces: Vec<Blob>,
    rest: String,
    count: usize,
}

impl Lines {
    fn add(&mut self, line: &str) -> Result<(), String> {
        self.rest += line;
        self.count += 1;
        if self.rest.len() > PIECE_BYTES { self.hand_over() } else { Ok(()) }
    }

    fn hand_over(&mut self) -> Result<(), String> {
        self.pieces.push(share::blob(self.rest.as_bytes()).map_err(not_made)?);
        self.rest.clear();
        Ok(())
    }

    fn file(mut self, outline: &Outline, index: usize) -> Result<File, String> {
        self.hand_over()?;
        let header = Header::line(
            &outline.name,
            self.count,
            index as u16 + 1,
            outline.parts.len() as u16,
            &outline.deleted,
        );
        self.pieces.insert(0, share::blob(header.as_bytes()).map_err(not_made)?);
        let file = share::file(&outline.file_name(index), MEDIA_TYPE, &self.pieces).map_err(not_made)?;
        // Another tab may have added much since the plan was made. One record cannot be split.
        if self.count > 1 {
            Backup::check_size(file.size() as u64).map_err(not_made)?;
        }
        Ok(file)
    }
}

/// Gives each record's id and line. The stored text is copied as it is, so even what this release cannot read is kept.
async fn each_line(
    part: &Part,
    mut take: impl FnMut(&str, &str) -> Result<(), String>,
) -> Result<(), String> {
    let attached: HashSet<String> = store::attached().await.map_err(trouble)?.into_iter().collect();
    let (mut before, mut garbage) = (part.before.clone(), 0);
    loop {
        let records = store::page(before.as_deref(), BATCH).await.map_err(trouble)?;
        for record in records.iter().take_while(|record| record.id >= part.oldest) {
            let entry = if attached.is_empty() { None } else { Entry::read(&record.text).ok() };
            let mut attachments = BTreeMap::new();
            for id in entry.as_ref().map_or(vec![&*record.id], |entry| entry.keys().collect()) {
                if attached.contains(id)
                    && let Some(attachment) = store::attachment(id).await.map_err(trouble)?
                {
                    attachments.insert(id.to_owned(), attachment);
                }
            }
            let line = backup::line(&record.text, attachments);
            take(&record.id, &line)?;
            garbage += line.len();
            if garbage > GARBAGE_BYTES {
                garbage = 0;
                invite_collection();
            }
        }
        match records.last() {
            Some(last) if last.id > part.oldest => before = Some(last.id.clone()),
            _ => return Ok(()),
        }
    }
}

/// Chromium lets over 100 MB of what has been read pile up, but collects it when a large buffer is asked for. One that is
/// never touched takes no memory, and a refusal does no harm.
fn invite_collection() {
    if let Some(buffer) = device::property(&window(), "ArrayBuffer") {
        _ = Reflect::construct(&Function::from(buffer), &Array::of1(&64e6.into()));
    }
}
