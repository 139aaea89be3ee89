//! The testbench, its script and its README, filled in for one set of vectors.

use super::{Vector, Vectors, beats, rules};
use crate::Input;

const TEMPLATES: [(&str, &str); 3] = [
    ("tb.v", include_str!("folder/tb.v")),
    ("run.sh", include_str!("folder/run.sh")),
    ("README.txt", include_str!("folder/README.txt")),
];

pub(super) fn files(vectors: &Vectors) -> impl Iterator<Item = Input> {
    let core = &vectors.core;
    let (input_bytes, output_bytes) = core.beat_bytes();
    let words = |side: fn(&Vector) -> &Input, beat_bytes| {
        let counts = vectors
            .frames
            .iter()
            .map(|frame| beats::count(side(frame), beat_bytes));
        counts.sum::<u64>().to_string()
    };
    let values = [
        ("@CORE@", core.to_string()),
        ("@MODULE@", core.module()),
        ("@FRAMES@", vectors.frames.len().to_string()),
        ("@INPUT_BYTES@", input_bytes.to_string()),
        ("@OUTPUT_BYTES@", output_bytes.to_string()),
        ("@PACKS_INPUT@", u8::from(core.packs_input()).to_string()),
        ("@STIMULUS_WORDS@", words(|frame| &frame.input, input_bytes)),
        (
            "@EXPECTED_WORDS@",
            words(|frame| &frame.output, output_bytes),
        ),
        ("@SEED@", vectors.seed.to_string()),
        ("@STALL@", vectors.stall_percent.to_string()),
        ("@PATIENCE@", vectors.patience.to_string()),
        ("@STREAM_RULES@", rules::verilog()),
        ("@HANG@", rules::hang()),
        ("@BAD_FRAME_BYTES@", vectors.bad_frame_bytes.to_string()),
    ];
    TEMPLATES.into_iter().map(move |(name, template)| {
        let fill = |text: String, (key, value): &(&str, String)| text.replace(key, value);
        Input::bytes(name, values.iter().fold(template.to_owned(), fill))
    })
}
