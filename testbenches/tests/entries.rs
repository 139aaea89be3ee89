//! A user's entry in the catalogue. `examples/rle` has one in gatepress-hdl; this one is stock rust-hdl.

use gatepress_engine::EngineKind;
use gatepress_golden::Error;
use gatepress_rtl::stream::{AxisIn, AxisOut};
use gatepress_testbenches::bench::{Bench, engines_agree, prose};
use gatepress_testbenches::sweep::Sweep;
use gatepress_testbenches::{Codec, Core, Entry, Input, OptionSpec, Options, design};
use rust_hdl::prelude::*;
use std::io::{Read, Write};
use std::panic::catch_unwind;

/// Inverts each byte, in two cycles.
#[derive(LogicBlock, Default)]
struct Inverter {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    data: DFF<Bits<8>>,
    keep: DFF<Bits<1>>,
    last: DFF<Bit>,
    is_full: DFF<Bit>,
}

impl Logic for Inverter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, data, keep, last, is_full);
        self.s_axis.tready.next = !self.is_full.q.val();
        self.m_axis.tdata.next = self.data.q.val();
        self.m_axis.tkeep.next = self.keep.q.val();
        self.m_axis.tlast.next = self.last.q.val();
        self.m_axis.tuser.next = false;
        self.m_axis.tvalid.next = self.is_full.q.val();
        if self.is_full.q.val() {
            self.is_full.d.next = !self.m_axis.tready.val();
        } else {
            self.data.d.next = !self.s_axis.tdata.val();
            self.keep.d.next = self.s_axis.tkeep.val();
            self.last.d.next = self.s_axis.tlast.val();
            self.is_full.d.next = self.s_axis.tvalid.val()
                & (self.s_axis.tkeep.val().any() | self.s_axis.tlast.val());
        }
        if self.rst.val() {
            self.is_full.d.next = false;
        }
    }
}

fn invert(_: &Options, input: &mut dyn Read, output: &mut dyn Write) -> Result<(), Error> {
    let mut bytes = Vec::new();
    input.read_to_end(&mut bytes).map_err(Error::Read)?;
    bytes.iter_mut().for_each(|byte| *byte = !*byte);
    output.write_all(&bytes).map_err(Error::Write)
}

fn entry(name: &'static str) -> Entry {
    Entry::new(name, "inverted bytes", invert, invert).encoder(|_| Ok(design!(Inverter::default())))
}

fn encoder(entry: Entry) -> Core {
    format!("{}-enc", Codec::register(entry)).parse().unwrap()
}

#[test]
fn a_stock_core_runs_on_the_benches() {
    let core = encoder(entry("invert"));
    Bench::new(&core).soak(&prose(1, 100), 100);
    engines_agree(&core, &[EngineKind::Model], &[prose(2, 20)]);
}

#[test]
fn the_verilog_bears_only_the_entrys_own_vendor_and_licence() {
    let bare = encoder(entry("bare-name")).verilog().unwrap();
    assert!(bare.contains("module bare_name_enc") && !bare.contains("Licence"));
    let signed = encoder(entry("signed").vendor("acme").licence("CERN-OHL-P-2.0"));
    let verilog = signed.verilog().unwrap();
    assert!(
        verilog.contains("module acme_signed_enc") && verilog.contains("Licence: CERN-OHL-P-2.0.")
    );
    assert!(
        signed
            .fusesoc_file()
            .contains("name: acme:cores:acme_signed_enc:")
    );
}

#[test]
fn a_users_codec_replaces_ours_of_the_same_name() {
    Codec::register(entry("srank"));
    assert_eq!(Codec::find("srank").unwrap().summary(), "inverted bytes");
    assert_eq!(
        Codec::all().filter(|codec| codec.name() == "srank").count(),
        1
    );
    assert!("srank-dec".parse::<Core>().is_err());
}

#[test]
fn a_sweep_gives_no_option_the_rules_of_its_namesake_in_our_codecs() {
    let window = OptionSpec::number("window-log2", "", 2..=4, 3);
    let parse = OptionSpec::choice("parse", "", &["lazy", "greedy"]);
    let core = encoder(entry("swept").option(window).option(parse));
    let inputs = [Input::bytes("prose", prose(1, 100))];
    let results = Sweep::new(core.kind()).run(&inputs).unwrap();
    assert_eq!(results.choices.len(), 3 * 2);
}

#[test]
fn ports_of_the_wrong_width_are_named() {
    let core = encoder(entry("wide").beat_bytes(|_| (1, 2)));
    let error = core.netlist().err().unwrap().to_string();
    assert!(error.contains("no port m_axis_tdata of 16 bits"), "{error}");
}

#[test]
fn a_wrong_declaration_is_named() {
    let depth = |default| OptionSpec::number("depth", "", 1..=8, default);
    for (entry, cause) in [
        (entry("My Codec"), "`My Codec` must start with a letter"),
        (
            entry("x").option(OptionSpec::flag("no_sum", "")),
            "`no_sum` must",
        ),
        (
            entry("x").option(depth(1)).option(depth(2)),
            "--depth twice",
        ),
        (entry("x").option(depth(9)), "--depth is 9"),
        (entry("x").core_maximum("depth", 4), "no such option"),
        (
            entry("x").smallest(Options::default().with("depth", 1)),
            "no option --depth",
        ),
    ] {
        let panic = catch_unwind(|| Codec::register(entry)).unwrap_err();
        let message = panic.downcast::<String>().unwrap();
        assert!(message.contains(cause), "{message}");
    }
    assert!(Codec::find("x").is_err());
}

#[test]
fn a_users_decoder_takes_max_frame() {
    Codec::register(entry("bounded").decoder(|_| Ok(design!(Inverter::default()))));
    let core: Core = "bounded-dec --max-frame 9".parse().unwrap();
    let frames = [9, 10, 0, 30, 9].map(|length| prose(3, length));
    let mut bench = Bench::new(&core);
    bench.check_frames(&frames);
    let report = bench.run(&frames, &Default::default());
    let verdicts = report.frames.iter().map(|frame| frame.figures.unwrap().bad);
    assert_eq!(Vec::from_iter(verdicts), [false, true, false, true, false]);
    engines_agree(&core, &[EngineKind::Model], &frames);
}
