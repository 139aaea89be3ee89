//! The public corpus, its known answers and the papers' C programs, under `GATEPRESS_SHARED`.

use std::fs::{self, File};
use std::io::{Seek, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::str::FromStr;
use std::sync::OnceLock;

use sha2::{Digest, Sha256};

pub const CALGARY: [&str; 14] = [
    "bib", "book1", "book2", "geo", "news", "obj1", "obj2", "paper1", "paper2", "pic", "progc",
    "progl", "progp", "trans",
];

pub fn shared_folder() -> PathBuf {
    std::env::var_os("GATEPRESS_SHARED")
        .expect("GATEPRESS_SHARED names the folder of the corpus")
        .into()
}

/// A corpus file, such as `calgary/paper1`.
pub fn corpus(name: &str) -> Vec<u8> {
    let path = shared_folder().join("corpus").join(name);
    fs::read(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

pub fn sha256(bytes: &[u8]) -> String {
    format!("{:x}", Sha256::digest(bytes))
}

/// The flags of one row of `known-answers.tsv`.
pub struct Arguments<'a>(Vec<&'a str>);

impl Arguments<'_> {
    pub fn has(&self, flag: &str) -> bool {
        self.0.contains(&flag)
    }

    pub fn value<T: FromStr>(&self, flag: &str) -> Option<T> {
        let text = self.0[self.0.iter().position(|word| *word == flag)? + 1];
        Some(text.parse().unwrap_or_else(|_| panic!("bad {flag} {text}")))
    }
}

/// Checks `compress(arguments, plain)` against every row for `codec`, and that `decompress` of the
/// result gives the input back. Returns the count of rows.
pub fn check_known_answers(
    codec: &str,
    compress: impl Fn(&Arguments, &[u8]) -> Vec<u8>,
    decompress: impl Fn(&Arguments, &[u8]) -> Vec<u8>,
) -> usize {
    let table = fs::read_to_string(shared_folder().join("known-answers.tsv")).unwrap();
    let mut rows = 0;
    for row in table.lines() {
        let [words, input, bytes, hash] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("not four columns: {row}");
        };
        let arguments = Arguments(words.split(' ').collect());
        if arguments.0[0] == codec {
            let plain = corpus(input);
            let file = compress(&arguments, &plain);
            assert_eq!(file.len().to_string(), bytes, "size of {words} {input}");
            assert_eq!(sha256(&file), hash, "hash of {words} {input}");
            assert!(
                decompress(&arguments, &file) == plain,
                "round trip of {words} {input}"
            );
            rows += 1;
        }
    }
    assert!(rows > 0, "no known answers for {codec}");
    rows
}

/// Filters `input` through a paper's C program: `srank`, `fpc`, `ahuff` or `lzcomp`.
pub fn c_program(name: &str, arguments: &[&str], input: &[u8]) -> Vec<u8> {
    let mut stdin: File = tempfile::tempfile().unwrap();
    stdin.write_all(input).unwrap();
    stdin.rewind().unwrap();
    let mut command = Command::new(c_programs().join(name));
    let output = command.args(arguments).stdin(stdin).output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.success(),
        "{command:?}: {}: {errors}",
        output.status
    );
    output.stdout
}

/// Builds the programs once for all the test programs.
fn c_programs() -> &'static Path {
    static FOLDER: OnceLock<PathBuf> = OnceLock::new();
    FOLDER.get_or_init(|| {
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
        let folder = scratch.join("c-programs");
        if !folder.exists() {
            fs::create_dir_all(scratch).unwrap();
            let staging = tempfile::tempdir_in(scratch).unwrap();
            let script = shared_folder().join("reference/build.sh");
            let status = Command::new("sh").arg(script).arg(staging.path()).status();
            assert!(status.unwrap().success(), "the C programs did not build");
            // Another test program may have won the race, and its build is as good.
            assert!(fs::rename(staging.path(), &folder).is_ok() || folder.exists());
        }
        folder
    })
}
