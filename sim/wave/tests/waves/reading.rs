//! Names, values and edges as the reader gives them, and what it says about bad files.

use crate::support::{Folder, convert, gzip, history, vcd};
use gatepress_wave::{Dump, Error};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn sample() -> String {
    let variables = [
        "wire 1 ! clk",
        "wire 4 # bus [3:0]",
        "real 64 r level",
        "string 1 s state",
    ];
    vcd(
        &variables,
        "#0\n0!\nb1 #\nr0.5 r\nsa\\040b s\n#10\n1!\nb1x0 #\n#20\n0!",
    )
}

fn error_of(content: impl AsRef<[u8]>) -> String {
    let folder = Folder::new();
    folder.tidy(history(&folder.file("run", content)).unwrap_err())
}

#[test]
fn vcd_and_every_packing_of_fst_give_the_same_history() {
    let folder = Folder::new();
    let (text, binary) = (folder.file("run.vcd", sample()), folder.path("run.fst"));
    let expected = [
        "0 ns top.clk=0",
        "0 ns top.bus=0x1",
        "0 ns top.level=0.5",
        "0 ns top.state=\"a b\"",
        "10 ns top.clk=1",
        "10 ns top.bus=0b01x0",
        "20 ns top.clk=0",
    ];
    assert_eq!(history(&text).unwrap(), expected);
    for packing in ["--fourpack", "--fastpack", "--zlibpack", "--compress"] {
        convert("vcd2fst", &[&packing, &"-v", &text, &"-f", &binary]);
        assert_eq!(history(&binary).unwrap(), expected, "{packing}");
    }
}

#[test]
fn gzip_is_taken_off_either_format_and_may_come_in_pieces() {
    let folder = Folder::new();
    let expected = history(&folder.file("run", sample())).unwrap();
    let (text, binary) = (sample().into_bytes(), sample_fst(&folder));
    let pieces = [gzip(&text[..99]), gzip(&text[99..])].concat();
    for packed in [gzip(&text), gzip(&binary), pieces] {
        assert_eq!(history(&folder.file("run", packed)).unwrap(), expected);
    }
}

#[test]
fn a_gzip_that_is_cut_off_or_damaged_is_never_a_shorter_run() {
    let folder = Folder::new();
    let mut packed = gzip(sample().as_bytes());
    for length in 1..packed.len() {
        let result = history(&folder.file("run", &packed[..length]));
        assert!(result.is_err(), "{length}");
    }
    let result = history(&folder.file("run", &packed[..packed.len() - 12]));
    assert!(matches!(result, Err(Error::Truncated { .. })), "{result:?}");
    let checksum = packed.len() - 8;
    packed[checksum] ^= 1;
    assert!(error_of(packed).contains("its gzip is damaged"));
}

#[test]
fn a_parameter_has_the_kind_of_its_value() {
    let variables = [
        "parameter 0 a unsized",
        "parameter 64 b period",
        "parameter 4 c depth",
        "parameter 0 d name",
        "wire 0 e level",
    ];
    let body = "$comment r1 c $end #0 r2.5 a r1e3 b b11 c sfast d r-1 e";
    let found = history(&Folder::new().file("run", vcd(&variables, body))).unwrap();
    let values = Vec::from_iter(
        found
            .iter()
            .filter_map(|line| line.strip_prefix("0 ns top.")),
    );
    let expected = "unsized=2.5 period=1000.0 depth=0x3 name=\"fast\" level=-1.0";
    assert_eq!(values.join(" "), expected);
}

#[test]
fn array_elements_and_stray_bits_keep_their_index() {
    let variables = [
        "wire 8 a line[1] [7:0]",
        "wire 8 b line[2]",
        "wire 1 c flags [5]",
        "wire 2 d both [1:0]",
        "wire 1 e both [1]",
        "wire 1 f both [0]",
        "wire 1 g twin",
        "wire 1 h twin",
    ];
    let folder = Folder::new();
    let dump = Dump::open(folder.file("run", vcd(&variables, ""))).unwrap();
    let names: Vec<_> = dump.signals().iter().map(|signal| signal.name()).collect();
    let expected = "line[1] line[2] flags[5] both[1] both both[0] twin twin#2";
    assert_eq!(names.join(" "), expected);
}

#[test]
fn an_edge_sees_the_values_before_its_step_and_knows_of_gaps() {
    let body = "#0 1! b0 # #5 0! #10 b1 # 1! #15 0! #20 1! b10 # \
                #22 $dumpoff x! bx # $end #45 $dumpon 0! b11 # $end #50 1!";
    let folder = Folder::new();
    let dump = Dump::open(folder.file("run", vcd(&["wire 1 ! clk", "wire 2 # d"], body))).unwrap();
    let [clock, data] = ["clk", "d"].map(|name| dump.find(name).unwrap().clone());
    let mut edges = dump.edges(&clock, &[data]).unwrap();
    let mut seen = Vec::new();
    while let Some(edge) = edges.advance().unwrap() {
        seen.push((edge.cycle, edges.value(0).bits().0, edge.follows_gap));
    }
    assert_eq!(seen, [(0, 0, false), (1, 1, false), (2, 3, true)]);
}

