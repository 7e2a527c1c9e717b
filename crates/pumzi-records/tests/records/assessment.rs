use pumzi_core::who::DangerSign;
use pumzi_core::{Age, BreathsPerMinute, Method, Outcome, Reading, Refusal, Verdict};
use pumzi_records::{Action, Attempt, Change, Moment, Standing, Trend, Visit};

use crate::{count, minute, rate, visit};
use Happening::*;
use Verdict::{CountAgain, Fast, NotFast};

#[derive(Clone, Copy, Debug)]
enum Happening {
    Counted(f64),
    Refused(Refusal),
    TurnedDown,
    CannotRepeat,
    Sign(bool),
    Months(u16),
    Keyed(u16),
}

const UNCLEAR: Happening = Refused(Refusal::Unclear);

fn after(months: u16, happenings: &[Happening]) -> Visit {
    let mut visit = visit(1, months, []);
    for (at, &happening) in (1..).zip(happenings) {
        let last = visit.counts.len().saturating_sub(1);
        let change = match happening {
            Counted(breaths) => count(at, Method::Timer, rate(breaths)),
            Refused(reason) => count(at, Method::Timer, Outcome::Refused(reason)),
            TurnedDown => Change::Confirm(last, false),
            CannotRepeat => Change::CannotRepeat,
            Sign(is_found) => Change::Sign(DangerSign::Convulsions, is_found),
            Months(months) => Change::Age(Age::Months(months)),
            Keyed(breaths) => Change::Correct(last, BreathsPerMinute(breaths)),
        };
        visit.change(change, minute(at));
    }
    visit
}

#[test]
fn every_way_to_a_class() {
    let rows: [(u16, &[Happening], _); 27] = [
        (1, &[], None),
        (1, &[Counted(59.4)], Some((59, NotFast))),
        (1, &[Counted(59.5)], Some((60, CountAgain))),
        (1, &[Counted(60.0), Counted(60.0)], Some((60, Fast))),
        (1, &[Counted(75.0), Counted(59.0)], Some((59, NotFast))),
        (1, &[Counted(60.0), CannotRepeat], Some((60, Fast))),
        (1, &[Counted(60.0), CannotRepeat, Counted(50.0)], Some((50, NotFast))),
        (1, &[Counted(60.0), Sign(true)], Some((60, Fast))),
        (1, &[Sign(true), Counted(60.0)], Some((60, Fast))),
        (1, &[Counted(60.0), Sign(true), Sign(false)], Some((60, CountAgain))),
        (1, &[Counted(75.0), Counted(59.0), Sign(true)], Some((59, NotFast))),
        (1, &[Counted(70.0), UNCLEAR], Some((70, CountAgain))),
        (1, &[Counted(70.0), UNCLEAR, Counted(64.0)], Some((64, Fast))),
        (1, &[Counted(70.0), TurnedDown, Counted(64.0)], Some((64, CountAgain))),
        (1, &[Counted(70.0), Counted(40.0), TurnedDown], Some((70, CountAgain))),
        (1, &[Counted(70.0), Counted(40.0), Counted(66.0)], Some((66, CountAgain))),
        (1, &[Counted(70.0), Counted(64.0), Counted(66.0)], Some((66, Fast))),
        (2, &[Counted(60.0)], Some((60, Fast))),
        (6, &[Counted(60.0), Counted(40.0)], Some((40, NotFast))),
        (6, &[Counted(56.0), Refused(Refusal::Interrupted)], Some((56, Fast))),
        (6, &[UNCLEAR, Sign(true)], None),
        (60, &[Counted(70.0)], Some((70, Verdict::None))),
        // The class follows a correction.
        (6, &[Counted(45.0), Months(12)], Some((45, Fast))),
        (6, &[Counted(65.0), Months(1)], Some((65, CountAgain))),
        (6, &[Counted(65.0), Counted(62.0), Months(1)], Some((62, Fast))),
        (6, &[Counted(45.0), TurnedDown, Keyed(54)], Some((54, Fast))),
        (6, &[Refused(Refusal::TooSlow), Keyed(42)], Some((42, NotFast))),
    ];
    for (months, happenings, expected) in rows {
        let visit = after(months, happenings);
        assert_eq!(
            visit.rate().map(|rate| rate.0).zip(visit.verdict()),
            expected,
            "{months} months, {happenings:?}"
        );
    }
}

