//! Benches that need Verilator or Icarus. Keep their cores small and their frames short.

use super::inputs::paused;
use super::into_core::IntoCore;
use super::stream::Bench;
use crate::Core;
use gatepress_engine::stream::{self, Sink};
use gatepress_engine::{Engine, EngineKind, Error, Icarus, Pins, PowerUp, Setup, Sources};
use std::cell::RefCell;
use std::fs;
use std::ops::ControlFlow;
use std::rc::Rc;

/// Checks that each of `others` equals `jit` on every port in every cycle of these frames, which are
/// sent as they are.
#[track_caller]
pub fn engines_agree(core: impl IntoCore, others: &[EngineKind], frames: &[impl AsRef<[u8]>]) {
    let core = core.into_core();
    let record = |kind| {
        let Bench { core, engine } = Bench::on(&core, kind, PowerUp::Zero);
        let pins = engine.pins().clone();
        let history = Rc::default();
        let engine = Box::new(Recorder(engine, Rc::clone(&history)));
        let result = Bench { core, engine }.try_run(frames, &paused(5));
        (pins, history.take(), result)
    };
    let (pins, expected, result) = record(EngineKind::Jit);
    result.unwrap_or_else(|failure| panic!("{failure}"));
    for &kind in others {
        let (other_pins, history, result) = record(kind);
        assert_eq!(other_pins, pins);
        let cycles = expected
            .chunks(pins.words())
            .zip(history.chunks(pins.words()));
        for (cycle, (expected, got)) in cycles.enumerate().filter(|(_, (a, b))| a != b) {
            for pin in pins.iter() {
                let (expected, got) = (&expected[pin.words.clone()], &got[pin.words.clone()]);
                assert!(
                    expected == got,
                    "{core}: in cycle {cycle}, {} is {expected:x?} on jit but {got:x?} on {kind}",
                    pin.name
                );
            }
        }
        result.unwrap_or_else(|failure| panic!("on {kind}: {failure}"));
        assert_eq!(history.len(), expected.len());
    }
}

struct Recorder(Box<dyn Engine>, Rc<RefCell<Vec<u64>>>);

impl Engine for Recorder {
    fn pins(&self) -> &Pins {
        self.0.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.0.cycle(values)?;
        self.1.borrow_mut().extend_from_slice(values);
        Ok(())
    }

    fn unknown_bits(&self) -> Option<&[u64]> {
        self.0.unknown_bits()
    }
}

/// Wires the encoder's shipped Verilog straight to the decoder's, and checks under Icarus that the
/// files come back, with no X on a valid beat.
#[track_caller]
pub fn wired_round_trip(
    encoder: impl IntoCore,
    decoder: impl IntoCore,
    plain: &[impl AsRef<[u8]>],
) {
    let (encoder, decoder) = (encoder.into_core(), decoder.into_core());
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("encoder.v", encoder.verilog().unwrap()),
        ("decoder.v", decoder.verilog().unwrap()),
        ("chain.v", chain(&encoder, &decoder)),
    ]
    .map(|(name, text)| {
        let path = folder.path().join(name);
        fs::write(&path, text).unwrap();
        path
    });
    let plain_bytes = encoder.beat_bytes().0;
    let pins = stream::pins(plain_bytes, plain_bytes);
    let setup = Setup {
        power_up: PowerUp::Unknown,
        ..Setup::default()
    };
    let mut engine =
        Icarus::from_sources(&Sources::new(files.into(), "chain"), &pins, &setup).unwrap();

    let plain = Vec::from_iter(plain.iter().map(AsRef::as_ref));
    let longest = plain.iter().map(|file| file.len() as u64).max().unwrap();
    let traffic = paused(9).patience(encoder.patience(longest) + decoder.patience(longest));
    let mut returned = Returned {
        sent: &plain,
        open: Vec::new(),
    };
    let run = stream::drive(&mut engine, &plain, &mut returned, &traffic).unwrap();
    assert_eq!(run.fault, None, "{encoder} into {decoder}");
    assert_eq!(run.frames.len(), plain.len());
}

fn chain(encoder: &Core, decoder: &Core) -> String {
    let (plain, packed) = encoder.beat_bytes();
    let connect = |port: &str, wire: &str| {
        let signals = ["tdata", "tkeep", "tlast", "tvalid", "tready"];
        signals
            .map(|signal| format!(".{port}_{signal}({wire}_{signal})"))
            .join(", ")
    };
    format!(
        "module chain(input clk, input rst,
           input [8*{plain}-1:0] s_axis_tdata, input [{plain}-1:0] s_axis_tkeep, input s_axis_tlast,
           input s_axis_tvalid, output s_axis_tready,
           output [8*{plain}-1:0] m_axis_tdata, output [{plain}-1:0] m_axis_tkeep, output m_axis_tlast,
           output m_axis_tuser, output m_axis_tvalid, input m_axis_tready);
           wire [8*{packed}-1:0] link_tdata;
           wire [{packed}-1:0] link_tkeep;
           wire link_tlast, link_tvalid, link_tready;
           {} encoder(.clk(clk), .rst(rst), {}, {}, .m_axis_tuser());
           {} decoder(.clk(clk), .rst(rst), {}, {}, .m_axis_tuser(m_axis_tuser));
         endmodule\n",
        encoder.module(),
        connect("s_axis", "s_axis"),
        connect("m_axis", "link"),
        decoder.module(),
        connect("s_axis", "link"),
        connect("m_axis", "m_axis"),
    )
}

struct Returned<'a> {
    sent: &'a [&'a [u8]],
    open: Vec<u8>,
}

impl Sink for Returned<'_> {
    fn beats(&mut self, frame: usize, bytes: &[u8], _: &[u64]) -> ControlFlow<()> {
        self.open.extend(bytes);
        assert!(
            self.sent[frame].starts_with(&self.open),
            "frame {frame} came back changed"
        );
        ControlFlow::Continue(())
    }

    fn end(&mut self, frame: usize, _: u64, bad: bool) -> ControlFlow<()> {
        assert!(!bad, "frame {frame} came back bad");
        assert_eq!(std::mem::take(&mut self.open), self.sent[frame]);
        ControlFlow::Continue(())
    }

    fn restart(&mut self, _: usize) -> ControlFlow<()> {
        unreachable!("no reset was asked for")
    }
}
