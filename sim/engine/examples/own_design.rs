//! Takes a design of your own through fast simulation, Verilog and a waveform.
//!
//! `cargo run --release --example own_design -- DIR`

use gatepress_engine::{Engine, Jit, Setup};
use gatepress_netlist::{Netlist, VerilogOptions};
use gatepress_wave::{Format, Variable, Writer};
use rust_hdl::prelude::*;
use std::error::Error;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

/// The CRC-32 of Ethernet and zip, at one byte a cycle.
#[derive(LogicBlock, Default)]
struct Crc32 {
    pub clk: Signal<In, Clock>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    pub crc: Signal<Out, Bits<32>>,
    remainder: Signal<Local, Bits<32>>,
    so_far: DFF<Bits<32>>,
}

impl Logic for Crc32 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, so_far);
        self.remainder.next = !self.so_far.q.val() ^ bit_cast::<32, 8>(self.data.val());
        for _bit in 0..8 {
            if self.remainder.val().get_bit(0) {
                self.remainder.next = (self.remainder.val() >> 1) ^ 0xedb8_8320_u64;
            } else {
                self.remainder.next = self.remainder.val() >> 1;
            }
        }
        if self.valid.val() {
            self.so_far.d.next = !self.remainder.val();
        }
        self.crc.next = self.so_far.q.val();
    }
}

/// Writes `crc32.v` and `crc32.vcd` into `folder`, and gives the CRC of `message`.
fn run(message: &[u8], folder: &Path) -> Result<u64, Box<dyn Error>> {
    let netlist = Netlist::elaborate("crc32", &Crc32::default())?;
    fs::create_dir_all(folder)?;
    fs::write(
        folder.join("crc32.v"),
        netlist.verilog(&VerilogOptions::default()),
    )?;

    let setup = Setup {
        watch: vec!["remainder".to_owned()],
        ..Setup::default()
    };
    let mut engine = Jit::new(&netlist, &setup)?;
    let pins = engine.pins().clone();
    let word = |name| {
        pins.port(name)
            .map(|pin| pin.words.start)
            .ok_or("no such port")
    };
    let (data, valid, crc) = (word("data")?, word("valid")?, word("crc")?);

    let variables: Vec<_> = pins
        .iter()
        .map(|pin| Variable::new(&["crc32"], &pin.name, pin.width))
        .collect();
    let mut wave = Writer::new(
        File::create(folder.join("crc32.vcd"))?,
        Format::Vcd,
        &variables,
    )?;

    // One more cycle after the last byte shows the result.
    let mut values = vec![0; pins.words()];
    for cycle in 0..=message.len() {
        values[data] = message.get(cycle).map_or(0, |&byte| byte.into());
        values[valid] = u64::from(cycle < message.len());
        engine.cycle(&mut values)?;

        wave.step(10 * cycle as u64)?;
        for (variable, pin) in pins.iter().enumerate() {
            wave.set(variable, &values[pin.words.clone()], None)?;
        }
    }
    wave.finish()?;
    Ok(values[crc])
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
    assert!(
        verilog.contains("if (valid) so_far <= ~remainder;"),
        "{verilog}"
    );
    let dump = gatepress_wave::Dump::open(folder.path().join("crc32.vcd")).unwrap();
    assert!(dump.find("crc32.remainder").is_ok());
}
