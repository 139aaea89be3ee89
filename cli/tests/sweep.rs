//! `gatepress sweep`, as a user runs it.

mod support;

use serde_json::Value;
use support::{Desk, noise, prose};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.write("text", prose(6000)).write("noise", noise(1000));
    desk
}

fn choices(sweep: &Value) -> &Vec<Value> {
    sweep["choices"].as_array().unwrap()
}

fn number(value: &Value) -> u64 {
    value.as_u64().unwrap()
}

/// One option's value in each choice.
fn sizes(sweep: &Value, option: &str) -> Vec<u64> {
    let size = |choice: &Value| number(&choice["options"][option]);
    choices(sweep).iter().map(size).collect()
}

/// The rows of a CSV file, as Python reads them.
fn csv_rows(desk: &Desk) -> Vec<Value> {
    let rows = "list(csv.DictReader(open('out/sweep.csv', encoding='utf-8', newline='')))";
    let rows = desk.json(&format!(
        "python3 -c \"import csv, json; print(json.dumps({rows}))\""
    ));
    rows.as_array().unwrap().clone()
}

#[test]
fn srank_is_swept_over_every_size_order_and_coding() {
    let desk = desk();
    let sweep = desk.json("gatepress sweep srank text noise -o out --json");
    assert_eq!(choices(&sweep).len(), 8 * 3 * 3);
    assert_eq!(sweep["core"], "srank-enc");

    for choice in choices(&sweep).iter().step_by(7) {
        let options = &choice["options"];
        let flags = format!(
            "--coding {} --contexts-log2 {} --order {}",
            options["coding"], options["contexts_log2"], options["order"]
        );
        let bytes = ["text", "noise"].map(|file| {
            number(&desk.json(&format!("gatepress compress srank {flags} {file} | wc -c")))
        });
        assert_eq!(choice["compressed_bytes"], Value::from(bytes));
        let bits_per_byte = 8.0 * (bytes[0] + bytes[1]) as f64 / 7000.0;
        assert!((choice["bits_per_byte"].as_f64().unwrap() - bits_per_byte).abs() < 1e-9);
        // Three bytes a line, under two bits for its place in the map, and some small tables.
        let cache_bits = 24 << number(&options["contexts_log2"]).min(6 * number(&options["order"]));
        assert!(
            (cache_bits..cache_bits * 26 / 24 + 30_000).contains(&number(&choice["memory_bits"]))
        );
    }

    let costs = |choice: &Value| {
        let bytes = &choice["compressed_bytes"];
        let total = number(&bytes[0]) + number(&bytes[1]);
        (number(&choice["memory_bits"]), total)
    };
    let mut seen = std::collections::HashSet::new();
    for choice in choices(&sweep) {
        let own = costs(choice);
        let mut others = choices(&sweep).iter().map(costs);
        let beaten = others.any(|other| other != own && other.0 <= own.0 && other.1 <= own.1);
        assert_eq!(choice["unbeaten"], seen.insert(own) && !beaten, "{choice}");
    }

    let rows = csv_rows(&desk);
    assert_eq!(rows.len(), 2 * choices(&sweep).len());
    for (choice, row) in choices(&sweep).iter().zip(rows.iter().skip(1).step_by(2)) {
        assert_eq!(row["file"], "noise");
        assert_eq!(row["coding"], choice["options"]["coding"]);
        assert_eq!(row["memory_bits"], choice["memory_bits"].to_string());
        assert_eq!(row["unbeaten"], choice["unbeaten"].to_string());
        let bytes = number(&choice["compressed_bytes"][1]);
        assert_eq!(row["compressed_bytes"], bytes.to_string());
        assert_eq!(row["bits_per_byte"], format!("{:.4}", bytes as f64 / 125.0));
    }

    let page = desk.text("out/sweep.html");
    for plot in ["memory", "--contexts-log2", "--order", "--coding"] {
        assert!(page.contains(&format!("against {plot}</text>")), "{plot}");
    }
    assert!(page.contains(&desk.text("out/sweep.svg")));
    for outside in ["<script", "<link", "src=", "href=", "url(", "NaN"] {
        assert!(!page.contains(outside), "{outside}");
    }
}

