//! What Vivado's logic analyser exports: no clock, a sample a tick, and `/` between scopes.

use crate::support::{Folder, compare, gzip, vcd};
use gatepress_wave::Dump;

const TABLE: &str = "\
Sample in Buffer,Sample in Window,TRIGGER,bd_i/enc_0/data[7:0],bd_i/enc_0/valid
Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX
0,0,1,0a,0
1,1,0,f0,1
2,2,0,f0,1
3,0,1,f0,1
4,1,0,f0,1
";
/// A `|` stands where samples may be missing.
const SAMPLES: &str = "0x0a,0 0xf0,1 0xf0,1 |0xf0,1 0xf0,1";

fn capture(body: &str) -> String {
    let variables = [
        "reg 8 a bd_i/enc_0/data [7:0]",
        "reg 1 b bd_i/enc_0/valid",
        "reg 1 t _TRIGGER",
        "reg 1 w _WINDOW",
        "reg 1 g _GAP",
    ];
    vcd(&variables, body)
        .replace("1ns", "1ps")
        .replace("module top", "module dut")
}

fn same_capture() -> String {
    capture("#0 $dumpvars b1010 a 0b 1t 1w 0g $end #1 b11110000 a 1b 0t #3 0w #4")
}

fn samples(content: impl AsRef<[u8]>) -> Result<String, String> {
    let folder = Folder::new();
    let read = || {
        let dump = Dump::open(folder.file("run", content))?;
        assert!(dump.is_capture());
        let signals = [
            dump.find("enc_0/data")?.clone(),
            dump.find("valid")?.clone(),
        ];
        assert_eq!(signals[0].scope(), "dut.bd_i.enc_0");
        let mut edges = dump.samples(&signals)?;
        let mut seen = Vec::new();
        while let Some(edge) = edges.advance()? {
            assert_eq!(edge.cycle, seen.len() as u64);
            let gap = if edge.follows_gap { "|" } else { "" };
            seen.push(format!("{gap}{},{}", edges.value(0), edges.value(1)));
        }
        Ok(seen.join(" "))
    };
    read().map_err(|error: gatepress_wave::Error| folder.tidy(error))
}

#[test]
fn both_exports_give_a_sample_a_tick_and_mark_each_new_window() {
    assert_eq!(samples(TABLE).unwrap(), SAMPLES);
    assert_eq!(samples(same_capture()).unwrap(), SAMPLES);
    let (matches, report) = compare(TABLE, same_capture(), |_| {}).unwrap();
    assert!(matches && report.contains("equal on 2 signals"), "{report}");
}

#[test]
fn samples_without_data_are_passed_over() {
    let text = capture("#0 b1 a 1b 0g #1 bx a xb 1g #3 b10 a 0b 0g");
    assert_eq!(samples(text).unwrap(), "0x01,1 |0x02,0");
    let table = "Sample in Buffer,Sample in Window,TRIGGER,GAP,bd_i/enc_0/data[7:0],valid\n\
        Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX\n0,0,0,0,01,1\n1,1,0,1,XX,X\n2,2,0,0,02,0";
    assert_eq!(samples(table).unwrap(), "0x01,1 |0x02,0");
}

#[test]
fn a_simulator_s_dump_is_no_capture() {
    let folder = Folder::new();
    let dump = Dump::open(folder.file("run", vcd(&["wire 1 ! a"], "#0 0!"))).unwrap();
    assert!(!dump.is_capture());
    let error = samples(capture("#0 b1 a 1b #99999999999 0b")).unwrap_err();
    assert!(error.contains("no sample at each tick"), "{error}");
}

#[test]
fn every_radix() {
    for (radix, low, high) in [
        ("BINARY", "00001010", "11110000"),
        ("OCTAL", "012", "360"),
        ("HEX", "A", "F0"),
        ("UNSIGNED", "10", "240"),
        ("SIGNED", "10", "-16"),
    ] {
        let table = TABLE.replace("HEX,HEX", &format!("{radix},BINARY"));
        let table = table.replace("0a", low).replace("f0", high);
        assert_eq!(samples(table).unwrap(), SAMPLES, "{radix}");
    }
}

#[test]
fn without_a_radix_row_the_length_tells_and_a_note_says_so() {
    let table = TABLE.replace("Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX\n", "");
    assert_eq!(samples(&table).unwrap(), SAMPLES);
    assert_eq!(samples(table.replace("0a", "00001010")).unwrap(), SAMPLES);
    let error = samples(table.replace("f0", "240")).unwrap_err();
    assert!(
        error.contains("line 3") && error.contains("add a row"),
        "{error}"
    );
    let folder = Folder::new();
    let dump = Dump::open(folder.file("run", table)).unwrap();
    assert!(dump.notes()[0].contains("no radix row"));
}

#[test]
fn a_table_as_spreadsheets_save_it() {
    let marked = format!("\u{feff}{}", TABLE.replace('\n', "\r\n"));
    let wide = marked.replace(',', "\t");
    for content in [
        marked.clone().into_bytes(),
        wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        TABLE.replace(',', ";").into_bytes(),
        format!("Board 2,,,,\n,,,,\n{TABLE},,,,\n").into_bytes(),
        TABLE.replace('\n', ",\n").into_bytes(),
        TABLE.replace('\n', ",remark\n").into_bytes(),
        gzip(TABLE.as_bytes()),
    ] {
        assert_eq!(samples(content).unwrap(), SAMPLES);
    }
}

#[test]
fn a_bad_table_is_refused_with_its_line() {
    for (from, to, message) in [
        (
            "0a",
            "10a",
            "line 3: `10a` for bd_i/enc_0/data[7:0] is not 8 bits in hexadecimal",
        ),
        ("0a", "1.00E+03", "line 3: `1.00E+03` for"),
        ("0a", "", "line 3: `` for"),
        (
            "HEX,HEX",
            "UNSIGNED,HEX",
            "is not 8 bits in unsigned decimal",
        ),
        ("HEX,HEX", "ROMAN,HEX", "data[7:0] needs a radix"),
        ("1,1,0,f0,1\n", "", "line 4: sample 2 follows sample 0"),
        (
            "2,2,0,f0,1",
            "2,2,0,f0",
            "line 5: a row has 4 cells, but there are 5 columns",
        ),
        (
            "4,1,0,f0,1\n",
            "4,1,0,f",
            "is cut off in the middle of line 7",
        ),
    ] {
        let error = samples(TABLE.replace(from, to)).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}
