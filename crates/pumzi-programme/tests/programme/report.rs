use proptest::prelude::*;
use pumzi_core::who::DangerSign;
use pumzi_core::{Outcome, Refusal};
use pumzi_programme::Programme;
use pumzi_programme::report::{NotWhole, Report, Totals, Words};
use pumzi_records::export::Dialect;
use pumzi_records::filter::Filter;
use pumzi_records::{Action, Change, Code};
use serde_json::{Value, json};

use crate::{EXAMPLE, Visits, count, counted, day, seeded};

fn january() -> Filter {
    Filter { month: "2027-01".into(), ..Filter::default() }
}

fn visits() -> Visits {
    let mut visits = Visits::default();
    let december = visits.add("A Mlimani", day(-1), 6, [counted(55.0)]).clone();
    visits.add("A Mlimani", day(2), 6, [count(Outcome::Refused(Refusal::TooDark))]).follow(&december);
    visits.add("A Mlimani", day(3), 6, [counted(44.0)]).follow(&december);
    visits.add("A Mlimani", day(4), 1, [counted(66.0), counted(64.0), Change::Done(Some(Action::Referred))]);
    visits.add("B Mlimani", day(5), 30, [counted(40.0)]);
    visits.add("B Mlimani", day(6), 30, [counted(45.0), Change::Confirm(0, false)]);
    visits.add("C Ziwani", day(7), 70, [Change::Sign(DangerSign::Convulsions, true)]);
    // One in the morning on the 1st, which in Greenwich is still December.
    visits.add("C Ziwani", day(1).after(-8.0 * 3600.0), 1, [counted(61.0)]);
    visits
}

fn dhis2(programme: &str, visits: &Visits, filter: &Filter) -> Result<Value, NotWhole> {
    let file = Programme::read(programme).unwrap().dhis2.unwrap().file(&visits.entries(), filter)?;
    Ok(file.map_or(Value::Null, |file| serde_json::from_str(&file).unwrap()))
}

fn values(set: &Value) -> String {
    set["dataValues"].as_array().unwrap().iter().map(|value| value["value"].as_str().unwrap()).collect()
}

#[test]
fn the_figures_equal_a_count_by_hand() {
    let report = Report::of(&visits().entries(), &january());
    assert_eq!(report.all, Totals([7, 4, 2, 2, 1]));
    assert_eq!(
        report.by_age,
        [[2, 2, 1, 1, 0], [2, 1, 0, 0, 1], [2, 1, 1, 0, 0], [1, 0, 0, 1, 0]].map(Totals)
    );
    assert_eq!(report.by_worker["A"], Totals([3, 2, 1, 1, 1]));
    assert_eq!(report.by_month["2026-12"], Totals([1, 1, 1, 0, 0]));
    assert!(report.csv("x", Dialect::Comma).contains("\r\nx,worker,B,2,1,1,0,0\r\n"));
}

#[test]
fn a_workers_code_stays_text() {
    let mut visits = Visits::default();
    visits.add("=<img>\"", day(1), 6, [counted(40.0)]);
    let words = Words {
        title: String::new(),
        scope: "<img>".into(),
        figures: ["s", "c", "f", "r", "u"],
        ages: ["0", "1", "2", "3"],
        age: "",
        all: "",
        worker: "",
        no_worker: "",
        digits: str::to_owned,
    };
    let report = Report::of(&visits.entries(), &january());
    assert!(!report.html(&words).contains("<img") && report.html(&words).contains("=&lt;img&gt;&quot;"));
    assert!(report.csv("", Dialect::Comma).contains(",\"'=<img>\"\"\","));
    assert_eq!(report.sms(&words), "Pumzi <img>\ns 1, c 1, f 0, r 0, u 0\n1: 1/1/0/0/0");
}

#[test]
fn dhis2_gets_each_units_whole_month_or_nothing() {
    let (mut visits, ziwani) = (visits(), Filter { unit: Code::new("Ziwani"), ..january() });
    let set = dhis2(EXAMPLE, &visits, &january()).unwrap();
    assert_eq!(
        (&set["dataSet"], &set["period"], &set["orgUnit"]),
        (&json!("ExampleSet1"), &json!("202701"), &Value::Null)
    );
    assert_eq!(values(&set), "5111120010");
    let fast = json!({
        "dataElement": "ExampleFast", "categoryOptionCombo": "ExampleAge1", "period": "202701", "orgUnit": "ExampleOrg1", "value": "1"
    });
    assert_eq!(set["dataValues"][1], fast);
    assert_eq!(dhis2(EXAMPLE, &visits, &ziwani).unwrap()["orgUnit"], "ExampleOrg2");
    let shared_id = EXAMPLE.replace("ExampleOrg2", "ExampleOrg1");
    assert_eq!(values(&dhis2(&shared_id, &visits, &ziwani).unwrap()), "71121");
    assert_eq!(dhis2(EXAMPLE, &visits, &Filter { month: "2027-05".into(), ..january() }), Ok(Value::Null));

    for filter in [Filter::default(), Filter { worker: Code::new("A"), ..january() }] {
        assert_eq!(dhis2(EXAMPLE, &visits, &filter), Err(NotWhole::Filtered));
    }
    visits.add("D", day(9), 6, [counted(40.0)]);
    assert_eq!(dhis2(EXAMPLE, &visits, &january()), Err(NotWhole::NoUnit(1)));
    let with_default = EXAMPLE.replace("# org_unit", "org_unit");
    assert_eq!(values(&dhis2(&with_default, &visits, &january()).unwrap()), "100005111120010");
    visits.add("E Mjini", day(9), 6, [counted(40.0)]);
    assert_eq!(dhis2(&with_default, &visits, &january()), Err(NotWhole::UnknownUnit("Mjini".into())));
    visits.add("F ZIWANI", day(9), 6, [counted(40.0)]);
    assert_eq!(values(&dhis2(EXAMPLE, &visits, &ziwani).unwrap()), "30010");
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_ages_the_workers_and_the_months_each_add_up_to_the_whole(
        rows in prop::collection::vec(("[AB]? [NS]?", -400..400_i64, 0..80_u16, 20..80_u8), 0..40)
    ) {
        let mut visits = Visits::default();
        rows.iter().for_each(|(whose, on, months, rate)| _ = visits.add(whose, day(*on), *months, [counted((*rate).into())]));
        let report = Report::of(&visits.entries(), &Filter::default());
        prop_assert_eq!(report.all.0[0], rows.len());
        for parts in [report.by_age.to_vec(), report.by_worker.into_values().collect(), report.by_month.into_values().collect()] {
            prop_assert_eq!(std::array::from_fn(|figure| parts.iter().map(|part| part.0[figure]).sum::<usize>()), report.all.0);
        }
    }
}
