//! Tables as people save them.

use pumzi_files::{Cause, MAX_COLUMNS, MAX_FILE_BYTES, MAX_LINE_BYTES, Table};

fn read(bytes: &[u8]) -> Result<(Vec<f64>, Vec<Option<f64>>), pumzi_files::Error> {
    let table = Table::parse(bytes)?;
    let time = table.time_column().ok_or(Cause::NoTime)?;
    let value = table.find(&["value"]).unwrap_or(table.columns().len() - 1);
    Ok((table.seconds(time)?, table.numbers(value)?))
}

fn assert_is_the_clean_table(bytes: &[u8]) {
    let shown = String::from_utf8_lossy(bytes);
    let (times, values) = read(bytes).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    let from_start: Vec<f64> = times.iter().map(|time| ((time - times[0]) * 1e3).round()).collect();
    assert_eq!(from_start, [0.0, 500.0, 1000.0], "{shown:?}");
    assert_eq!(values, [Some(28.5), Some(-1.25), Some(30.0)], "{shown:?}");
}

#[test]
fn other_spellings_give_the_same_table() {
    for text in [
        "t,value\n0,28.5\n0.5,-1.25\n1,30\n",
        "t,value\r\n0,28.5\r0.5,-1.25\n1,30",
        "\u{feff}T ; VALUE\n0;28,5\n0,5;-1,25\n1;30\n;\n;\n",
        "sep=;\nt;value\n0;28,5\n0,5;−1,25\n1;３０\n",
        "t\tvalue\n0\t28,5\n\n   \n0,5\t-1,25\n1\t30\n",
        "t|value|\n0|2.85E1|\n0.5|-1.25|\n1|30|\n",
        "  0   28.5\n0.5  -1.25\n  1     30\n",
        "\"t\", \"value\"\n\"0\",\"28,5\"\n\"0,5\",\"-1,25\"\n\"1\", \"30\"\n",
        "Ward 3, bed 2\nRate,50\n\nt,value\n0,28.5\n# moved\n0.5,-1.25\n1,30\nTotal,57.25\n",
        "```csv\nvalue,note,t\n28.5,\"a,\nb\",0\n-1.25,,0.5\n30,ok,1\n```\n",
        "Clock,Sensor\ntime,value\nms,°C\n0,28.5\n500,-1.25\n1000,30\n",
        "# time_us,value\n0,28.5\n500000,-1.25\n1000000,30\n",
        "time,value\n1679068247000000000,28.5\n1679068247500000000,-1.25\n1679068248000000000,30\n",
        "7.0,28.5\n7.5,-1.25\n8.0,30\n8",
        "t,value\n0,28.5\n0.5,-1.25\n1,30\n1.5,-",
        "t,value\n0,28.5\n0.5,-1.25\n1,30\n\0\0\0\0",
        "t;value\n٠;٢٨٫٥\n٠٫٥;-١٫٢٥\n١;٣٠\n",
        "Mask ready\n2022-06-03 23:59:59.600,28.5\n2022-06-04 00:00:00.100,-1.25\n2022-06-04 00:00:00.600,30\n",
        "3 Jun 2022 12:59:59,6 PM;28,5\n3 Jun 2022 1:00:00,1 PM;-1,25\n3 Jun 2022 1:00:00,6 PM;30\n",
        "2022-06-03T10:00:00+01:00,28.5\n2022-06-03T10:00:00.5+01:00,-1.25\n2022-06-03T10:00:01+01:00,30\n",
        "03/06/2022,10:00:00.0,28.5\n03/06/2022,10:00:00.5,-1.25\n03/06/2022,10:00:01.0,30\n",
        "19:00:25:0160;28,5\n19:00:25:5160;-1,25\n19:00:26:0160;30\n",
        "19:00:25:0016;28,5\n19:00:25:0516;-1,25\n19:00:26:0016;30\n",
        "20220603124159.5,28.5\n20220603124200.0,-1.25\n20220603124200.5,30\n",
        "20220603T124159.5Z,28.5\n20220603T124200Z,-1.25\n20220603T124200.5Z,30\n",
        "3.6.2022 9.41.59,5;28,5\n3.6.2022 9.42.00,0;-1,25\n3.6.2022 9.42.00,5;30\n",
        "2022-06-03_12-41-59.5,28.5\n2022-06-03_12-42-00.0,-1.25\n2022-06-03_12-42-00.5,30\n",
        "44715.5,28.5\n44715.500005787,-1.25\n44715.500011574,30\n",
        "t,value\n-,-\n0,28.5\n0.5,-1.25\n1,30\n",
        "59:59.5,28.5\n00:00.0,-1.25\n00:00.5,30\n",
        "12:41:21.871 -> 28.50\n12:41:22.371 -> -1.25\n12:41:22.871 -> 30.00\n",
    ] {
        assert_is_the_clean_table(text.as_bytes());
    }
}

