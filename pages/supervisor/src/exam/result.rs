//! A test's result: the score against the pass mark, what she gets wrong, and each case.

use leptos::prelude::*;
use pumzi_core::{Age, Verdict};
use pumzi_programme::cases::{Lesson, lessons};
use pumzi_records::{Answer, Exam, Manner};
use pumzi_web::ui::Icon;
use pumzi_web::{language, t, words};

use crate::parts::caution;

pub fn headline(exam: &Exam) -> String {
    let (right, all) = (exam.score(), exam.answers.len());
    if exam.is_passed() { t::test::passed(right, all) } else { t::test::failed(right, all) }
}

pub fn details(exam: &Exam) -> AnyView {
    let lesson = |lesson| {
        caution(match lesson {
            Lesson::TooLow(by) => t::supervisor::too_low(by),
            Lesson::TooHigh(by) => t::supervisor::too_high(by),
            Lesson::Manner(hard) => format!("{} {}", t::test::practise(), manner(hard)),
            Lesson::CutOff(age) => {
                format!("{}: {}", words::age(Age::Band(age)), t::result::fast_from(age.cut_off()))
            }
        })
    };
    view! {
        <p class="muted">{t::test::pass_mark()}": "{language::digits(exam.pass_mark)}</p>
        {lessons(exam).into_iter().map(lesson).collect_view()}
        <ol class="cases">{exam.answers.iter().copied().map(case).collect_view()}</ol>
    }
    .into_any()
}

fn case(answer: Answer) -> AnyView {
    let told = |label: &str, rate: u16, is_fast: bool| {
        let class = words::verdict(if is_fast { Verdict::Fast } else { Verdict::NotFast });
        format!("{label}: {}, {class}", language::digits(rate))
    };
    let (class, icon, word) =
        if answer.is_right() { ("", "yes", t::common::yes()) } else { ("concern", "no", t::common::no()) };
    view! {
        <li class=class>
            <span role="img" aria-label=word><Icon name=icon /></span>
            <div>
                <b>{words::age(Age::Band(answer.age))}". "{manner(answer.manner)}</b>
                <p>{told(t::supervisor::your_count(), answer.rate, answer.said_fast)}</p>
                <p>{told(t::supervisor::true_rate(), answer.true_rate, answer.is_fast())}</p>
            </div>
        </li>
    }
    .into_any()
}

fn manner(manner: Manner) -> &'static str {
    match manner {
        Manner::Steady => t::test::steady(),
        Manner::Uneven => t::test::uneven(),
        Manner::Restless => t::test::restless(),
    }
}
