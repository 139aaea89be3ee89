//! The built-in vectors: the codec's own corner cases, and those of any stream.

use crate::{Core, Direction, Input};

pub(super) fn of(core: &Core) -> Vec<Input> {
    let samples = core.samples();
    let mut inputs = Vec::from_iter(samples.iter().map(|one| Input::bytes(one.name, &one.bytes)));
    let Some(ordinary) = samples.last().map(|sample| &sample.bytes[..]) else {
        return inputs;
    };
    let extras = match core.kind().direction() {
        Direction::Encode => last_beats(core, ordinary),
        Direction::Decode => vec![
            Input::bytes("no-bytes", []),
            Input::bytes("trailing-byte", [ordinary, &[0x5a]].concat()),
        ],
    };
    // The ordinary frame stays last, to show that the corners did no harm.
    let before_last = inputs.len() - 1;
    inputs.splice(before_last..before_last, extras);
    inputs
}

/// Starts of `plain` whose output just fills its last beat, and just spills into another.
fn last_beats(core: &Core, plain: &[u8]) -> Vec<Input> {
    let (_, beat_bytes) = core.beat_bytes();
    let with_remainder = |(name, remainder)| {
        let mut starts = (1..plain.len()).map(|length| &plain[..length]);
        let found = starts.find(|start| {
            let mut output = Vec::new();
            core.golden(&mut &start[..], &mut output).is_ok()
                && output.len() % beat_bytes == remainder
        });
        Some(Input::bytes(name, found?))
    };
    let wanted = [("fills-its-last-beat", 0), ("one-byte-in-its-last-beat", 1)];
    let wanted = wanted.into_iter().filter(|_| beat_bytes > 1);
    wanted.filter_map(with_remainder).collect()
}
