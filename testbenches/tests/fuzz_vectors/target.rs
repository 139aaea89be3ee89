//! What must hold for any bytes in a folder of vectors. The seeded test beside this file and the
//! coverage-guided fuzzer in `fuzz/` share it.

use gatepress_testbenches::{CoreKind, DEFAULT_MAX_OUTPUT, Input, Vectors};
use std::fs;
use std::path::Path;

/// An input is these files, with a zero byte between them.
const FILES: [&str; 3] = ["stimulus.hex", "expected.hex", "manifest.json"];

/// Panics if the reader mishandles the files; otherwise tells whether it accepted them.
pub fn check(folder: &Path, data: &[u8]) -> bool {
    let mut parts = data.splitn(FILES.len(), |&byte| byte == 0);
    for name in FILES {
        fs::write(folder.join(name), parts.next().unwrap_or_default()).unwrap();
    }
    let (accepted, messages) = match Vectors::open(folder) {
        Ok(vectors) => (true, vectors.edits().to_vec()),
        Err(error) => (false, vec![error.to_string()]),
    };
    for message in messages {
        // Whatever the files held must not break the line or steer the terminal.
        assert!(
            !message.contains(char::is_control),
            "an untidy message: {message:?}"
        );
    }
    accepted
}

/// A good folder for a few cores, with a good and a bad frame.
pub fn seeds() -> Vec<Vec<u8>> {
    let seed = |name| {
        let core = CoreKind::find(name).unwrap().smallest();
        let good = Input::bytes("good", core.frame_for(&[1; 8]).unwrap());
        let vectors = Vectors::new(
            &core,
            &[good, Input::bytes("bad", [9; 3])],
            DEFAULT_MAX_OUTPUT,
        );
        let files = vectors.unwrap().files().unwrap();
        let contents = |name| {
            files
                .iter()
                .find(|file| file.name() == name)
                .unwrap()
                .start(u64::MAX)
                .unwrap()
        };
        FILES.map(contents).join(&0)
    };
    Vec::from(["srank-dec", "fpc-enc", "arith-dec"].map(seed))
}
