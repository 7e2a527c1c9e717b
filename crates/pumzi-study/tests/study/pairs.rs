//! Tables of paired rates, as study teams save them.

use proptest::prelude::*;
use pumzi_core::Age;
use pumzi_study::pairs::Pairs;

const PAIRS: [[u16; 2]; 8] = [[44, 45], [52, 55], [38, 37], [61, 58], [47, 51], [35, 36], [58, 60], [41, 42]];

/// The eight pairs under a header, each after its label.
fn pairs(header: &str, label: fn(usize) -> String, footer: &str) -> String {
    let rows: String = PAIRS.iter().enumerate().map(|(n, [a, b])| format!("{}{a},{b}\n", label(n))).collect();
    format!("{header}\n{rows}{footer}")
}

#[test]
fn only_the_children_are_pairs() {
    const HEADER: &str = "child,reference,measured";
    let number: fn(usize) -> String = |n| format!("{},", n + 1);
    let name: fn(usize) -> String = |n| ["Max,", "Amina,", "Joy,", "Ali,"][n % 4].to_owned();
    let none: fn(usize) -> String = |_| String::new();
    for text in [
        pairs(HEADER, number, "Total,376,384\nMean,47,48\nSD,9.35,9.35\n"),
        pairs(HEADER, number, "Moyenne,47,48\nMax,61,60\nn,8,8\nRange,35-61,36-60\n"),
        pairs(HEADER, |n| format!("{}{},", if n == 4 { "Subtotal,195,195\n" } else { "" }, n + 1), ""),
        pairs(HEADER, |n| if n == 5 { "Amina,".to_owned() } else { format!("C{n},") }, ""),
        pairs(HEADER, number, "9,999,40\n10,43,0\n11,50,–\n12,888,888\n"),
        pairs("site,reference,measured", |n| if n < 6 { "Ward 1," } else { "Clinic," }.to_owned(), ""),
        format!(
            "reference,measured,child\n{}47,48,Mean\n",
            PAIRS.map(|[a, b]| format!("{a},{b},C{a}\n")).concat()
        ),
        pairs("Observer ID,Manual count,Device count", number, ""),
    ] {
        let found = Pairs::read(text.as_bytes(), None, None).unwrap_or_else(|error| panic!("{text}{error}"));
        let rates: Vec<_> =
            found.pairs.iter().map(|pair| [pair.reference as u16, pair.measured as u16]).collect();
        assert_eq!(rates, PAIRS, "{text}");
    }
    // A last child whose rates happen to be the mean, the least or the most is still a child.
    for text in [
        pairs(HEADER, number, "9,47,48\n"),
        pairs(HEADER, name, "Eli,35,36\n"),
        pairs(HEADER, number, "Amina,50,52\n"),
        pairs(HEADER, number, "Max,50,52\n"),
        pairs("reference,measured", none, "47,48\n"),
    ] {
        assert_eq!(Pairs::read(text.as_bytes(), None, None).unwrap().pairs.len(), 9, "{text}");
    }
    let error = |text: String| Pairs::read(text.as_bytes(), None, None).unwrap_err().to_string();
    for (text, line) in [
        (pairs(HEADER, number, "औसत,47,48\n"), 10),
        (pairs(HEADER, number, ",47,48\n"), 10),
        (pairs(HEADER, number, "P50,45.5,48\n"), 10),
        (pairs(HEADER, name, "Ortalama,47,48\n"), 10),
        (pairs(HEADER, name, "Toplam,376,384\nEn az,35,36\n"), 10),
        (pairs("reference,measured", none, "376,384\n47,48\n"), 10),
        (pairs("reference,measured", none, "\n47,48\n"), 11),
        (pairs(HEADER, |n| format!("{}{},", if n == 4 { "Ward mean,49,49\n" } else { "" }, n + 1), ""), 6),
    ] {
        assert!(
            error(text.clone()).starts_with(&format!("line {line}: this row may be a summary")),
            "{text}"
        );
    }
    assert!(
        error(pairs(HEADER, number, "9,455,45\n"))
            .starts_with("line 10: \"455\" in \"reference\" cannot be a rate")
    );
    assert!(
        error(pairs("child,first,second", number, ""))
            .contains("the columns are \"child\", \"first\", \"second\"")
    );
}

#[test]
fn ages_are_read_in_the_unit_that_they_state() {
    for (title, cells, expected) in [
        ("Age (months)", "6", Age::Months(6)),
        ("age_mo", "14", Age::Months(14)),
        ("Age in days", "45", Age::Months(1)),
        ("Age [weeks]", "10", Age::Months(2)),
        ("AgeYears", "2", Age::Months(24)),
        ("Age (years)", "0", Age::Unknown),
        ("Age (years),Age (months)", "1,3", Age::Months(15)),
        ("Gestational age (weeks)", "30", Age::Unknown),
        ("Age", "3", Age::Unknown),
    ] {
        let found =
            Pairs::read(format!("reference,measured,{title}\n44,45,{cells}\n").as_bytes(), None, None)
                .unwrap();
        assert_eq!(
            (found.pairs[0].age, found.notes.len()),
            (expected, usize::from(title == "Age")),
            "{title}"
        );
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn no_damage_to_a_table_causes_a_panic(
        changes in prop::collection::vec(
            (any::<prop::sample::Index>(), 0..9_usize, "[0-9]{0,3}|-1|1e308|1e-320|nan|9{20}|[ \t\n,;:=#\"x+/(>.-]{1,2}|\\PC"),
            1..5,
        ),
    ) {
        let mut bytes = pairs("Age (days),reference,measured", |n| format!("{n},"), "x,47,48\n,376,384\n").into_bytes();
        for (at, removed, added) in changes {
            let at = at.index(bytes.len());
            bytes.splice(at..bytes.len().min(at + removed), added.bytes());
        }
        let pairs = Pairs::read(&bytes, None, None).map(|found| found.pairs).unwrap_or_default();
        prop_assert!(pairs.iter().all(|pair| pair.difference().is_finite()));
    }
}