#[test]
fn the_table_marks_what_nothing_beats_whatever_the_jobs() {
    let desk = desk();
    let line = "gatepress sweep srank text --decoder --coding hw --contexts-log2 12,11..12 -o out";
    let (table, sweep) = (desk.ok(line), desk.json(&format!("{line} --json")));
    assert_eq!(sizes(&sweep, "contexts_log2"), [11, 11, 11, 12, 12, 12]);
    assert_eq!(desk.ok(&format!("{line} --jobs 1")), table);

    let lines = Vec::from_iter(table.lines());
    assert_eq!(lines[0], "srank-dec --coding hw on 1 file, 6,000 bytes");
    assert_eq!(lines[2], "   contexts-log2  order  memory bits  bits/byte");
    for (line, choice) in lines[3..].iter().zip(choices(&sweep)) {
        assert_eq!(choice["unbeaten"], line.starts_with('*'));
        let bits_per_byte = choice["bits_per_byte"].as_f64().unwrap();
        assert!(line.ends_with(&format!(" {bits_per_byte:.3}")), "{line}");
    }
}

#[test]
fn file_names_stay_plain_text() {
    let desk = Desk::new();
    let names = [
        ("=1+1", "./=1+1"),
        ("+SUM(A1)", "./+SUM(A1)"),
        ("-2", "./-2"),
        ("@cmd", "./@cmd"),
        (" =1", "./ =1"),
        ("\t=1", "./\\t=1"),
        ("007", "./007"),
        ("<script>x<!--", "./<script>x<!--"),
        ("a \"b\", 'c' &amp;", "a \"b\", 'c' &amp;"),
        ("line\nbreak", "line\\nbreak"),
        ("données 文件", "données 文件"),
    ];
    let mut command = desk.command("gatepress");
    command.args("sweep srank --coding hw --contexts-log2 11 -o out --".split(' '));
    for (name, _) in names {
        desk.write(name, prose(100));
        command.arg(name);
    }
    assert!(command.output().unwrap().status.success());

    for (row, (_, cell)) in csv_rows(&desk).iter().zip(names) {
        assert_eq!(row["file"], cell);
    }
    let page = desk.text("out/sweep.html");
    for shown in [
        ">&lt;script&gt;x&lt;!--<",
        ">a &quot;b&quot;, &#39;c&#39; &amp;amp;<",
        ">données 文件<",
        ">=1+1<",
    ] {
        assert!(page.contains(shown), "{shown}");
    }
    assert!(!page.contains("<script") && !page.contains("<!--"));
}

#[test]
fn fpc_reads_doubles_as_the_other_commands_do_and_stops_at_the_largest_core() {
    let desk = Desk::new();
    let values = Vec::from_iter((0..300).map(|step| f64::from(step % 7) * 1.25));
    let rows = values.iter().map(|value| format!("1,{value}\r\n"));
    desk.write("a.csv", format!("id,volts\r\n{}", String::from_iter(rows)));
    let raw = values.iter().flat_map(|value| value.to_le_bytes());
    desk.write("a.f64", Vec::from_iter(raw));

    let from_raw = desk.json("gatepress sweep fpc a.f64 -o out --json");
    assert_eq!(sizes(&from_raw, "table_log2"), Vec::from_iter(0..=20));
    let from_text =
        desk.json("gatepress sweep fpc a.csv --column volts --table-log2 0..3 -o out --json");
    assert_eq!(choices(&from_text)[..], choices(&from_raw)[..4]);
    assert_eq!(from_text["inputs"][0]["bytes"], 2400);
}

#[test]
fn each_lzcomp_window_gets_the_copy_limit_that_fits_it() {
    let desk = Desk::new();
    desk.write("far", noise(10_000).repeat(2));
    let sweep = desk.json("gatepress sweep lzcomp far -o out --json");
    assert_eq!(sweep["core"], "lzcomp-dec");
    assert_eq!(sizes(&sweep, "window_log2"), [13, 14, 15]);
    assert_eq!(sizes(&sweep, "copy_limit"), [1 << 13, 1 << 14, 1 << 15]);
    let bytes = |index: usize| number(&choices(&sweep)[index]["compressed_bytes"][0]);
    assert!(bytes(0) > 19_000 && bytes(1) < 11_000);
    desk.refused(
        "gatepress sweep lzcomp far --window-log2 13 --copy-limit 9000 -o none",
        "need at least 14",
    );
}

