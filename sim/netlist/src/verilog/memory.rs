//! Prints a memory's declaration, its contents and its write port.

use super::expression::{Printer, declare};
use crate::netlist::Memory;
use num_bigint::BigUint;

/// Yosys takes minutes to unroll the loop that clears a larger RAM, so only simulators see it. Block
/// RAMs start as zeros anyway.
const MOST_WORDS_ZEROED: usize = 1024;

pub(super) fn declaration(memory: &Memory) -> String {
    let attribute = match memory.collision_undefined {
        true => "(* no_rw_check *) ",
        false => "",
    };
    let words = declare("reg", memory.width, &memory.name);
    let last = (1usize << memory.depth_log2) - 1;
    format!("{attribute}{words} [0:{last}]")
}

/// The `initial` block, if there is one. A RAM with no listed contents has it only if `zeroed`.
pub(super) fn contents(printer: &mut Printer, memory: &Memory, zeroed: bool) -> String {
    let (name, words) = (&memory.name, 1usize << memory.depth_log2);
    let is_blank_ram = memory.write.is_some() && memory.contents.is_empty();
    if is_blank_ram && !zeroed {
        return String::new();
    }
    let (mut text, mut initial) = (String::new(), String::new());
    if memory.contents.len() < words {
        let index = (printer.names).claim(&format!("{}_index", name.trim_end_matches('_')));
        let zero = printer.constant(&BigUint::ZERO, memory.width, &[]);
        text += &format!("  integer {index};\n");
        initial += &format!(
            "    for ({index} = 0; {index} < {words}; {index} = {index} + 1) {name}[{index}] = {zero};\n"
        );
    }
    for (address, word) in &memory.contents {
        let word = printer.constant(word, memory.width, &[]);
        initial += &format!("    {name}[{address}] = {word};\n");
    }
    text += &format!("  initial begin\n{initial}  end\n");
    match is_blank_ram && words > MOST_WORDS_ZEROED {
        true => format!("`ifndef SYNTHESIS\n{text}`endif\n"),
        false => text,
    }
}

pub(super) fn write_port(printer: &mut Printer, memory: &Memory) -> String {
    let Some(port) = memory.write else {
        return String::new();
    };
    let name = &memory.name;
    printer.target = name.clone();
    let (clock, enable) = (printer.name(port.clock), printer.value(port.enable, &[]));
    let (address, data) = (printer.address(port.address), printer.value(port.data, &[]));
    format!("  always @(posedge {clock})\n    if ({enable}) {name}[{address}] <= {data};\n")
}
