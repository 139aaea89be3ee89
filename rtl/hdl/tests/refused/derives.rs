//! Types whose hardware would not be what their Rust says.

use gatepress_hdl::prelude::*;

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Numbered {
    Idle = 3, //~ numbered by its place
}

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Carrying {
    Byte(u8), //~ a state has no fields
}

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Hiding {
    _hidden: Bit, //~ every field of a value has bits
}

#[derive(LogicBlock)]
struct Unnamed(Signal<In, Bit>); //~ a struct with named fields

#[derive(LogicBlock)]
struct WithoutReset {
    #[reset] //~ needs a field `rst
    count: DFF<Bit>,
}

#[derive(LogicInterface)] //~ duplicate definitions with name `join`
struct Bundle {
    valid: Signal<Out, Bit>,
}

impl Bundle {
    fn join(&mut self, _other: &mut Self) {}
}
