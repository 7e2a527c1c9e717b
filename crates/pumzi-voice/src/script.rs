//! All that the counter can say.

use std::ops::RangeInclusive;

/// Hands the macro `$take` a row for each sentence, in the order of recording after the core: its id, its name, its key in
/// `locales/` and its picture.
///
/// Packs know a sentence by its id. Its words and key may change, but a new meaning needs a new id, and the id of a
/// sentence that is dropped is never used again.
#[macro_export]
macro_rules! with_script {
    ($take:ident) => {
        $take! {
            // Danger signs and referral
            1 LookForSigns guide.signs "guide-signs",
            139 AskCarer signs.ask "ask-carer",
            140 LookAndListen signs.look "look-at-child",
            141 TouchFound signs.question "guide-signs",
            142 Fits signs.convulsions "sign-convulsions",
            143 LongCough signs.long_cough "sign-long-cough",
            4 Lethargic signs.lethargic "sign-lethargic",
            5 BarelyMoves signs.barely_moves "sign-lethargic",
            6 CannotDrink signs.cannot_drink "sign-not-feeding",
            7 FeedsPoorly signs.feeds_poorly "sign-not-feeding",
            8 VomitsEverything signs.vomits_everything "sign-vomits-everything",
            9 Stridor signs.stridor "sign-stridor",
            10 Indrawing signs.indrawing "sign-chest-indrawing",
            11 SevereIndrawing signs.severe_indrawing "sign-chest-indrawing",
            12 FeverOrCold signs.fever_or_cold "sign-fever-or-cold",
            13 NewbornFeverOrCold signs.newborn_fever_or_cold "sign-fever-or-cold",
            144 NoneFound spoken.no_sign "guide-signs",
            15 ReferNow signs.refer_now "refer-now",
            16 ReferAdvice signs.refer_advice "refer-now",
            146 ShowNote note.show "refer-now",
            // Emergencies
            17 LookAtChild refusal.look_at_child "look-at-child",
            18 TooSlow refusal.too_slow "refusal-too-slow",
            19 TooSlowAdvice advice.too_slow "refusal-too-slow",
            20 TooFast refusal.too_fast "refusal-too-fast",
            21 TooFastAdvice advice.too_fast "refusal-too-fast",
            22 BreathingStopped refusal.breathing_stopped "refusal-breathing-stopped",
            23 BreathingStoppedAdvice advice.breathing_stopped "refusal-breathing-stopped",
            // Results
            24 Fast result.fast "verdict-fast",
            25 NotFast result.not_fast "verdict-not-fast",
            26 CountAgain result.count_again "verdict-count-again",
            27 NoCutOff result.no_cut_off "verdict-none",
            28 Confirm spoken.confirm "guide-result",
            29 FastAdvice result.fast_advice "verdict-fast",
            30 FastNewbornAdvice result.fast_newborn_advice "refer-now",
            31 NotFastAdvice result.not_fast_advice "safety-watch",
            32 NoCutOffAdvice result.no_cut_off_advice "verdict-none",
            33 CountAgainAdvice result.count_again_advice "calm-child",
            34 NoRateAdvice result.no_rate_advice "calm-child",
            147 TooShortForAge result.too_short_for_age "verdict-count-again",
            148 ComeBack visit.come_back "follow-up",
            159 Treat result.treat "done-treated",
            160 ComeBackThen visit.come_back_then "follow-up",
            149 Faster spoken.faster "follow-up",
            150 Slower spoken.slower "follow-up",
            151 Same spoken.same "follow-up",
            152 WhatWasDone visit.what_was_done "done-home-care",
            35 AdultPace result.adult_pace "warning-adult-pace",
            37 KeepTapping tap.carry_on "method-tap",
            38 Example common.example "guide-result",
            39 PhoneFull records.full "storage-full",
            40 NotSaved records.blocked "storage-full",
            41 Rate spoken.rate "one-breath",
            // The age, and how to count
            42 HowOld age.question "guide-age",
            43 YoungInfant age.young_infant "age-under-2-months",
            44 Infant age.infant "age-2-11-months",
            45 Child age.child "age-12-59-months",
            46 AgeUnknown age.unknown "age-unknown",
            153 BirthDate age.birth_date "follow-up",
            154 Waiting spoken.waiting "follow-up",
            155 PutRight spoken.put_right "guide-age",
            47 SecondCount result.second_count "verdict-count-again",
            48 Start spoken.start "guide-count",
            49 HeavyForNewborn motion.heavy_for_newborn "age-under-2-months",
            50 Place motion.place "safety-belly",
            156 Wipe motion.wipe "safety-wipe",
            51 NotChest motion.not_chest "safety-not-chest",
            52 NotFace motion.not_face "safety-not-face",
            53 Unplugged motion.unplugged "safety-unplugged",
            54 Watch motion.watch "safety-watch",
            55 NoRocking motion.no_rocking "safety-no-rocking",
            56 NoVehicle motion.no_vehicle "safety-no-vehicle",
            57 Aim camera.aim "method-camera",
            58 BareBelly camera.bare_belly "hint-bare-belly",
            59 Closer camera.closer "hint-closer",
            60 GoodLight camera.good_light "hint-more-light",
            61 HoldStill camera.hold_still "hint-hold-still",
            62 NoFan camera.no_fan "safety-no-fan",
            63 OneBreath tap.one_breath "one-breath",
            64 TapEachBreath tap.pad "method-tap",
            65 TimerHow timer.how "method-timer",
            66 TimeIsUp timer.time_is_up "method-timer",
            67 HowMany timer.how_many "method-timer",
            157 IsItRight timer.is_it_right "method-timer",
            158 WhyGap spoken.why_gap "timer-paused",
            68 Reference records.reference "supervisor-paired",
            // The guide
            69 Calm guide.calm "calm-child",
            70 CalmDetail guide.calm_detail "calm-child",
            71 TouchAge guide.age "guide-age",
            72 AgeDetail guide.age_detail "guide-age",
            73 Count guide.count "guide-count",
            74 CountDetail guide.count_detail "guide-count",
            75 SeeResult guide.result "guide-result",
            76 ResultDetail guide.result_detail "guide-result",
            145 AnySign guide.signs_detail "guide-signs",
            // Refusals
            78 NoCount refusal.title "refusal-unclear",
            79 TooShort refusal.too_short "refusal-too-short",
            80 TooShortAdvice advice.too_short "refusal-too-short",
            81 NoBreathing refusal.no_breathing "refusal-no-breathing",
            82 NoBreathingAdvice advice.no_breathing "refusal-no-breathing",
            83 NotOnChild refusal.not_on_child "refusal-not-on-child",
            84 NotOnChildAdvice advice.not_on_child "refusal-not-on-child",
            85 TooMuchMovement refusal.too_much_movement "refusal-too-much-movement",
            86 TooMuchMovementAdvice advice.too_much_movement "refusal-too-much-movement",
            87 TooWeak refusal.too_weak "refusal-too-weak",
            88 TooWeakAdvice advice.too_weak "refusal-too-weak",
            89 CoarseSensor refusal.coarse_sensor "refusal-coarse-sensor",
            90 CoarseSensorAdvice advice.coarse_sensor "refusal-coarse-sensor",
            91 LostSamples refusal.lost_samples "refusal-lost-samples",
            92 LostSamplesAdvice advice.lost_samples "refusal-lost-samples",
            93 Unclear refusal.unclear "refusal-unclear",
            94 UnclearAdvice advice.unclear "refusal-unclear",
            95 TooDark refusal.too_dark "refusal-too-dark",
            96 TooDarkAdvice advice.too_dark "refusal-too-dark",
            97 TooShaky refusal.too_shaky "refusal-too-shaky",
            98 TooShakyAdvice advice.too_shaky "refusal-too-shaky",
            99 FrozenPicture refusal.frozen_picture "refusal-frozen-picture",
            100 FrozenPictureAdvice advice.frozen_picture "refusal-frozen-picture",
            101 TooFewTaps refusal.too_few_taps "refusal-too-few-taps",
            102 TooFewTapsAdvice advice.too_few_taps "refusal-too-few-taps",
            103 UnevenTaps refusal.uneven_taps "refusal-uneven-taps",
            104 UnevenTapsAdvice advice.uneven_taps "refusal-uneven-taps",
            105 TapsTooFast refusal.taps_too_fast "refusal-taps-too-fast",
            106 TapsTooFastAdvice advice.taps_too_fast "refusal-taps-too-fast",
            107 SensorStopped refusal.sensor_stopped "refusal-sensor-stopped",
            108 SensorStoppedAdvice advice.sensor_stopped "refusal-sensor-stopped",
            109 Interrupted refusal.interrupted "refusal-interrupted",
            110 InterruptedAdvice advice.interrupted "refusal-interrupted",
            111 SlowSampling refusal.slow_sampling "refusal-slow-sampling",
            112 SlowSamplingAdvice advice.slow_sampling "refusal-slow-sampling",
            113 LostContact refusal.lost_contact "refusal-lost-contact",
            114 LostContactAdvice advice.lost_contact "refusal-lost-contact",
            115 SensorsDisagree refusal.sensors_disagree "refusal-sensors-disagree",
            116 SensorsDisagreeAdvice advice.sensors_disagree "refusal-sensors-disagree",
            117 NotFlat motion.not_flat "advice-lay-flat",
            118 LayFlat motion.lay_flat "advice-lay-flat",
            119 Patted motion.patted "advice-stop-patting",
            120 StopPatting motion.stop_patting "advice-stop-patting",
            // Counts that cannot run
            121 MotionDenied motion.denied "permission-motion",
            122 MotionDeniedAdvice motion.denied_advice "permission-motion",
            123 MotionDeniedOnIphone motion.denied_on_iphone "permission-motion",
            124 MotionDeniedInBrave motion.denied_in_brave "permission-motion",
            125 NoMotion motion.silent "no-sensor",
            126 NoMotionAdvice motion.silent_advice "no-sensor",
            127 MotionInsecure motion.insecure_advice "no-sensor",
            128 CameraDenied camera.denied "permission-camera",
            129 CameraDeniedAdvice camera.denied_advice "permission-camera",
            130 NoCamera camera.missing "no-camera",
            131 TapInstead camera.missing_advice "method-tap",
            132 CameraUnsuitable camera.unsuitable "no-camera",
            133 CameraBusy camera.busy "no-camera",
            134 CameraAborted camera.aborted "no-camera",
            135 CameraBlocked camera.blocked "no-camera",
            136 CameraScrambled camera.scrambled "no-camera",
            137 OtherBrowser camera.other_browser "no-camera",
            138 CameraInsecure camera.insecure_advice "no-camera",
            // In place of advice that names a method which the programme forbids
            161 OtherWay advice.other_way "guide-count",
            162 AllowIt advice.allow_it "permission-camera",
        }
    };
}