#[test]
fn the_fast_parse_is_swept_on_the_encoder_that_holds_the_largest_frame() {
    let desk = Desk::new();
    desk.write("a", noise(700).repeat(5));
    for (flags, core, windows) in [
        ("fast", "lzcomp-enc", &[12][..]),
        ("fast --frame-size 1504", "lzcomp-enc", &[11]),
        ("thorough,fast --window-log2 14", "lzcomp-dec", &[14, 14]),
    ] {
        let sweep = desk.json(&format!(
            "gatepress sweep lzcomp a --parse {flags} -o out --json"
        ));
        assert_eq!(sweep["core"], core);
        assert_eq!(sizes(&sweep, "window_log2"), windows);
    }
    desk.refused(
        "gatepress sweep lzcomp a --parse fast --window-log2 11 -o none",
        "needs at least 12",
    );
}

#[test]
fn a_codec_with_no_sizes_gets_one_row_and_an_empty_file_no_figure() {
    let desk = desk();
    desk.write("empty", "").write("counts", "1 ".repeat(256));
    for (codec, core) in [
        ("ahuff", "ahuff-enc"),
        ("arith --decoder", "arith-dec"),
        ("arith --frequencies counts", "arith-enc"),
    ] {
        let sweep = desk.json(&format!(
            "gatepress sweep {codec} empty - -o out --json <text"
        ));
        assert_eq!((&sweep["core"], choices(&sweep).len()), (&core.into(), 1));
        assert_eq!(csv_rows(&desk)[0]["bits_per_byte"], "");
        assert!(!desk.text("out/sweep.html").contains("NaN"));
    }
}

#[test]
fn synth_adds_area_and_speed_and_goes_on_past_a_core_that_does_not_fit() {
    let desk = desk();
    let flags = "--coding hw --order 3 --decoder --synth --target ice40";
    let sweep = desk.json(&format!(
        "gatepress sweep srank text {flags} --contexts-log2 11,18 -o out --json"
    ));
    let [small, large] = &choices(&sweep)[..] else {
        panic!("{sweep}");
    };
    let built = |key: &str| small["hardware"][key].as_f64().unwrap();
    assert!(built("luts") > 100.0 && built("block_rams") >= 12.0);
    let rate = built("fmax_mhz") / built("cycles_per_byte");
    assert!((built("megabytes_per_second") - rate).abs() < 1e-9);
    desk.ok("gatepress compress srank text --coding hw --contexts-log2 11 -o packed");
    let simulated = desk.json("gatepress sim srank-dec packed --json");
    assert_eq!(simulated["cycles_per_byte"], built("cycles_per_byte"));

    assert!(large["hardware"].is_null());
    let cause = large["does_not_fit"].as_str().unwrap();
    assert!(cause.contains("block RAMs"), "{cause}");
    let rows = csv_rows(&desk);
    assert_eq!(rows[0]["luts"], small["hardware"]["luts"].to_string());
    assert_eq!(rows[1]["does_not_fit"], cause);
    let page = desk.text("out/sweep.html");
    assert!(page.contains("Routed speed against memory") && page.contains(cause));
}

#[test]
fn bad_input_is_named_and_leaves_no_folder() {
    let desk = desk();
    desk.write("empty", "").write("ragged.f64", noise(13));
    for (arguments, cause) in [
        ("srank text missing", "cannot read missing"),
        ("srank empty", "every input is empty"),
        ("srank text --contexts-log2 9..12", "from 11 to 18"),
        ("srank text --contexts-log2 14..12", "a range must rise"),
        ("srank text --coding hw,huffman", "one of full, hw, hw-runs"),
        (
            "srank text --coding full..hw",
            "list its values with commas",
        ),
        ("srank text --table-log2 4", "srank has no option"),
        ("srank text --target ice40", "--synth"),
        ("fpc ragged.f64 --table-log2 4", "ragged.f64: "),
        ("fpc noise --table-log2 24..26", "25"),
        ("fpc noise --table-log2 4 --block 2..32768", "at most 4096"),
        ("ahuff noise --symbols 100", "noise: "),
        ("mtx text", "no sizes to sweep"),
    ] {
        desk.refused(&format!("gatepress sweep {arguments} -o out"), cause);
    }
    desk.write("sweep.csv", "mine");
    desk.refused("gatepress sweep arith sweep.csv -o .", "sweep.csv");
    assert_eq!(desk.text("sweep.csv"), "mine");
}
