//! Doubles from raw, NumPy and text files, as people save them.

mod formats;
mod npy;
#[path = "../support/mod.rs"]
mod support;
mod text;

use std::io::{self, Read};
use std::path::Path;

use gatepress_golden::doubles::{Column, Format, Options, Reader};
use support::{Random, Trickle, noise};

const VALUES: [f64; 4] = [1.5, -2250.25, 0.001, 42.0];
const TABLE: &str = "day,site,depth\n2024-01-02,Köln,1.5\n2024-01-03,Oslo,-2250.25\n\
                     2024-01-04,New York,0.001\n2024-01-05,Bern,42\n";
const LIST: &str = "1.5\n-2250.25\n0.001\n42\n";

/// Reads a file, given its name and then flags, as in `a.csv column=2 decimal=comma`.
fn read_bytes(how: &str, file: impl Read) -> Result<Vec<u8>, String> {
    read_with_notes(how, file).map(|(bytes, _)| bytes)
}

fn read_with_notes(how: &str, file: impl Read) -> Result<(Vec<u8>, String), String> {
    let (mut words, mut options) = (how.split(' '), Options::default());
    let path = words.next().filter(|&name| name != "-").map(Path::new);
    for (flag, value) in words.map(|word| word.split_once('=').unwrap_or((word, ""))) {
        match flag {
            "format" => options.format = Some(value.parse().unwrap()),
            "column" => options.column = Some(value.parse().unwrap()),
            "header" => options.header = Some(value == "yes"),
            "all" => options.all_columns = true,
            "nan" => options.missing_as_nan = true,
            _ => options.decimal = Some(value.parse().unwrap()),
        }
    }
    let mut reader = Reader::new(&options, path, file).map_err(|error| error.to_string())?;
    let mut bytes = Vec::new();
    reader
        .read_to_end(&mut bytes)
        .map_err(|error| error.to_string())?;
    Ok((bytes, reader.notes().join("\n")))
}

fn raw(values: &[f64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}

#[track_caller]
fn assert_reads(how: &str, file: impl AsRef<[u8]>, values: &[f64]) {
    let shown = String::from_utf8_lossy(file.as_ref());
    assert_eq!(
        read_bytes(how, Trickle(file.as_ref())),
        Ok(raw(values)),
        "{how}: {shown:?}"
    );
}

#[track_caller]
fn assert_refused(how: &str, file: impl AsRef<[u8]>, cause: &str) {
    let (result, shown) = (
        read_bytes(how, file.as_ref()),
        String::from_utf8_lossy(file.as_ref()),
    );
    assert!(
        result
            .as_ref()
            .is_err_and(|message| message.contains(cause)),
        "{how}: {shown:?}: {result:?}"
    );
}

/// An empty `note` stands for none.
#[track_caller]
fn assert_noted(how: &str, file: &str, values: &[f64], note: &str) {
    let (bytes, notes) = read_with_notes(how, file.as_bytes()).unwrap();
    assert_eq!(bytes, raw(values), "{how}: {file:?}");
    assert!(
        notes.contains(note) && notes.is_empty() == note.is_empty(),
        "{how}: {file:?}: {notes}"
    );
}

/// The same text in each encoding and with each kind of line end.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{text}");
    let mut files = vec![text.chars().map(|c| c as u8).collect()];
    for text in [
        text,
        &marked,
        &text.replace('\n', "\r\n"),
        &text.replace('\n', "\r"),
        text.trim_end(),
    ] {
        files.push(text.into());
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    files
}

fn npy(version: u8, description: &str, is_fortran: bool, shape: &str, data: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header =
        format!("{{'descr': {description}, 'fortran_order': {order}, 'shape': {shape}, }}   \n");
    let length = &(header.len() as u32).to_le_bytes()[..if version == 1 { 2 } else { 4 }];
    [
        b"\x93NUMPY",
        &[version, 0][..],
        length,
        header.as_bytes(),
        data,
    ]
    .concat()
}

#[test]
fn reader_keeps_failing_after_a_fault() {
    let path = Some(Path::new("a.csv"));
    let mut reader = Reader::new(&Options::default(), path, &b"1\nx\n2\n"[..]).unwrap();
    for _ in 0..2 {
        assert_eq!(
            reader.read(&mut [0; 64]).unwrap_err().kind(),
            io::ErrorKind::InvalidData
        );
    }
}

#[test]
fn mutated_files_give_whole_doubles_or_one_line() {
    let array = npy(1, "'<f8'", true, "(2, 2)", &raw(&VALUES));
    let (mut random, alphabet) = (Random(1), b"\n\r\t ,;.\"#'()[0123456789-e\xff\xfe\0");
    for round in 0..6000 {
        let mut file = [TABLE.as_bytes(), LIST.as_bytes(), &array][round % 3].to_vec();
        for _ in 0..=random.below(6) {
            let at = random.below(file.len());
            file[at] = alphabet[random.below(alphabet.len())];
        }
        match read_bytes(
            ["a.csv", "a.csv column=2", "a.csv column=depth"][random.below(3)],
            &file[..],
        ) {
            Ok(bytes) => assert_eq!(bytes.len() % 8, 0),
            Err(message) => assert!(!message.contains(['\n', '\r']), "{message}"),
        }
    }
}
