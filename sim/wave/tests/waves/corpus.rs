//! Dumps from twelve other tools.

use crate::support::{Folder, assert_same, compare, compare_files, convert};
use gatepress_wave::Dump;
use gatepress_wave::diff::Options;
use std::path::{Path, PathBuf};

fn dumps() -> Vec<PathBuf> {
    let folder = Path::new(&std::env::var_os("GATEPRESS_SHARED").unwrap()).join("corpus/vcd");
    let files = folder
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let dumps: Vec<_> = files
        .filter(|path| path.extension().unwrap() == "vcd")
        .collect();
    assert_eq!(dumps.len(), 12);
    dumps
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn each_dump_equals_itself_however_it_was_saved() {
    for path in dumps() {
        let text = std::fs::read_to_string(path).unwrap();
        assert_same(&text, &text);
        assert_same(&text, format!("\u{feff}{}", text.replace('\n', "\r\n")));
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn each_dump_differs_from_a_copy_with_one_value_changed() {
    for path in dumps() {
        let text = std::fs::read_to_string(&path).unwrap();
        let body = text.find("$enddefinitions").unwrap();
        let first_one = |start: &str| Some(body + text[body..].find(start)? + start.len() - 1);
        let places = Vec::from_iter(["\n1", "\nb1"].into_iter().filter_map(first_one));
        assert!(!places.is_empty(), "{path:?}");
        for place in places {
            let changed = format!("{}0{}", &text[..place], &text[place + 1..]);
            assert!(!compare(&text, changed, |_| {}).unwrap().0, "{path:?}");
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn each_dump_equals_gtkwave_s_fst_of_it() {
    let folder = Folder::new();
    let mut options = Options::default();
    options.strict = true;
    for path in dumps() {
        convert("vcd2fst", &[&path, &folder.path("copy.fst")]);
        let report = compare_files(&path, &folder.path("copy.fst"), &options).unwrap();
        assert!(report.matches, "{report}");
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn wellen_reads_the_same_bits_at_every_step() {
    for path in dumps() {
        let mut theirs = wellen::simple::read(&path).unwrap();
        let dump = Dump::open(&path).unwrap();
        let (tree, timescale) = (theirs.hierarchy(), dump.timescale());
        let (mut signals, mut references) = (Vec::new(), Vec::new());
        for variable in tree.all_vars().map(|variable| &tree[variable]) {
            // wellen makes a scope of an array's name.
            let name = variable
                .full_name(tree)
                .replace(".[", "[")
                .replace('\\', "");
            if let wellen::SignalEncoding::BitVector(1..) = variable.signal_encoding(tree) {
                signals.push(dump.find(&name).unwrap().clone());
                references.push(variable.signal_ref());
            }
        }
        theirs.load_signals(&references);
        let mut cursor = dump.read(&signals).unwrap();
        for (step, ticks) in theirs.time_table().iter().enumerate() {
            let time = timescale.time(&ticks.to_string()).unwrap();
            assert_eq!(cursor.advance().unwrap(), Some(time), "{path:?}");
            for (index, &reference) in references.iter().enumerate() {
                let signal = theirs.get_signal(reference).unwrap();
                if let Some(offset) = signal.get_offset(step as u32) {
                    let bits = signal
                        .get_value_at(&offset, offset.elements - 1)
                        .to_bit_string();
                    let ours = String::from_utf8_lossy(cursor.value(index).as_bytes());
                    assert_eq!(ours, bits.unwrap(), "{path:?} {:?}", signals[index]);
                }
            }
        }
    }
}
