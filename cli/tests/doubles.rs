//! fpc takes doubles as NumPy and spreadsheets save them.

mod support;

use support::Desk;

/// Saves the same doubles as `clean.f64`, and as NumPy writes them in other ways.
const SAVE: &str = "python3 -c \"
import numpy as np
values = np.append(np.sin(np.arange(3000)) * 1e5, [np.nan, np.inf, -np.inf, -0.0])
table = np.column_stack([np.arange(len(values)), values])
values.astype('<f8').tofile('clean.f64')
np.save('little.npy', values.astype('<f8'))
np.save('big.npy', values.astype('>f8'))
np.save('columns.npy', np.asfortranarray(table))
np.save('single.npy', values.astype('float32'))
np.savetxt('list.txt', values)
np.savetxt('table.csv', table, delimiter=',', header='step,height')
\"";

#[test]
fn every_format_compresses_as_the_raw_doubles_do() {
    let desk = Desk::new();
    desk.ok(SAVE);
    desk.ok("gatepress compress fpc clean.f64 -o clean.fpc");
    for input in [
        "little.npy",
        "big.npy",
        "< big.npy",
        "columns.npy --column 2",
        "list.txt",
        "--input-format text < list.txt",
        "table.csv --column height",
        "--column 2 < table.csv",
    ] {
        desk.ok(&format!("gatepress compress fpc {input} | cmp - clean.fpc"));
    }
    desk.refused("gatepress compress fpc single.npy -o out", "float32");
    desk.refused(
        "gatepress compress fpc table.csv -o out",
        "1 `step`, 2 `height`",
    );
    desk.refused(
        "gatepress compress fpc -o out < list.txt",
        "--input-format text",
    );
}

#[test]
fn core_is_given_the_converted_doubles() {
    let desk = Desk::new();
    desk.write("a.csv", "site;depth\r\nA;1,5\r\nB;-2\r\n");
    desk.write("a.f64", [1.5, -2.0].map(f64::to_le_bytes).as_flattened());
    let report = desk.json("gatepress sim fpc-enc a.csv --column depth -o a.fpc --json");
    assert_eq!(report["input_bytes"], 16);
    desk.ok("gatepress decompress fpc a.fpc | cmp - a.f64");
    desk.refused(
        "gatepress sim fpc-dec a.fpc --column depth",
        "fpc-dec takes",
    );
}

#[test]
fn late_fault_names_its_file_and_line_and_leaves_no_output() {
    let desk = Desk::new();
    desk.write("a.csv", "2.5\n".repeat(20_000) + "n/a\n");
    desk.refused("gatepress compress fpc a.csv -o out", "a.csv: line 20001");
}

#[test]
fn flags_for_doubles_are_refused_by_other_codecs() {
    let desk = Desk::new();
    desk.write("a.csv", "2.5\n");
    desk.refused(
        "gatepress compress srank a.csv --column 1 -o out",
        "srank takes",
    );
    assert_eq!(
        desk.ok("gatepress compress srank a.csv | gatepress decompress srank"),
        "2.5\n"
    );
}

#[test]
fn rows_passed_over_are_noted_once_and_flags_settle_what_is_in_doubt() {
    let desk = Desk::new();
    desk.write("a.csv", "v\nerror\nerror\n2.5\n");
    for command in ["compress fpc", "sim fpc-enc"] {
        let ran = desk.sh(&format!("gatepress {command} a.csv -o a.fpc"));
        assert_eq!(
            (ran.status, ran.stderr.lines().count()),
            (Some(0), 1),
            "{ran:?}"
        );
        assert!(
            ran.stderr.contains("warning: a.csv: lines 1 to 3"),
            "{ran:?}"
        );
    }
    desk.write("b.csv", "0,1\n1.5,\n2.5,3.5\n");
    desk.write(
        "b.f64",
        [1.5, f64::NAN, 2.5, 3.5]
            .map(f64::to_le_bytes)
            .as_flattened(),
    );
    let mut command = "gatepress compress fpc b.csv".to_owned();
    for flag in ["--all-columns", "--header yes", "--missing-as-nan"] {
        desk.refused(&command, flag);
        command = format!("{command} {flag}");
    }
    desk.ok(&format!(
        "{command} | gatepress decompress fpc | cmp - b.f64"
    ));
}

#[test]
fn the_decoder_takes_its_tables_from_the_file_or_names_the_file() {
    let desk = Desk::new();
    desk.write("a.f64", 1.5_f64.to_le_bytes());
    desk.ok(
        "for size in 22 26; do gatepress compress fpc a.f64 --table-log2 $size -o $size.fpc; done",
    );
    desk.ok("gatepress sim fpc-dec 22.fpc -o out && cmp out a.f64");
    desk.refused(
        "gatepress sim fpc-dec 26.fpc",
        "26.fpc needs a table-log2 of 26",
    );
}
