//! The functions and methods that a kernel may call on signals.

use super::translator::{Code, Translator, bare, build, hidden, refuse};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Expr, ExprCall, ExprMethodCall, ExprPath, Ident, PathArguments, Result};

/// The prelude's functions, and the `Kernel`'s method for each.
const FUNCTIONS: [(&str, &str); 7] = [
    ("bits", "resize"),
    ("bit_cast", "resize"),
    ("signed", "resize"),
    ("signed_cast", "resize"),
    ("signed_bit_cast", "resize"),
    ("unsigned_cast", "resize_bits"),
    ("unsigned_bit_cast", "resize_bits"),
];

/// The methods of values, and the `Kernel`'s for each.
const METHODS: [(&str, &str); 19] = [
    ("all", "all"),
    ("any", "any"),
    ("xor", "xor"),
    ("get_bit", "get_bit"),
    ("get_bits", "get_bits"),
    ("replace_bit", "replace_bit"),
    ("sign_bit", "sign_bit"),
    ("inner", "inner"),
    ("index", "index"),
    ("to_u8", "to_integer"),
    ("to_u16", "to_integer"),
    ("to_u32", "to_integer"),
    ("to_u64", "to_integer"),
    ("to_u128", "to_integer"),
    ("to_bits", "to_bits"),
    ("to_signed_bits", "to_signed_bits"),
    ("into", "convert"),
    ("min", "min"),
    ("max", "max"),
];

/// What the hardware of a value's method is called. rustc shows it if the method was not marked.
pub fn hardware_method(method: &Ident) -> Ident {
    format_ident!("{}_marked_hdl_gen", method, span = method.span())
}

