#![doc = include_str!("../README.md")]

mod assertions;
mod casts;
mod description;
mod docs;
mod flow;
mod graph;
mod handover;
mod inputs;
mod kernel;
mod literal;
mod parts;
mod shape;
mod source;
mod stock_verilog;
mod value;

pub use inputs::{FromWords, Inputs};

/// rust-hdl's prelude, with this crate's macros in place of its own.
pub mod prelude {
    pub use crate::casts::signed_bit_cast;
    pub use gatepress_hdl_macros::{
        LogicBlock, LogicInterface, LogicState, LogicStruct, hdl_gen, with_defaults,
    };
    pub use rust_hdl::prelude::*;
}

/// What the macros' output and the other gatepress crates use. It is no stable interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::assertions::{assertion_fails, checks_assertions, failed_assertion};
    pub use crate::description::{
        Assertion, Branch, BranchKind, Comment, Description, Effect, Header, Refusal, address_of,
    };
    pub use crate::docs::{document_fields, document_next, field_doc, take_doc};
    pub use crate::flow::{Assignment, Choice, Flow, Target, Test};
    pub use crate::handover::{Code, code_of, describe};
    pub use crate::inputs::{Input, NoPort, Port, PortField, field_from_words};
    pub use crate::kernel::{
        ByTheTraitInto, InherentMethods, Kernel, Operator, Slot, Step, Variable, Wire, any_value,
        same_function, same_type, slot,
    };
    pub use crate::literal::{literal_of_fields, literal_parts, value_of, wrap};
    pub use crate::parts::{Controls, Holder, NoPart, OptionalBlock, Part, PartField, collection};
    pub use crate::source::{Place, SourceFile};
    pub use crate::value::{Converts, State};
    pub use gatepress_hdl_macros::fill_defaults;

    /// With these in scope, a kernel's call of another macro by one of their names is ambiguous.
    pub mod known_macros {
        pub use rust_hdl::prelude::{clock, dff_setup};
        pub use std::{
            assert, assert_eq, assert_ne, cfg, debug_assert, debug_assert_eq, debug_assert_ne,
            eprintln, matches, println, unreachable,
        };
    }

    pub mod graph {
        pub use crate::graph::*;
    }
}
