//! The script, takes and packs, from outside.

use std::f32::consts::TAU;
use std::path::Path;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use pumzi_voice::{BadTake, Clip, Line, MAX_BYTES, Pack, Prompt, Refused, SAMPLE_RATE, decode, script};

/// Made with Python's `audioop` and `zlib`: 0.1 s of 500 Hz for the number 42, of 1000 Hz for "refer now", and of
/// 250 Hz for a sentence that this release does not know.
const FORMAT_1: &str = include_str!("format-1.txt");

/// Stretches of a note, each with its seconds, pitch and height, over a hiss of the height `room`.
fn take(rate: f32, room: f32, stretches: &[(f32, f32, f32)]) -> Vec<f32> {
    let mut seed = 1_u32;
    let mut hiss = move || {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        room * (seed as i32 as f32 / i32::MAX as f32)
    };
    let note = |&(seconds, pitch, height): &(f32, f32, f32)| {
        (0..(seconds * rate) as usize).map(move |index| height * (TAU * pitch * index as f32 / rate).sin())
    };
    stretches.iter().flat_map(note).map(|sample| sample + hiss()).collect()
}

fn pause(seconds: f32) -> (f32, f32, f32) {
    (seconds, 0.0, 0.0)
}

fn sound(clip: &Clip) -> Vec<f32> {
    decode(clip.bytes())
}

/// The height of one pitch in a sound.
fn height(sound: &[f32], pitch: f32) -> f32 {
    let along = |wave: fn(f32) -> f32| {
        let phase = |index: usize| TAU * pitch * index as f32 / SAMPLE_RATE as f32;
        sound.iter().enumerate().map(|(index, sample)| sample * wave(phase(index))).sum::<f32>()
    };
    2.0 * along(f32::sin).hypot(along(f32::cos)) / sound.len() as f32
}

#[test]
fn released_keys_keep_their_meaning() {
    let lines = script().into_iter().filter_map(|prompt| match prompt {
        Prompt::Line(line) => Some(format!("{} {line:?}", prompt.key())),
        Prompt::Number(_) => None,
    });
    let (mut now, mut released): (Vec<_>, Vec<_>) = (
        lines.collect(),
        include_str!("released-keys.txt").lines().filter(|line| !line.starts_with('#')).collect(),
    );
    now.sort();
    released.sort();
    assert_eq!(now, released, "list a new line in released-keys.txt, and put # before a dropped one");
}

#[test]
fn every_line_has_its_picture() {
    for prompt in script() {
        if let Prompt::Line(line) = prompt {
            assert!(Path::new(&format!("../../public/pictures/{}.svg", line.picture())).exists(), "{line:?}");
        }
    }
}

#[test]
fn any_microphone_and_any_loudness_give_the_same_prompt() {
    for (rate, loudness) in
        [(8000.0, 0.9), (16_000.0, 0.01), (44_100.0, 0.1), (48_000.0, 0.5), (96_000.0, 0.02)]
    {
        let heard = take(rate, loudness / 100.0, &[pause(1.0), (0.6, 500.0, loudness), pause(1.5)]);
        let clip = Clip::from_take(&heard, rate).unwrap();
        assert!((0.9..1.0).contains(&clip.seconds()), "{rate} Hz: {} s", clip.seconds());
        let note = height(&sound(&clip)[2000..5200], 500.0);
        assert!((0.33..0.37).contains(&note), "{rate} Hz: {note}");
    }
}

#[test]
fn a_soft_first_word_is_kept_and_a_knock_is_not() {
    let knock = (0.02, 900.0, 0.9);
    let spoken = [knock, pause(1.0), (0.15, 700.0, 0.015), pause(0.5), (0.4, 400.0, 0.3), pause(1.0), knock];
    let clip = Clip::from_take(&take(48_000.0, 0.002, &spoken), 48_000.0).unwrap();
    assert!((1.3..1.45).contains(&clip.seconds()), "{} s", clip.seconds());
    assert!(height(&sound(&clip)[1400..2400], 700.0) > 0.01);
}

#[test]
fn what_is_too_high_to_keep_does_not_fold_down() {
    let spoken = |pitch| take(48_000.0, 0.0, &[pause(0.3), (0.5, pitch, 0.2), pause(0.5)]);
    let both: Vec<f32> = spoken(500.0).iter().zip(spoken(7000.0)).map(|(low, high)| low + high).collect();
    let sound = sound(&Clip::from_take(&both, 48_000.0).unwrap());
    assert!(height(&sound[2000..4400], 1000.0) < height(&sound[2000..4400], 500.0) / 100.0);
}

