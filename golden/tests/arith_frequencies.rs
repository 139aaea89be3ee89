//! Frequency files as people save them, and as they get them wrong.

use std::io::{self, Read};

use gatepress_golden::arith::{Frequencies, Histogram};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn counts() -> Vec<u32> {
    (0..256).map(|byte| 1 + byte * 37 % 101).collect()
}

/// Sixteen rows of sixteen counts.
fn table(word: impl Fn(u32) -> String, separator: &str, row_end: &str) -> String {
    let words: Vec<_> = counts().into_iter().map(word).collect();
    let rows = words.chunks(16).map(|row| row.join(separator) + row_end);
    rows.collect()
}

fn plain(separator: &str, row_end: &str) -> String {
    table(|count| count.to_string(), separator, row_end)
}

fn assert_reads(file: impl AsRef<[u8]>) {
    let frequencies = Frequencies::read(file.as_ref()).unwrap();
    assert_eq!(frequencies.counts().map(u32::from)[..], counts());
}

/// The message for a table whose count for byte 40, on line 3, is `word`.
fn message_for(word: &str, row_end: &str) -> String {
    let mut words: Vec<_> = counts().iter().map(u32::to_string).collect();
    words[40] = word.to_owned();
    let text: String = words
        .chunks(16)
        .map(|row| row.join(" ") + row_end)
        .collect();
    Frequencies::read(text.as_bytes()).unwrap_err().to_string()
}

#[test]
fn any_separators_and_line_ends() {
    for separator in [" ", "\t", ",", ";", " , ", "\n", "\u{a0}"] {
        for row_end in ["\n", "\r\n", "\r", ",\n", ";;\r\n\r\n", " "] {
            assert_reads(plain(separator, row_end));
        }
    }
    assert_reads(plain(" ", "\n").trim_end());
}

#[test]
fn comments_hide_their_numbers() {
    for row_end in ["# 1 2 /*\n", " // 3, 4\r\n", "/* 5\n# 6 */", "/**/"] {
        assert_reads(plain(" ", row_end));
    }
    assert_reads([b"# 7 Z\xe4hlungen\n", plain(" ", "\n").as_bytes()].concat());
}