#[test]
fn a_bad_vcd_is_refused_with_its_line() {
    for (from, to, message) in [
        (
            "#20",
            "#5",
            "line 17: time runs backwards, from 10 ns to 5 ns",
        ),
        ("#20", "#2o", "line 17: `#2o` is not a time"),
        ("b1x0", "b120", "line 16: `120` is not a value of bits"),
        ("b1x0", "b10000", "line 16: `10000` does not fit in 4 bits"),
        ("b1x0", "b", "line 16: a value has no bits"),
        (
            "b1x0",
            "r1.5",
            "line 16: `1.5` is given to a signal of bits",
        ),
        ("r0.5", "r0,5", "line 12: `0,5` is not a real number"),
        ("1!", "1?", "line 15: no `$var` has the identifier `?`"),
        ("1!", "2!", "line 15: `2!` is not a value change"),
        ("1ns", "1 tick", "line 1: `1 tick` is not a timescale"),
        (
            "wire 4",
            "wire 99999999999",
            "line 4: `99999999999` is not a width",
        ),
        (
            "clk $end",
            "clk",
            "line 4: the `$var` before this one has no `$end`",
        ),
        (
            "$enddefinitions $end",
            "0!",
            "line 8: expected a declaration",
        ),
        ("#20", "$comment", "line 17: `$comment` has no `$end`"),
    ] {
        let error = error_of(sample().replace(from, to));
        assert!(error.starts_with(&format!("run, {message}")), "{error}");
    }
}

#[test]
fn other_files_are_named_for_what_they_are() {
    assert_eq!(error_of(""), "run is empty");
    for (content, cause) in [
        (&b"hello"[..], "is not VCD, FST, GHW or"),
        (b"\x1f\x8b\x08", "its gzip is damaged or cut off"),
        (b"GHDLwave\n", "damaged or unfinished GHW"),
        (b"\x28\xb5\x2f\xfd", "`zstd -dc`"),
        (b"PK\x03\x04", "export it as VCD or CSV"),
    ] {
        assert!(error_of(content).contains(cause), "{}", error_of(content));
    }
}

#[test]
fn a_vcd_that_stops_inside_a_change_is_truncated() {
    let folder = Folder::new();
    for tail in ["b10", "b10 ", "#2", "1"] {
        let result = history(&folder.file("run", sample() + tail));
        assert!(matches!(result, Err(Error::Truncated { .. })), "{tail}");
    }
}

fn sample_fst(folder: &Folder) -> Vec<u8> {
    let (text, binary) = (folder.file("run.vcd", sample()), folder.path("run.fst"));
    convert("vcd2fst", &[&text, &binary]);
    std::fs::read(binary).unwrap()
}

#[test]
fn every_truncation_of_an_fst_is_an_error() {
    let folder = Folder::new();
    let whole = sample_fst(&folder);
    for length in 0..whole.len() {
        assert!(
            history(&folder.file("cut", &whole[..length])).is_err(),
            "{length}"
        );
    }
}

#[test]
fn a_damaged_fst_gives_a_history_or_a_one_line_error() {
    let folder = Folder::new();
    let whole = sample_fst(&folder);
    for place in 0..whole.len() {
        let mut damaged = whole.clone();
        damaged[place] ^= 0x10;
        if let Err(error) = history(&folder.file("run", damaged)) {
            let message = folder.tidy(error);
            assert!(
                message.starts_with("run") && !message.contains('\n'),
                "{message}"
            );
        }
    }
}

/// A width, an identifier and a value, some of them wrong.
fn any_change() -> impl Strategy<Value = (usize, String, String)> {
    (1..80usize, "[!%-~]{1,4}|é|a\x7f", "[01]{1,70}|[01xz2]{1,9}")
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_vcd_gives_a_history_or_a_one_line_error(
        edits in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..4),
    ) {
        let mut bytes = sample().into_bytes();
        for (place, byte) in edits {
            *place.get_mut(&mut bytes) = byte;
        }
        let folder = Folder::new();
        if let Err(error) = history(&folder.file("run", bytes)) {
            let message = folder.tidy(error);
            prop_assert!(message.starts_with("run") && !message.contains('\n'), "{message}");
        }
    }

    #[test]
    fn a_change_to_a_line_reads_as_it_does_among_others(
        changes in prop::collection::vec(any_change(), 1..6),
    ) {
        let (mut variables, mut lines) = (Vec::new(), vec!["#0".to_owned()]);
        for (index, (width, identifier, value)) in changes.iter().enumerate() {
            variables.push(format!("wire {} {identifier} s{index}", width.max(&(value.len() - 1))));
            lines.push(match value.len() {
                1 => format!("{value}{identifier}"),
                _ => format!("b{value} {identifier}"),
            });
        }
        let variables = Vec::from_iter(variables.iter().map(String::as_str));
        let folder = Folder::new();
        // Only lines that have more of the file after them take the fast path.
        let [quick, careful] = ["\n", " \n "].map(|gap| {
            let text = vcd(&variables, &(lines.join(gap) + &" ".repeat(100)));
            history(&folder.file("run", text)).map_err(|error| error.to_string())
        });
        prop_assert_eq!(quick, careful);
    }
}
