//! What the writers write is read back by this crate, by GTKWave's converters and by wellen.

use crate::support::{Folder, compare_files, convert, history};
use gatepress_wave::diff::Options;
use gatepress_wave::{Format, Variable, Writer};
use std::fs::File;
use std::path::Path;

fn create(path: &Path, variables: &[Variable]) -> Writer<File> {
    Writer::new(
        File::create(path).unwrap(),
        Format::of(path).unwrap(),
        variables,
    )
    .unwrap()
}

fn write_short_run(path: &Path) {
    let variables = [
        Variable::new(&["top", "inner"], "state", 2).with_states(&["Idle", "Busy", "Done"]),
        Variable::new(&["top"], "valid", 1),
        Variable::new(&["top"], "nothing", 0),
        Variable::new(&["top"], "wide", 68),
    ];
    let mut writer = create(path, &variables);
    writer.step(100).unwrap();
    writer.set(0, &[0], None).unwrap();
    writer.set(1, &[0], Some(&[1])).unwrap();
    writer.set(2, &[], None).unwrap();
    writer.set(3, &[1, 0xa], None).unwrap();
    writer.step(110).unwrap();
    writer.set(0, &[2], None).unwrap();
    writer.set(1, &[0], None).unwrap();
    writer.set(3, &[1, 0], Some(&[2, 0])).unwrap();
    assert!(writer.step(109).is_err());
    writer.finish().unwrap();
}

#[test]
fn both_formats_hold_the_values_that_were_set() {
    let folder = Folder::new();
    for name in ["run.vcd", "run.FST"] {
        write_short_run(&folder.path(name));
        let mut found = history(&folder.path(name)).unwrap();
        found.retain(|line| !line.contains("$state"));
        let expected = [
            "100 ns top.wide=0xa0000000000000001",
            "100 ns top.inner.state=0x0",
            "110 ns top.valid=0",
            &format!("110 ns top.wide=0b{}x1", "0".repeat(66)),
            "110 ns top.inner.state=0x2",
        ];
        assert_eq!(found, expected, "{name}");
    }
}

#[test]
fn states_have_their_names_in_both_formats() {
    let folder = Folder::new();
    let (text, binary) = (folder.path("run.vcd"), folder.path("run.fst"));
    write_short_run(&text);
    let named = "110 ns top.inner.state$state=\"Done\"".to_owned();
    assert!(history(&text).unwrap().contains(&named));
    write_short_run(&binary);
    let waves = wellen::simple::read(&binary).unwrap();
    let tree = waves.hierarchy();
    let state = tree.lookup_var(&["top", "inner"], "state").unwrap();
    let (_, states) = tree[state].enum_type(tree).unwrap();
    assert_eq!(states, [("00", "Idle"), ("01", "Busy"), ("10", "Done")]);
}

/// Long enough for several FST blocks, with signals that stay idle for whole blocks.
fn write_long_run(path: &Path) {
    let widths = [1, 3, 1, 1, 64, 512, 7];
    let variable = |(index, &width)| Variable::new(&["top"], &format!("s{index}"), width);
    let variables: Vec<_> = widths.iter().enumerate().map(variable).collect();
    let mut writer = create(path, &variables);
    for step in 0..20_000u64 {
        let noise = step.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        writer.step(5 * step).unwrap();
        writer.set(0, &[step & 1], None).unwrap();
        writer.set(1, &[noise >> 61], None).unwrap();
        writer.set(2, &[1], None).unwrap();
        writer.set(3, &[u64::from(step > 19_000)], None).unwrap();
        writer.set(4, &[noise], None).unwrap();
        let unknown = [0, 0, 0, 0, 0, 0, 0, 1];
        writer
            .set(5, &[noise, 0, 0, 0, 0, 0, 0, 0], Some(&unknown))
            .unwrap();
        writer.set(6, &[step / 200], None).unwrap();
    }
    writer.finish().unwrap();
}

#[test]
fn gtkwave_s_converters_read_both_formats() {
    let folder = Folder::new();
    for write in [write_short_run, write_long_run] {
        let (text, binary) = (folder.path("run.vcd"), folder.path("run.fst"));
        write(&text);
        write(&binary);
        let their_text = folder.file("theirs.vcd", convert("fst2vcd", &[&binary]));
        let their_binary = folder.path("theirs.fst");
        convert("vcd2fst", &[&text, &their_binary]);
        for other in [&binary, &their_text, &their_binary] {
            let report = compare_files(&text, other, &Options::default()).unwrap();
            assert!(report.matches && report.signals >= 3, "{report}");
        }
    }
}

#[test]
fn an_unknown_extension_is_refused() {
    let error = Format::of(Path::new("run.txt")).unwrap_err();
    assert!(error.to_string().contains(".vcd or .fst"));
}
