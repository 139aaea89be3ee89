//! Frequency files as people save them, and as they get them wrong.

use std::io::{self, Read};

use gatepress_golden::arith::Frequencies;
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
        ("4294967297", "line 3: \"4294967297\" is not a whole number"),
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
        "the total passes 16382 at byte 255 and ends at 16383; scale the counts down"
    );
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