#[test]
fn byte_order_marks_and_utf16() {
    for mark in ["", "\u{feff}"] {
        let text = mark.to_owned() + &plain("\t", "\r\n");
        let units = || text.encode_utf16();
        assert_reads(&text);
        assert_reads(units().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
        assert_reads(units().flat_map(u16::to_be_bytes).collect::<Vec<_>>());
    }
}

#[test]
fn output_of_spreadsheets_and_scripts() {
    assert_reads(table(|count| format!("\"{count}\""), ",", "\r\n"));
    assert_reads(format!("sep=;\r\n{}\x1a", plain(";", "\r\n")));
    assert_reads(table(|count| format!("{count}.0"), ",", "\n"));
    assert_reads(table(
        |count| format!("{:.18e}", f64::from(count)),
        " ",
        "\n",
    ));
    assert_reads(format!("{:?}", counts()));
}

#[test]
fn each_fault_is_named_with_its_line() {
    for (word, message) in [
        ("0", "line 3: the count for byte 40 is zero"),
        ("", "line 16: the counts end after 255"),
        ("1,200", "line 16: a 257th count, of 257 in all"),
        ("16000", "line 3: the total passes 16382 at byte 40"),
        ("65537", "line 3: the total passes 16382 at byte 40"),
        ("4294967297", "line 3: the total passes 16382 at byte 40"),
        ("1e16", "line 3: \"1e16\" is not a whole number"),
        ("-3", "line 3: \"-3\" is not a whole number"),
        ("2.5", "line 3: \"2.5\" is not a whole number"),
        ("inf", "line 3: \"inf\" is not a whole number"),
        ("2.000", "line 3: \"2.000\" may mean 2 or 2000"),
        ("NaN", "line 3: \"NaN\" is not a count"),
        ("count", "line 3: \"count\" is not a count"),
        ("/* 1\n2 */ x", "line 4: \"x\" is not a count"),
        ("/*/", "line 3: this /* comment is never closed"),
    ] {
        for row_end in ["\n", "\r\n", "\r"] {
            let found = message_for(word, row_end);
            assert!(found.starts_with(message), "{found}");
        }
    }
    let empty = Frequencies::read(&b"# nothing\n"[..]).unwrap_err();
    assert!(empty.to_string().starts_with("no counts"));
}

#[test]
fn the_total_may_be_16382_and_no_more() {
    let mut counts = [1; 256];
    counts[0] = 16127;
    assert!(Frequencies::new(&counts).is_ok());
    counts[0] += 1;
    assert_eq!(
        Frequencies::new(&counts).unwrap_err().to_string(),
        "the total passes 16382 at byte 255 and ends at 16383; \
         `gatepress frequencies --histogram FILE` makes a model of any counts"
    );
}

#[test]
fn rows_of_byte_and_count_come_in_any_order() {
    let rows = |row: fn(usize, u32) -> String| -> String {
        counts()
            .into_iter()
            .enumerate()
            .rev()
            .map(|(byte, count)| row(byte, count))
            .collect()
    };
    for heading in [
        "",
        "byte,count\n",
        ",0\n",
        ",count\n",
        "# made by hand\nByte value;Count\r\n",
    ] {
        assert_reads(heading.to_owned() + &rows(|byte, count| format!("{byte},{count}\n")));
    }
    assert_reads(rows(|byte, count| format!("{byte:#04x}\t{count}\r\n")));
    assert_reads("count byte\n".to_owned() + &rows(|byte, count| format!("{count} {byte}\n")));
    assert_reads(
        counts()
            .chunks(2)
            .map(|two| format!("{} {}\n", two[0], two[1]))
            .collect::<String>(),
    );
    let half: String = (0..128).map(|byte| format!("{byte},5\n")).collect();
    for (text, message) in [
        ("0,5\n256,5\n", "line 2: \"256\" is not a byte"),
        (
            "7,5\n7,5\n",
            "line 2: byte 7 already has a count, on line 1",
        ),
        (
            "byte,count\n7,1,200\n",
            "line 2: a row has a byte and its count",
        ),
        ("7,5\n#DIV/0!,5\n", "line 2: \"#DIV/0!\" is not a byte"),
        ("0,5\n2,5\n", "the count for byte 1 is zero"),
        (&half, "line 1: these may be 256 counts or 128 rows"),
    ] {
        let found = text.parse::<Frequencies>().unwrap_err().to_string();
        assert!(found.starts_with(message), "{found}");
    }
}

#[test]
fn a_histogram_is_scaled_to_the_largest_model() {
    let model = |text: &str| {
        let mut histogram = Histogram::default();
        histogram.add_counts(text.as_bytes()).unwrap();
        histogram.model()
    };
    for text in ["97,3\n98,1\n", "97,6e12\n98,2e12\n99,1\n"] {
        let model = model(text).unwrap();
        let mut expected = [1; 256];
        expected[97..99].copy_from_slice(&[12096, 4032]);
        assert_eq!(model.counts(), &expected);
        assert_eq!(model.to_string().parse::<Frequencies>().unwrap(), model);
    }
    assert_eq!(model(&"7 ".repeat(256)).unwrap().counts(), &[63; 256]);
    assert_eq!(model("97,0\n"), None);
}

#[test]
fn an_endless_file_is_refused() {
    let endless = b"1".chain(io::repeat(b' '));
    let message = Frequencies::read(endless).unwrap_err().to_string();
    assert!(message.contains("over 1 MiB"), "{message}");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn junk_gets_one_short_line(bytes: Vec<u8>, text in "[0-9/*#,;.e \n\u{feff}é-]{0,60}") {
        for file in [&bytes[..], text.as_bytes()] {
            let message = Frequencies::read(file).unwrap_err().to_string();
            prop_assert!(message.len() < 400 && !message.contains(char::is_control), "{message}");
        }
    }
}
