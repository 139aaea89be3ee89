//! What the writers write is read back by this crate, by GTKWave's converters and by wellen.

use crate::support::{Folder, compare_files, convert, history};
use gatepress_wave::diff::Options;
use gatepress_wave::{Dump, Format, Variable, Writer};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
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
    for step in 0..36_000u64 {
        let noise = step.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        writer.step(5 * step).unwrap();
        writer.set(0, &[step & 1], None).unwrap();
        writer.set(1, &[noise >> 61], None).unwrap();
        writer.set(2, &[1], None).unwrap();
        writer.set(3, &[u64::from(step > 35_000)], None).unwrap();
        writer.set(4, &[noise], None).unwrap();
        let unknown = [0, 0, 0, 0, 0, 0, 0, 1];
        writer
            .set(5, &[noise, 0, 0, 0, 0, 0, 0, 0], Some(&unknown))
            .unwrap();
        writer.set(6, &[step / 300], None).unwrap();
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

/// Long enough that each packing gains, with copies from far back, and with nets that change alike.
#[test]
fn every_packing_of_a_long_fst_is_read() {
    let folder = Folder::new();
    let (text, binary) = (folder.path("run.vcd"), folder.path("run.fst"));
    let variable = |(name, width)| Variable::new(&["top"], name, width);
    let variables = [
        ("a", 64),
        ("b", 1),
        ("c", 64),
        ("d", 64),
        ("e", 1),
        ("f", 9),
    ]
    .map(variable);
    let mut writer = create(&text, &variables);
    for step in 0..10_000u64 {
        let noise = (step % 1500).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        writer.step(step).unwrap();
        for (variable, value) in [noise, step & 1, noise, noise, step & 1, step % 7]
            .into_iter()
            .enumerate()
        {
            writer.set(variable, &[value], None).unwrap();
        }
    }
    writer.finish().unwrap();
    for packing in ["--fourpack", "--fastpack", "--zlibpack", "--compress"] {
        convert("vcd2fst", &[&packing, &"-v", &text, &"-f", &binary]);
        let report = compare_files(&text, &binary, &Options::default()).unwrap();
        assert!(report.matches && report.signals == 6, "{packing}: {report}");
    }
}

#[test]
fn a_thread_of_the_caller_s_scope_writes_the_same_file_and_passes_on_its_error() {
    let write = |out: &mut [u8], format, is_apart| {
        let count = [Variable::new(&["top"], "count", 20)];
        std::thread::scope(|scope| {
            let mut writer = Writer::new(std::io::Cursor::new(out), format, &count)?;
            if is_apart {
                writer.write_in(scope)?;
            }
            for time in 0..100_000 {
                writer.step(time)?;
                writer.set(0, &[time], None)?;
            }
            writer.finish()
        })
    };
    for format in [Format::Vcd, Format::Fst] {
        let [here, apart] = [false, true].map(|is_apart| {
            let mut file = vec![0; 1 << 22];
            write(&mut file, format, is_apart).unwrap();
            assert!(write(&mut [0; 1000], format, is_apart).is_err());
            file
        });
        assert!(here == apart);
    }
}

#[test]
fn an_unknown_extension_is_refused() {
    let error = Format::of(Path::new("run.txt")).unwrap_err();
    assert!(error.to_string().contains(".vcd or .fst"));
}

#[test]
fn variables_at_one_word_are_one_net_and_keep_their_own_states() {
    let folder = Folder::new();
    let state = |scope, states| {
        Variable::new(&[scope], "state", 1)
            .at_word(1)
            .with_states(states)
    };
    let variables = [
        state("z", &["Off", "On"]),
        Variable::new(&["m"], "twin", 1).at_word(0),
        state("a", &["Low", "High"]),
    ];
    for name in ["run.vcd", "run.fst"] {
        let mut writer = create(&folder.path(name), &variables);
        for time in 0..3 {
            writer.step(time).unwrap();
            writer.sample(&[time & 1; 2], None).unwrap();
        }
        writer.finish().unwrap();
        let dump = Dump::open(folder.path(name)).unwrap();
        let [a, twin, z] = ["a.state", "twin", "z.state"].map(|name| dump.find(name).unwrap());
        assert!(a.is_alias_of(z) && !a.is_alias_of(twin));
    }
    let found = history(&folder.path("run.vcd")).unwrap().join("\n");
    assert!(
        found.contains("1 ns a.state$state=\"High\"")
            && found.contains("1 ns z.state$state=\"On\"")
    );
    // In the FST, `twin` borrows the changes of `a.state`.
    let theirs = folder.file("theirs", convert("fst2vcd", &[&folder.path("run.fst")]));
    for other in [theirs, folder.path("run.fst")] {
        let report = compare_files(&folder.path("run.vcd"), &other, &Options::default()).unwrap();
        assert!(report.matches && report.signals == 3, "{report}");
    }
}

/// Words that repeat, start with zeros, or have bits above any width.
fn any_words() -> impl Strategy<Value = Vec<u64>> {
    let shifted = (any::<u64>(), 0..64).prop_map(|(word, shift)| word >> shift);
    prop::collection::vec(prop_oneof![0..2u64, shifted], 5)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_sample_is_read_back(
        places in prop::collection::vec((0..3usize, prop_oneof![1..3usize, 1..150usize]), 1..8),
        samples in prop::collection::vec((any_words(), prop::option::weighted(0.2, any_words())), 1..9),
    ) {
        let variable = |(index, &(word, width))| Variable::new(&["top"], &format!("s{index}"), width).at_word(word);
        let variables = Vec::from_iter(places.iter().enumerate().map(variable));
        let folder = Folder::new();
        for path in ["run.vcd", "run.fst"].map(|name| folder.path(name)) {
            let mut writer = create(&path, &variables);
            for (time, (ones, unknown)) in (0..).zip(&samples) {
                writer.step(time).unwrap();
                writer.sample(ones, unknown.as_deref()).unwrap();
            }
            writer.finish().unwrap();

            let dump = Dump::open(&path).unwrap();
            let signals = dump.signals().to_vec();
            let mut edges = dump.samples(&signals).unwrap();
            for (ones, unknown) in &samples {
                prop_assert!(edges.advance().unwrap().is_some());
                for (index, &(word, width)) in places.iter().enumerate() {
                    let is_set = |words: &[u64], bit: usize| words[word + bit / 64] >> (bit % 64) & 1 == 1;
                    let spell = |bit| match unknown {
                        Some(unknown) if is_set(unknown, bit) => b'x',
                        _ => b'0' + u8::from(is_set(ones, bit)),
                    };
                    prop_assert_eq!(edges.value(index).as_bytes(), Vec::from_iter((0..width).rev().map(spell)));
                }
            }
        }
    }
}