#[test]
fn each_count_has_its_standing_and_a_correction_shows_what_was_first_keyed() {
    let visit =
        after(6, &[Counted(60.0), UNCLEAR, Counted(24.0), Keyed(41), Keyed(42), Counted(30.0), TurnedDown]);
    let standings: Vec<Standing> = visit.counts.iter().map(|count| count.standing).collect();
    assert_eq!(standings, [Standing::Replaced, Standing::Refused, Standing::Decided, Standing::TurnedDown]);
    assert_eq!(visit.counts[2].corrected_from, Some(BreathsPerMinute(24)));
}

#[test]
fn only_a_later_rate_ends_an_emergency() {
    let stopped = Refused(Refusal::BreathingStopped);
    assert_eq!(after(6, &[Counted(40.0), stopped, UNCLEAR]).emergency(), Some(Refusal::BreathingStopped));
    assert_eq!(after(6, &[Counted(16.0), UNCLEAR]).emergency(), Some(Refusal::TooSlow));
    assert_eq!(after(6, &[stopped, Counted(40.0)]).emergency(), None);
}

#[test]
fn an_early_count_is_not_classed_at_an_age_whose_cut_off_is_inside_its_margin() {
    for (rate, to_s, months, expected) in [
        (38.0, 20.0, 6, NotFast),
        (38.0, 20.0, 24, CountAgain),
        (38.0, 60.0, 24, NotFast),
        (30.0, 20.0, 24, NotFast),
        (38.0, 20.0, 1, CountAgain),
    ] {
        let mut early = Attempt::new(
            minute(1),
            1,
            "1",
            Method::Motion,
            Outcome::Counted(Reading { rate, from_s: 0.0, to_s }),
        );
        early.margin = Some(4.0);
        let visit = visit(1, 6, [Change::Add(early.into()), Change::Age(Age::Months(months))]);
        assert_eq!(
            (visit.verdict(), visit.awaits_second_count()),
            (Some(expected), false),
            "{rate} at {months}"
        );
    }
}

#[test]
fn a_fast_child_is_due_in_three_days_and_its_follow_up_compares() {
    let first = after(6, &[Counted(56.0)]);
    assert_eq!(first.due().map(Moment::local_date).as_deref(), Some("2027-01-04"));
    assert_eq!((after(6, &[Counted(49.0)]).due(), first.action()), (None, None));
    assert_eq!(after(6, &[Sign(true)]).action(), Some(Action::Referred));
    for (now, trend) in [(64.0, Trend::Faster), (58.0, Trend::Same), (53.0, Trend::Slower)] {
        let mut later = visit(2, 6, [count(1, Method::Tap, rate(now))]);
        later.follow(&first);
        assert_eq!((later.trend().unwrap().2, later.short_code()), (trend, first.short_code()));
    }
}

#[test]
fn a_birth_date_gives_completed_months() {
    // The 28th of February 2027, late in the evening, when it is March in UTC.
    let today = Moment::new(1_803_862_800_000, -240);
    for (born, months) in [
        ("2027-02-28", Some(0)),
        ("2027-01-01", Some(1)),
        ("2026-12-28", Some(2)),
        ("2026-12-31", Some(2)),
        ("2026-03-01", Some(11)),
        ("2026-02-28", Some(12)),
        ("2022-03-01", Some(59)),
        ("2027-03-01", None),
        ("0202-01-01", None),
        ("2026-02-30", None),
        ("", None),
    ] {
        assert_eq!(today.months_since_birth(born), months, "{born}");
    }
}

#[test]
fn a_rate_that_a_corrected_age_puts_at_an_adults_pace_is_no_result() {
    let changes =
        [count(1, Method::Motion, rate(21.0)), Change::Confirm(0, true), Change::Age(Age::Months(24))];
    assert_eq!(visit(1, 100, changes).counts[0].standing, Standing::Unconfirmed);
}

#[test]
fn a_sign_that_was_taken_back_is_no_check_of_the_signs() {
    let mut visit = after(6, &[Counted(40.0), Sign(true), Sign(false)]);
    assert_eq!((visit.checked_signs(), visit.is_finished()), (None, false));
    visit.change(Change::SignsChecked, minute(9));
    assert_eq!((visit.checked_signs(), visit.is_finished()), (Some(&[][..]), true));
}

#[test]
fn a_referral_has_a_row_that_stands_though_every_count_was_turned_down() {
    let visit = after(6, &[Counted(40.0), TurnedDown, Sign(true)]);
    assert_eq!(visit.rows().map(|row| row.is_withdrawn).collect::<Vec<_>>(), [true, false]);
}
