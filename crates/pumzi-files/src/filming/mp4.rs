//! Reads how an MP4 or QuickTime video was filmed, from its index alone. The command asks ffmpeg instead; a page has
//! none, and a browser tells neither the frame rate nor the tags.

use super::Filming;

/// Hours of video have an index of a few megabytes.
const LARGEST_INDEX: u64 = 20_000_000;
/// The index is among a file's first few boxes.
const MOST_BOXES: usize = 32;

impl Filming {
    /// `read` gives the file's bytes from one offset up to another, so the video itself is never held.
    /// `None` for a file of any other kind.
    pub async fn of_mp4(read: impl AsyncFn(u64, u64) -> Option<Vec<u8>>) -> Option<Self> {
        let mut at = 0_u64;
        for _ in 0..MOST_BOXES {
            let (kind, start, size) = header(&read(at, at.checked_add(16)?).await?)?;
            let end = at.checked_add(size)?;
            if kind == *b"moov" && size <= LARGEST_INDEX {
                return of_index(&read(at + start as u64, end).await?);
            }
            at = end;
        }
        None
    }
}

fn of_index(index: &[u8]) -> Option<Filming> {
    let track = |handler: &[u8]| {
        let mut media =
            boxes(index).filter(|(kind, _)| kind == b"trak").filter_map(|(_, track)| find(track, &[b"mdia"]));
        media.find(|media| find(media, &[b"hdlr"]).and_then(|body| body.get(8..12)) == Some(handler))
    };
    let video = track(b"vide")?;
    let head = find(video, &[b"mdhd"])?;
    let ticks_a_second = number(head, if head.first() == Some(&1) { 20 } else { 12 })?;
    let (mut frames, mut ticks) = (0.0, 0.0);
    for run in find(video, &[b"minf", b"stbl", b"stts"])?.get(8..)?.as_chunks::<8>().0 {
        let (count, length) = (f64::from(number(run, 0)?), f64::from(number(run, 4)?));
        (frames, ticks) = (frames + count, ticks + count * length);
    }
    // Android keeps its tags at the top, and ffmpeg under `udta`, after four bytes of version.
    let tags = [find(index, &[b"meta"]), find(index, &[b"udta", b"meta"])].into_iter().flatten();
    let filmed_fps = tags.flat_map(|tags| [Some(tags), tags.get(4..)]).flatten().find_map(filmed_fps);
    let played_fps = (100.0 * frames * f64::from(ticks_a_second) / ticks).round() / 100.0;
    Some(Filming::new(played_fps, filmed_fps, track(b"soun").is_some()))
}

fn filmed_fps(tags: &[u8]) -> Option<f64> {
    let place =
        boxes(find(tags, &[b"keys"])?.get(8..)?).position(|(_, name)| name == Filming::TAG.as_bytes())?;
    let data = find(tags, &[b"ilst", &(place as u32 + 1).to_be_bytes(), b"data"])?;
    match number(data, 0)? {
        1 => str::from_utf8(data.get(8..)?).ok()?.trim().parse().ok(),
        23 => Some(f32::from_bits(number(data, 8)?).into()),
        _ => None,
    }
}

/// A box's kind, where its body starts, and its whole size.
fn header(bytes: &[u8]) -> Option<([u8; 4], usize, u64)> {
    let (start, size) = match number(bytes, 0)? {
        1 => (16, u64::from_be_bytes(*bytes.get(8..)?.first_chunk()?)),
        size => (8, size.into()),
    };
    (size >= start as u64).then_some((number(bytes, 4)?.to_be_bytes(), start, size))
}

fn boxes(mut bytes: &[u8]) -> impl Iterator<Item = ([u8; 4], &[u8])> {
    std::iter::from_fn(move || {
        let (kind, start, size) = header(bytes)?;
        let (whole, rest) = bytes.split_at_checked(size.try_into().ok()?)?;
        bytes = rest;
        Some((kind, &whole[start..]))
    })
}

fn find<'a>(bytes: &'a [u8], path: &[&[u8; 4]]) -> Option<&'a [u8]> {
    path.iter().try_fold(bytes, |within, &wanted| {
        boxes(within).find(|(kind, _)| kind == wanted).map(|(_, body)| body)
    })
}

fn number(bytes: &[u8], at: usize) -> Option<u32> {
    bytes.get(at..)?.first_chunk().copied().map(u32::from_be_bytes)
}

#[cfg(test)]
mod tests {
    use std::task::{Context, Poll, Waker};

    use super::*;

    fn boxed(kind: &[u8], parts: &[&[u8]]) -> Vec<u8> {
        let body = parts.concat();
        [&(body.len() as u32 + 8).to_be_bytes(), kind, &body].concat()
    }

    fn read(file: &[u8]) -> Option<Filming> {
        let slice = async |from: u64, to: u64| {
            file.get(from as usize..file.len().min(to as usize)).map(<[u8]>::to_vec)
        };
        match std::pin::pin!(Filming::of_mp4(slice)).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(filming) => filming,
            Poll::Pending => unreachable!("nothing waits"),
        }
    }

    #[test]
    fn android_s_slow_motion_is_read_and_no_damage_to_it_causes_a_panic() {
        let words = |words: &[u32]| words.iter().flat_map(|word| word.to_be_bytes()).collect::<Vec<_>>();
        let times = boxed(b"minf", &[&boxed(b"stbl", &[&boxed(b"stts", &[&words(&[0, 1, 900, 3000])])])]);
        let (head, handler) =
            (boxed(b"mdhd", &[&words(&[0, 0, 0, 90_000])]), boxed(b"hdlr", &[&[0; 8], b"vide"]));
        let keys = boxed(
            b"keys",
            &[&words(&[0, 2]), &boxed(b"mdta", &[b"other"]), &boxed(b"mdta", &[Filming::TAG.as_bytes()])],
        );
        let value = boxed(&[0, 0, 0, 2], &[&boxed(b"data", &[&words(&[23, 0, 240_f32.to_bits()])])]);
        let tags = boxed(b"meta", &[&keys, &boxed(b"ilst", &[&value])]);
        let index = boxed(b"moov", &[&tags, &boxed(b"trak", &[&boxed(b"mdia", &[&head, &handler, &times])])]);
        let file = [boxed(b"ftyp", &[b"isom"]), boxed(b"mdat", &[&[7; 20]]), index].concat();
        assert_eq!(read(&file), Some(Filming::new(30.0, Some(240.0), false)));

        for (at, byte) in (0..file.len()).flat_map(|at| [0, 1, 9, 0xff].map(|byte| (at, byte))) {
            let mut damaged = file.clone();
            damaged[at] = byte;
            let slowdown = read(&damaged).and_then(|filming| filming.slowdown(None).ok());
            assert!(slowdown.is_none_or(f64::is_normal) && read(&file[..at]).is_none(), "{at}");
        }
    }
}