#[test]
fn a_bad_take_is_refused_with_its_cause() {
    let rate = 16_000.0;
    for (name, heard, cause) in [
        ("nothing", Vec::new(), BadTake::Silent),
        ("a muted microphone", vec![0.0; 32_000], BadTake::Silent),
        ("an offset", vec![0.3; 32_000], BadTake::Silent),
        ("a noisy room", take(rate, 0.1, &[pause(2.0)]), BadTake::Silent),
        ("a late microphone", [vec![0.0; 8000], take(rate, 0.1, &[pause(2.0)])].concat(), BadTake::Silent),
        ("a hum", take(rate, 0.0, &[(2.0, 200.0, 0.3)]), BadTake::Silent),
        ("a knock", take(rate, 0.001, &[pause(1.0), (0.02, 900.0, 0.9), pause(1.0)]), BadTake::Silent),
        ("a speech", take(rate, 0.0, &[pause(10.0), (10.1, 500.0, 0.3)]), BadTake::TooLong),
    ] {
        assert_eq!(Clip::from_take(&heard, rate), Err(cause), "{name}");
    }
    assert_eq!(Clip::from_take(&[0.0], f32::NAN), Err(BadTake::SampleRate));
}

#[test]
fn the_first_format_is_read_and_written_as_it_was() {
    let pack = Pack::read(FORMAT_1.as_bytes()).unwrap();
    assert_eq!((pack.name(), &*pack.write()), ("Èdè Yorùbá", FORMAT_1));
    for (prompt, pitch) in [(Prompt::Number(42), 500.0), (Prompt::Line(Line::ReferNow), 1000.0)] {
        assert!((height(&sound(pack.get(prompt).unwrap()), pitch) - 8000.0 / 32_768.0).abs() < 0.01);
    }
    assert_eq!(pack.get(Prompt::Number(43)), None);
}

#[test]
fn what_an_editor_does_to_a_pack_changes_nothing() {
    for file in [
        FORMAT_1.replace('\n', "\r\n"),
        FORMAT_1.replace('\n', "\r"),
        FORMAT_1.replace('\n', " \n\n"),
        FORMAT_1.trim_end().to_owned(),
        format!("\u{feff}\n{FORMAT_1}"),
    ] {
        assert_eq!(Pack::read(file.as_bytes()).unwrap().write(), FORMAT_1);
    }
}

#[test]
fn a_bad_pack_is_refused_with_its_cause() {
    let line = |index| [FORMAT_1.lines().nth(index).unwrap(), "\n"].concat();
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (file, cause) in [
        (Vec::new(), Refused::NotAPack),
        (b"RIFF\xff\xfe\0\0WAVE".to_vec(), Refused::NotAPack),
        (vec![b'a'; MAX_BYTES + 1], Refused::TooLarge),
        (utf16(&format!("\u{feff}{FORMAT_1}")), Refused::NotUtf8),
        (utf16("Pumzi voice pack 1\nend 0"), Refused::NotUtf8),
        (FORMAT_1.chars().map(|letter| letter as u8).collect(), Refused::NotUtf8),
        (FORMAT_1.replace("pack 1", "pack 2").into(), Refused::Newer(2)),
        (FORMAT_1.replace("n42 ", "n24 ").into(), Refused::Damaged(3)),
        (FORMAT_1.replace(&line(3), &line(2)).into(), Refused::Damaged(4)),
        (FORMAT_1.repeat(2).into(), Refused::Damaged(7)),
        (FORMAT_1.replace(&line(3), "").into(), Refused::Incomplete),
        (FORMAT_1[..900].into(), Refused::Incomplete),
    ] {
        assert_eq!(Pack::read(&file), Err(cause));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(16), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_spoiled_pack_is_refused_or_sounds_the_same(at: Index, cut in 0..4_usize, put: Vec<u8>, is_cut_short: bool) {
        let mut file = FORMAT_1.as_bytes().to_vec();
        let at = at.index(file.len());
        let end = if is_cut_short { file.len() } else { file.len().min(at + cut) };
        file.splice(at..end, put.into_iter().take(3));
        if let Ok(mut pack) = Pack::read(&file) {
            pack.set_name("Èdè Yorùbá");
            prop_assert_eq!(pack.write(), FORMAT_1);
        }
    }

    #[test]
    fn any_name_leaves_a_pack_whole(name in "(\\PC|[\n\r\0 ]|end 0){0,60}") {
        let mut pack = Pack::read(FORMAT_1.as_bytes()).unwrap();
        pack.set_name(&name);
        prop_assert_eq!(Pack::read(pack.write().as_bytes()), Ok(pack));
    }

    #[test]
    fn any_take_is_refused_or_can_be_read_back(
        noise in prop::collection::vec(prop::num::f32::ANY, 0..1500),
        quiet in 0..1000_usize,
        rate in 7000.0..12_000_f32,
    ) {
        if let Ok(clip) = Clip::from_take(&[noise, vec![0.0; quiet]].concat(), rate) {
            let mut pack = Pack::default();
            pack.set(Prompt::Number(6), clip);
            prop_assert_eq!(Pack::read(pack.write().as_bytes()), Ok(pack));
        }
    }
}
