//! The macros of `gatepress-hdl`. Use them through its prelude.

mod defaults;
mod derive;
mod kernel;
mod source;

use proc_macro::TokenStream;
use syn::Error;

fn expand<T: syn::parse::Parse>(
    input: TokenStream,
    expansion: fn(T) -> syn::Result<proc_macro2::TokenStream>,
) -> TokenStream {
    let output = syn::parse(input).and_then(expansion);
    output.unwrap_or_else(Error::into_compile_error).into()
}

/// Makes hardware of a block's `update`, or of a function or a value's method that kernels call.
#[proc_macro_attribute]
pub fn hdl_gen(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let expansion = syn::parse::<syn::parse::Nothing>(arguments)
        .and_then(|_| syn::parse(item.clone()))
        .and_then(kernel::expand);
    // The item stays, so that a refusal is the only error.
    expansion.map_or_else(
        |error| TokenStream::from_iter([error.into_compile_error().into(), item]),
        TokenStream::from,
    )
}

/// A struct of signals, registers and other blocks. Fields whose names start with `_` are no hardware.
///
/// `#[reset]`, `#[reset(value)]` or `#[reset(field = value)]` on a `DFF` gives what `rst` sets it to.
#[proc_macro_derive(LogicBlock, attributes(reset))]
pub fn logic_block(input: TokenStream) -> TokenStream {
    expand(input, derive::block)
}

/// A bundle of signals. `#[join = "Other"]` names the bundle that faces it.
#[proc_macro_derive(LogicInterface, attributes(join))]
pub fn logic_interface(input: TokenStream) -> TokenStream {
    expand(input, derive::interface)
}

/// An enum as a value. Its variants are numbered from zero, and the first is its default.
#[proc_macro_derive(LogicState)]
pub fn logic_state(input: TokenStream) -> TokenStream {
    expand(input, derive::state)
}

/// A struct as a value. Its first field has the lowest bits.
#[proc_macro_derive(LogicStruct)]
pub fn logic_struct(input: TokenStream) -> TokenStream {
    expand(input, derive::structure)
}

/// A block's struct literal, with the fields that it leaves out at their defaults.
#[proc_macro]
pub fn with_defaults(input: TokenStream) -> TokenStream {
    expand(input, defaults::ask_for_fields)
}

#[doc(hidden)]
#[proc_macro]
pub fn fill_defaults(input: TokenStream) -> TokenStream {
    expand(input, defaults::fill)
}
