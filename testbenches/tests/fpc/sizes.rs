//! The limits on a core's sizes.

use crate::inputs::random_file;
use crate::support::{core, paused};
use gatepress_engine::stream::{self, Sink};
use gatepress_engine::{Jit, Setup};
use gatepress_golden::fpc;
use gatepress_netlist::Netlist;
use gatepress_rtl::fpc::{FpcDecoder, SizeError, Sizes};
use std::ops::ControlFlow;

#[test]
fn a_table_past_2_to_the_25_is_refused_by_name() {
    for name in ["fpc-enc", "fpc-dec"] {
        let error = core(&format!("{name} --table-log2 26")).netlist().err();
        assert_eq!(
            error.unwrap().to_string(),
            "--table-log2 is 26, but must be from 0 to 25 for a core"
        );
    }
}

#[test]
fn a_block_is_an_even_count_up_to_32768() {
    for block in [0, 1, 3, 32767, 32770] {
        assert_eq!(Sizes::new(10, block), Err(SizeError::Block(block)));
    }
    assert_eq!(Sizes::MAX_BLOCK, fpc::MAX_BLOCK);
}

/// The catalogue's decoder takes any block; only the library builds a smaller one.
#[test]
fn a_decoder_built_for_smaller_blocks_refuses_larger_ones() {
    for most in [2, 32, 34, 100] {
        let decoder = FpcDecoder::new(Sizes::new(2, most).unwrap());
        let netlist = Netlist::elaborate("decoder", &decoder).unwrap();
        let mut engine = Jit::new(&netlist, &Setup::default()).unwrap();
        let counts = [most, most + 1, most + 2, most - 1];
        let files = counts.map(|count| random_file(2, 1, &[2, count as usize]));
        let files = Vec::from_iter(files.iter().map(Vec::as_slice));
        let mut decoded = Decoded::default();
        let run = stream::drive(&mut engine, &files, &mut decoded, &paused(1)).unwrap();
        assert_eq!(run.fault, None);

        let limits = fpc::Options::new(2, most).unwrap();
        let expected = Vec::from_iter(files.iter().map(|&file| {
            let mut plain = Vec::new();
            let result = fpc::decompress_within(&limits, file, &mut plain);
            result.ok().map(|()| plain)
        }));
        assert_eq!(expected.iter().flatten().count(), 2);
        assert_eq!(decoded.frames, expected, "at most {most}");
    }
}

#[derive(Default)]
struct Decoded {
    open: Vec<u8>,
    /// `None` for a bad frame.
    frames: Vec<Option<Vec<u8>>>,
}

impl Sink for Decoded {
    fn beats(&mut self, _: usize, bytes: &[u8], _: &[u64]) -> ControlFlow<()> {
        self.open.extend(bytes);
        ControlFlow::Continue(())
    }

    fn end(&mut self, _: usize, _: u64, bad: bool) -> ControlFlow<()> {
        let bytes = std::mem::take(&mut self.open);
        self.frames.push((!bad).then_some(bytes));
        ControlFlow::Continue(())
    }

    fn restart(&mut self, _: usize) -> ControlFlow<()> {
        unreachable!("no reset was asked for")
    }
}