#[test]
fn other_encodings_give_the_same_table() {
    let text = "t,value (°C)\n0,28.5\n0.5,-1.25\n1,30\n";
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        let bytes: Vec<u8> = ["\u{feff}", text].concat().encode_utf16().flat_map(order).collect();
        assert_is_the_clean_table(&bytes);
        assert_eq!(read(&bytes[2..]).unwrap_err().cause, Cause::NotText);
    }
    let latin1 = |text: &str| text.chars().map(|character| character as u8).collect::<Vec<_>>();
    assert_is_the_clean_table(&latin1(text));
    for title in ["time (µs)", "time_µs"] {
        let asked = read(&latin1(&format!("{title},value\n0,1\n40000,2\n"))).unwrap_err().to_string();
        assert!(asked.contains("most likely µs, which gives 25.0 samples a second"), "{asked}");
    }
}

#[test]
fn a_large_typed_number_may_have_any_thousands_mark() {
    for text in ["1,800", "1.800", "1 800", "1'800", "1800", "١٬٨٠٠", "১৮০০", "1,800.0", "1800,0"]
    {
        assert_eq!(pumzi_files::large_number(text), Some(1800.0), "{text}");
    }
    assert_eq!(["12,5", "-1,200", "high"].map(pumzi_files::large_number), [Some(12.5), Some(-1200.0), None]);
}

#[test]
fn faults_name_their_cause_and_line() {
    for (text, message) in [
        (" \n", "the file is empty"),
        ("t,value\n", "there are no rows of numbers"),
        ("\u{1}\0\0\u{2}x", "not a text file"),
        ("[{\"t\":1}]", "JSON"),
        ("t,value\n0,about 2\n0.5,3\n0.7,3\n", "line 2: \"about 2\" in \"value\" is not a number"),
        ("t,value\r\r0,1\r0.5,x\r0.7,3\r", "line 4: \"x\""),
        ("t,value\r\n0,1\r\n\r\n,2\r\n0.7,3\r\n", "line 4: \"\" in \"t\" is not a time"),
        ("t,value\n0,0,28,5\n0,5,29,5\n", "line 2: 4 cells, but the table has 2 columns"),
        ("t\tvalue\n0.1\t987\n0.2\t1,234\n", "line 3: \"1,234\" in \"value\" could hold"),
        ("t;value\n0,1;98,75\n0,2;1.234\n", "line 3: \"1.234\" in \"value\" could hold"),
        ("time,value\n1,5\n2,6\n3,5\n", "the unit of time in \"time\" cannot be told"),
        ("t,value\n0,1\n0.1,\"2\n0.2,3\n0.3,4\n", "line 3: a quote is never closed"),
    ] {
        let error = read(text.as_bytes()).expect_err(text).to_string();
        assert!(error.contains(message), "{text:?} gave {error:?}");
    }
}

#[test]
fn missing_values_are_none() {
    let (_, values) =
        read(b"t,value\n0,\n0.1,NaN\n0.2,n/a\n0.3,#DIV/0!\n0.4,-inf\n0.5,\"1,234.5\"\n").unwrap();
    assert_eq!(values, [None, None, None, None, None, Some(1234.5)]);
}

#[test]
fn a_last_number_that_lost_its_decimals_is_left_out() {
    let whole: String = (0..30).map(|row| format!("{row}.5,28.25\n")).collect();
    for (end, rows) in [("30.5,2", 30), ("30.5,28.25", 31), ("30.5,2\n", 31)] {
        let table = Table::parse([&whole, end].concat().as_bytes()).unwrap();
        assert_eq!(table.numbers(1).unwrap().len(), rows, "{end:?}");
    }
}

#[test]
fn columns_are_found_by_name_among_text() {
    let table =
        Table::parse(b"Child,Taps,Reference (bpm), MEASURED \n#1,0;1;2;3,40,42\n#2,0;1;2;3,50,49\n").unwrap();
    assert_eq!(table.numbers(table.require(&["measured"]).unwrap()).unwrap(), [Some(42.0), Some(49.0)]);
    assert_eq!(table.find(&["ref", "Reference"]), Some(2));
    assert_eq!(table.texts(0), ["#1", "#2"]);
    assert!(matches!(table.require(&["age"]).unwrap_err().cause, Cause::MissingColumn { .. }));
    let twice = Table::parse(b"a,A\n1,2\n").unwrap();
    assert_eq!(twice.require(&["a"]).unwrap_err().cause, Cause::RepeatedColumn("a".into()));
}

#[test]
fn limits_are_refused() {
    let cause = |bytes: &[u8]| Table::parse(bytes).unwrap_err().cause;
    assert_eq!(cause(&vec![0; MAX_FILE_BYTES + 1]), Cause::TooLarge);
    assert_eq!(cause(&vec![b'1'; MAX_LINE_BYTES + 1]), Cause::LineTooLong);
    assert_eq!(cause("1,".repeat(MAX_COLUMNS + 1).as_bytes()), Cause::TooManyColumns);
}