impl Translator {
    pub fn call(&mut self, call: &ExprCall) -> Result<Code> {
        let function = match bare(&call.func) {
            Expr::Path(path) if self.named(&call.func).is_none() => path,
            _ => return refuse(&call.func, "a kernel calls a function by its own name"),
        };
        let name = &function
            .path
            .segments
            .last()
            .expect("a path has a name")
            .ident;
        let is_associated = function.path.segments.len() > 1;
        if is_associated && is_bundling(name) && call.args.len() == 2 {
            return self.bundle(name, self.referent(&call.args[0]), &call.args[1]);
        }

        let span = name.span();
        let (typed, live) = self.expressions(&call.args)?;
        let (callee, tagged) = self.tag(function, span);
        let typed = quote!(#tagged(#(#typed),*));
        let (known, method) = match FUNCTIONS.iter().find(|(known, _)| name == known) {
            Some((_, method)) => (
                quote_spanned!(span=> ::gatepress_hdl::prelude::#name),
                *method,
            ),
            None if is_associated && name == "from" => (
                quote_spanned!(span=> ::core::convert::From::from),
                "convert",
            ),
            None => {
                let (slot, typed) = self.tag(typed, span);
                let (hardware, kernel) = (hardware_function(function)?, hidden("kernel", span));
                let live = quote!(#slot.wire(#hardware(#kernel, #callee.type_name(), #(#live),*)));
                return Ok(Code { typed, live });
            }
        };
        let Code { typed, live } = self.operation(method, span, typed, quote!(#(#live),*));
        let live = quote_spanned!(span=> ({ __internal::same_function(#callee, #known); #live }));
        Ok(Code { typed, live })
    }

    pub fn method_call(&mut self, call: &ExprMethodCall) -> Result<Code> {
        let ExprMethodCall {
            method, turbofish, ..
        } = call;
        let span = method.span();
        if self.is_part(&call.receiver) {
            return self.method_of_part(call);
        }
        if method == "set_bits" && call.args.len() == 2 {
            return self.set_bits(call);
        }
        let Code {
            typed: receiver,
            live: value,
        } = self.expression(&call.receiver)?;
        let (typed, live) = self.expressions(&call.args)?;
        let typed = match method == "into" && typed.is_empty() {
            true => traits_into(receiver, method),
            false => quote!(#receiver.#method #turbofish(#(#typed),*)),
        };
        if let Some((_, known)) = METHODS.iter().find(|(known, _)| method == known) {
            return Ok(self.operation(known, span, typed, quote!(#value, #(#live),*)));
        }
        let ((slot, typed), this) = (self.tag(typed, span), self.temporary(span));
        let (hardware, kernel) = (hardware_method(method), hidden("kernel", span));
        let live = quote_spanned! {span=> ({
            let #this = #value;
            #slot.wire(#this.receiver().#hardware #turbofish(#kernel, #this, #(#live),*))
        })};
        Ok(Code { typed, live })
    }

    fn method_of_part(&mut self, call: &ExprMethodCall) -> Result<Code> {
        let (method, part) = (&call.method, self.verbatim(&call.receiver));
        match Vec::from_iter(&call.args)[..] {
            [] if method == "val" => Ok(Code {
                typed: quote!(#part.#method()),
                live: build("read", method.span(), quote!(&#part)),
            }),
            [other] if is_bundling(method) => self.bundle(method, Some(&call.receiver), other),
            _ => refuse(
                call,
                "the only methods of a block, a part or a signal that a kernel can call are `val`, \
                 `join` and `link`; pass values to a function marked `#[hdl_gen]`",
            ),
        }
    }

    fn bundle(&mut self, method: &Ident, first: Option<&Expr>, second: &Expr) -> Result<Code> {
        let Some((first, second)) = first.zip(self.referent(second)) else {
            return refuse(
                method,
                "this takes two of the block's interfaces or signals, as `&mut self.name`",
            );
        };
        self.check_assignable(method)?;
        let [shared, exclusive] = [false, true].map(|mutable| {
            let ends = [first, second].map(|end| self.borrow(end, mutable));
            quote!(#(#ends),*)
        });
        let connect = format_ident!("logic_connect_{method}_fn");
        self.connect(
            quote!(::gatepress_hdl::prelude::logic::#connect(#exclusive);),
            None,
        );
        Ok(Code {
            typed: quote!(()),
            live: build(&method.to_string(), method.span(), shared),
        })
    }

    fn set_bits(&mut self, call: &ExprMethodCall) -> Result<Code> {
        let (span, turbofish) = (call.method.span(), &call.turbofish);
        let mut place = self.place(&call.receiver)?;
        let (typed, live) = self.only_reading(|this| this.expressions(&call.args))?;
        let (low, whole) = (self.temporary(span), place.typed.clone());
        place.steps.push(quote!(__internal::Step::Bits(#low)));
        let (index, store) = (&live[0], self.store(&place, live[1].clone(), span));
        Ok(Code {
            typed: quote_spanned! {span=> ({
                let _: ::gatepress_hdl::prelude::Bits<_> = #whole;
                #whole.set_bits #turbofish(#(#typed),*)
            })},
            live: quote!(({ let #low = #index; #store })),
        })
    }
}

/// `receiver.into()`, which does not compile if that is a method of the type's own.
fn traits_into(receiver: TokenStream, into: &Ident) -> TokenStream {
    let value = hidden("receiver", into.span());
    quote_spanned! {value.span()=> ({
        let #value = #receiver;
        let _: __internal::ByTheTraitInto = #value.#into();
        #value.#into()
    })}
}

fn is_bundling(name: &Ident) -> bool {
    name == "join" || name == "link"
}

/// `hdl_gen` gives a function a type of the same name, which holds its hardware.
fn hardware_function(function: &ExprPath) -> Result<TokenStream> {
    if function.qself.is_some() {
        return refuse(function, "write this as a function marked `#[hdl_gen]`");
    }
    let mut path = function.path.clone();
    let last = path.segments.last_mut().expect("a path has a name");
    let generics = std::mem::replace(&mut last.arguments, PathArguments::None);
    let span = function.span();
    Ok(quote_spanned!(span=> #path::marked_hdl_gen #generics))
}