macro_rules! lines {
    ($($id:literal $name:ident $section:ident.$key:ident $picture:literal,)*) => {
        /// A sentence of the script.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Line {
            $(#[doc = concat!("`", stringify!($section), ".", stringify!($key), "`")] $name = $id,)*
        }

        impl Line {
            const ALL: &[Self] = &[$(Self::$name),*];

            /// The name of the picture that goes with it.
            pub fn picture(self) -> &'static str {
                match self { $(Self::$name => $picture,)* }
            }
        }
    };
}

with_script!(lines);

/// Every rate that is no emergency at some age. Each is recorded whole, since languages build their numbers differently.
pub const RATES: RangeInclusive<u16> = 6..=120;

/// What is recorded in one go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prompt {
    /// A sentence.
    Line(Line),
    /// A bare number. It follows [`Line::Rate`] as a value follows its label, so no word has to agree with it.
    Number(u16),
}

/// With the numbers, these say the age, every result and emergency, the danger signs and "refer now".
#[rustfmt::skip]
const CORE: &[Line] = {
    use Line::*;
    &[
        LookForSigns, Fits, LongCough, Lethargic, BarelyMoves, CannotDrink, FeedsPoorly, VomitsEverything, Stridor,
        Indrawing, SevereIndrawing, FeverOrCold, NewbornFeverOrCold, ReferNow,
        LookAtChild, TooSlow, TooFast, BreathingStopped,
        Fast, NotFast, CountAgain, NoCutOff, Confirm, FastNewbornAdvice, NotFastAdvice, AdultPace, NoCount,
        HowOld, YoungInfant, Infant, Child, AgeUnknown, Start, Rate,
    ]
};

impl Prompt {
    /// Whether it is of the short core, which alone makes a usable voice.
    pub fn is_core(self) -> bool {
        !matches!(self, Self::Line(line) if !CORE.contains(&line))
    }

    /// Its name in a pack, which never changes.
    pub fn key(self) -> String {
        match self {
            Self::Line(line) => format!("s{}", line as u16),
            Self::Number(number) => format!("n{number}"),
        }
    }
}

/// Every prompt, the core first.
pub fn script() -> Vec<Prompt> {
    let rest = Line::ALL.iter().copied().map(Prompt::Line).filter(|prompt| !prompt.is_core());
    CORE.iter().copied().map(Prompt::Line).chain(RATES.map(Prompt::Number)).chain(rest).collect()
}
