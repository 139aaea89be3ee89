//! Takes a design of your own through a check of its translation, Verilog, simulation and a waveform.
//!
//! `cargo run --release --example own_design -- DIR`

use gatepress_engine::{Dut, Stimulus, compare};
use gatepress_hdl::prelude::*;
use gatepress_netlist::{Netlist, VerilogOptions};
use gatepress_wave::{Format, Variable, Writer};
use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

const POLYNOMIAL: u64 = 0xedb8_8320;

/// The CRC-32 of Ethernet and zip, at one byte a cycle.
#[derive(LogicBlock, Default)]
struct Crc32 {
    pub clk: Signal<In, Clock>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    pub crc: Signal<Out, Bits<32>>,
    /// The complement of the remainder, so that it starts as zero.
    so_far: DFF<Bits<32>>,
}

impl Logic for Crc32 {
    #[hdl_gen]
    fn update(&mut self) {
        let mut remainder = !self.so_far.q.val() ^ bit_cast::<32, 8>(self.data.val());
        for _ in 0..8 {
            let shifted = remainder >> 1;
            remainder = if remainder.get_bit(0) {
                shifted ^ POLYNOMIAL
            } else {
                shifted
            };
        }
        if self.valid.val() {
            self.so_far.d.next = !remainder;
        }
        self.crc.next = self.so_far.q.val();
    }
}

/// Writes `crc32.v` and `crc32.vcd` into `folder`, and gives the CRC of `message`.
fn run(message: &[u8], folder: &Path) -> Result<u64, Box<dyn Error>> {
    compare(Crc32::default(), &Stimulus::default())?;
    let netlist = Netlist::elaborate("crc32", &Crc32::default())?;
    fs::create_dir_all(folder)?;
    let verilog = netlist.verilog(&VerilogOptions::default());
    fs::write(folder.join("crc32.v"), verilog)?;

    let shown = [("data", 8), ("so_far", 32)];
    let variables = shown.map(|(name, width)| Variable::new(&["crc32"], name, width));
    let file = File::create(folder.join("crc32.vcd"))?;
    let mut wave = Writer::new(file, Format::Vcd, &variables)?;

    let mut dut = Dut::new(&netlist)?;
    for (time, &byte) in (0..).step_by(10).zip(message) {
        dut.set("valid", 1)?.set("data", byte.into())?;
        wave.step(time)?;
        for (variable, (name, _)) in shown.iter().enumerate() {
            wave.set(variable, dut.get_words(name)?, None)?;
        }
        dut.step()?;
    }
    wave.finish()?;
    Ok(dut.get("crc")?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let folder = std::env::args_os()
        .nth(1)
        .map(PathBuf::from)
        .ok_or("name a folder to write to")?;
    println!("CRC-32 of 123456789: {:08x}", run(b"123456789", &folder)?);
    Ok(())
}

#[test]
fn the_example_gives_the_standard_check_value_and_both_files() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(run(b"123456789", folder.path()).unwrap(), 0xcbf4_3926);
    let verilog = fs::read_to_string(folder.path().join("crc32.v")).unwrap();
    assert!(verilog.contains("if (valid) so_far <= ~"), "{verilog}");
    let dump = gatepress_wave::Dump::open(folder.path().join("crc32.vcd")).unwrap();
    assert!(dump.find("crc32.so_far").is_ok());
}
