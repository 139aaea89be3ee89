//! Hands a kernel's description to elaboration, through `Logic::hdl`, whose result cannot hold one.

use crate::description::{Description, Refusal};
use crate::kernel::Kernel;
use crate::parts::Holder;
use crate::stock_verilog;
use rust_hdl::prelude::{Block, Verilog};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static IS_ASKED: Cell<bool> = const { Cell::new(false) };
    static ANSWER: Cell<Option<Description>> = const { Cell::new(None) };
}

/// What a block says of its own logic.
pub enum Code {
    Stock(Verilog),
    Kernel(Box<Description>),
}

pub fn code_of(block: &dyn Block) -> Code {
    IS_ASKED.set(true);
    let verilog = block.hdl();
    IS_ASKED.set(false);
    match ANSWER.take() {
        Some(description) => Code::Kernel(Box::new(description)),
        None => Code::Stock(verilog),
    }
}

/// The body of `hdl`. For any caller but [`code_of`], it gives Verilog for rust-hdl's own generator.
pub fn describe<B: Holder>(block: &B, statements: &dyn Fn(&Kernel)) -> Verilog {
    let build = |kernel: &Kernel| {
        kernel.begin(B::HEADER, block.controls().reset);
        block.describe_leading(kernel);
        statements(kernel);
        block.describe_reset(kernel);
    };
    answer(block, &build)
}

fn answer(block: &dyn Block, build: &dyn Fn(&Kernel)) -> Verilog {
    let is_asked = IS_ASKED.replace(false);
    let mut description = run(build);
    if description.refusal.is_none() && run(build) != description {
        description.refusal = Some(Refusal {
            place: description.header.place,
            problem: "a value that depends on no signal changes from one run of this block's \
                      kernel to the next; keep state in registers"
                .to_owned(),
        });
    }
    if !is_asked {
        return Verilog::Custom(stock_verilog::body(block, &description));
    }
    ANSWER.set(Some(description));
    Verilog::Empty
}

fn run(build: &dyn Fn(&Kernel)) -> Description {
    let kernel = Kernel::default();
    if let Err(panic) = catch_unwind(AssertUnwindSafe(|| build(&kernel))) {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        kernel.refuse(format!(
            "Rust panics here: {}",
            text.unwrap_or("no message")
        ));
    }
    kernel.finish()
}
