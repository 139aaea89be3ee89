//! Checks a design against a table of cycles.

use gatepress_engine::{Bindings, Engine, Icarus, Jit, Model, Role, Setup};
use gatepress_hdl::Inputs;
use gatepress_netlist::Netlist;
use rust_hdl::prelude::Block;

/// One cycle: the inputs, then the outputs expected, each in the order of the design's fields.
pub type Row<'a> = (&'a [u64], &'a [u64]);

#[track_caller]
pub fn check<B: Block + Inputs>(design: B, rows: &[Row]) {
    check_bound(design, Bindings::derived(), rows);
}

#[track_caller]
pub fn check_bound<B: Block>(design: B, bindings: Bindings<B>, rows: &[Row]) {
    let (netlist, setup) = (
        Netlist::elaborate("top", &design).unwrap(),
        Setup::default(),
    );
    let engines: [(&str, &mut dyn Engine); 3] = [
        (
            "model",
            &mut Model::new(design, bindings, &netlist, &setup).unwrap(),
        ),
        ("jit", &mut Jit::new(&netlist, &setup).unwrap()),
        ("icarus", &mut Icarus::new(&netlist, &setup).unwrap()),
    ];
    for (name, engine) in engines {
        let pins = engine.pins().clone();
        let words = |role| {
            pins.iter()
                .filter(move |pin| pin.role == role)
                .map(|pin| pin.words.start)
        };
        let mut values = vec![0; pins.words()];
        for (cycle, (inputs, expected)) in rows.iter().enumerate() {
            assert_eq!(words(Role::Input).count(), inputs.len());
            words(Role::Input)
                .zip(*inputs)
                .for_each(|(word, &value)| values[word] = value);
            engine.cycle(&mut values).unwrap();
            let outputs = Vec::from_iter(words(Role::Output).map(|word| values[word]));
            assert_eq!(outputs, *expected, "{name}, cycle {cycle}");
        }
    }
}

/// The text of the error for which `design` has no netlist.
pub fn refusal(design: impl Block) -> String {
    Netlist::elaborate("top", &design).unwrap_err().to_string()
}

/// Declares a block with these fields and this kernel, on whichever macros are in scope. For rust-hdl's
/// own, which finds `self` only so, the caller writes the attribute.
macro_rules! design {
    ($name:ident $fields:tt fn $($update:tt)*) => {
        design! { $name $fields #[hdl_gen] fn $($update)* }
    };
    ($name:ident $fields:tt $($update:tt)*) => {
        #[derive(LogicBlock, Default)]
        struct $name $fields

        impl Logic for $name {
            $($update)*
        }
    };
}
pub(crate) use design;
