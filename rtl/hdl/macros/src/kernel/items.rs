//! What `hdl_gen` writes beside a block's `update`, a function, and a method of a value.

use super::assertions::{checking_flag, quieten};
use super::attributes::refuse_unknown;
use super::calls::hardware_method;
use super::translator::{Binding, Code, Translator, build, hidden, refuse};
use crate::source::Source;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Block, FnArg, ItemFn, ReceiverKind, Result, ReturnType, Stmt, parse_quote};

pub fn expand(item: ItemFn) -> Result<TokenStream> {
    refuse_unknown(&item.block)?;
    let (signature, source) = (&item.sig, Source::of(item.block.span()));
    match signature.receiver().map(|own| (&own.kind, own.mutability)) {
        Some((ReceiverKind::Reference(_, _, Some(_)), _)) if signature.ident == "update" => {
            update(item, Translator::new(source, true))
        }
        None | Some((ReceiverKind::Value, None)) if signature.asyncness.is_none() => {
            function(&item, Translator::new(source, false))
        }
        _ => refuse(
            signature,
            "`hdl_gen` is for `fn update(&mut self)`, a function, or a method that takes `self` by value",
        ),
    }
}

/// The source's own copy has the warnings.
fn generated() -> TokenStream {
    quote!(#[allow(warnings, clippy::all, clippy::pedantic, clippy::restriction)])
}

/// Opens the source's own copy, so that its macros are the ones that were translated.
fn known_macros() -> Stmt {
    parse_quote! {
        #[allow(unused_imports)]
        use ::gatepress_hdl::internal::known_macros::*;
    }
}

/// The statements that come before the live copy.
fn typed_copy(translator: &Translator, typed: TokenStream) -> TokenStream {
    let slots = &translator.slots;
    quote! {
        #(#slots)*
        if false {
            use __internal::InherentMethods as _;
            #typed
        }
    }
}

/// Statements on `self` as hardware, for the `Kernel` that `hidden("kernel")` names. Also gives those
/// of `connect`.
fn translate(block: &Block, translator: &mut Translator) -> Result<(TokenStream, TokenStream)> {
    translator.bind(&"self", Binding::Part);
    let (Code { typed, live }, connections) = translator.scope(|own| own.block(block))?;
    let typed = typed_copy(translator, quote!(let _: () = #typed;));
    let file = translator.embed_file(Span::call_site());
    Ok((quote!(#file; #typed let _ = #live;), connections))
}

/// Builds the hardware of statements on `self` that a derive wrote, in the `Kernel` named `kernel`.
pub fn describe_statements(block: &Block, source: Source) -> Result<TokenStream> {
    let mut translator = Translator::new(source, true);
    translator.is_derived = true;
    let (hardware, _) = translate(block, &mut translator)?;
    let kernel = hidden("kernel", Span::call_site());
    Ok(quote!(let #kernel = kernel; #hardware))
}

fn update(item: ItemFn, mut translator: Translator) -> Result<TokenStream> {
    let ItemFn {
        attrs,
        vis,
        sig,
        block,
        ..
    } = item;
    let this = sig.receiver().map(|receiver| receiver.self_token);
    let (hardware, connections) = translate(&block, &mut translator)?;
    let mut body = quieten(*block, &translator.source.name);
    body.stmts.insert(0, known_macros());
    let [kernel, round] = ["kernel", "round"].map(|name| hidden(name, Span::call_site()));
    let (generated, checks) = (generated(), checking_flag());
    let internal = quote!(::gatepress_hdl::internal);
    Ok(quote! {
        #(#attrs)*
        #[allow(unreachable_patterns)]
        #vis #sig {
            // Each clock that comes back out of a part takes one more round to go on.
            for #round in 0..=#internal::Part::clock_outputs(#this) {
                if #round > 0 {
                    #internal::Holder::pass_clocks(#this);
                }
                #internal::Holder::lead(#this);
                #[allow(unused_variables)]
                let #checks = #internal::checks_assertions() && !#internal::Holder::is_in_reset(#this);
                #body
                #internal::Holder::reset(#this);
            }
        }

        #generated
        fn connect(&mut #this) {
            use #internal as __internal;
            #internal::Holder::lead(#this);
            #connections
        }

        #generated
        #[cold]
        fn hdl(&#this) -> ::gatepress_hdl::prelude::Verilog {
            use #internal as __internal;
            __internal::describe(#this, &|#kernel| { #hardware })
        }
    })
}

fn function(item: &ItemFn, mut translator: Translator) -> Result<TokenStream> {
    let (signature, span) = (&item.sig, item.sig.ident.span());
    let [kernel, this, callee] = ["kernel", "this", "callee"].map(|name| hidden(name, span));
    let wire = |carried: &dyn ToTokens| quote!(::gatepress_hdl::internal::Wire<#carried>);
    let (mut parameters, mut typed_parameters, mut bindings) = (Vec::new(), Vec::new(), Vec::new());
    for input in &signature.inputs {
        match input {
            FnArg::Receiver(_) => translator.bind(&"self", Binding::Wire),
            FnArg::Typed(own) if own.attrs.iter().any(|own| own.path().is_ident("cfg")) => {
                return refuse(own, "a parameter cannot have a `#[cfg]`");
            }
            FnArg::Typed(own) => {
                let (name, pattern, carried) =
                    (translator.temporary(own.span()), &own.pat, &own.ty);
                let own_wire = wire(carried);
                parameters.push(quote!(#name: #own_wire));
                typed_parameters.push(quote!(let #pattern: #carried = __internal::any_value();));
                bindings.extend(translator.pattern(pattern, &name, false)?.statements);
            }
        }
    }
    let result = match &signature.output {
        ReturnType::Type(_, result) => result,
        ReturnType::Default => return refuse(signature, "a function in hardware gives a value"),
    };
    let Code { typed, live } = translator.block(&item.block)?;
    let typed = typed_copy(
        &translator,
        quote!(#(#typed_parameters)* let _: #result = #typed;),
    );
    let (result, finish) = (wire(result), build("leave_function", span, live));
    let (generics, _, bounds) = signature.generics.split_for_impl();
    let (name, visibility, generated) = (&signature.ident, &item.vis, generated());
    let file = translator.embed_file(span);
    let body = quote! {
        use ::gatepress_hdl::internal as __internal;
        #kernel.enter_function();
        #file;
        #typed
        #(#bindings)*
        #finish
    };
    let kernel_parameter = quote!(#kernel: &::gatepress_hdl::internal::Kernel);

    let hardware = match signature.receiver() {
        Some(receiver) => {
            let (name, receiver, own_wire) = (
                hardware_method(name),
                receiver.self_token,
                wire(&quote!(Self)),
            );
            quote! {
                #generated
                #[doc(hidden)]
                #visibility fn #name #generics(
                    #receiver, #kernel_parameter, #this: #own_wire, #(#parameters),*
                ) -> #result #bounds {
                    #body
                }
            }
        }
        None => {
            let holder = quote_spanned!(Span::call_site()=> #visibility struct #name {});
            quote! {
                #generated
                #[doc(hidden)]
                #holder

                #generated
                impl #name {
                    pub fn marked_hdl_gen #generics(
                        #kernel_parameter, #callee: &str, #(#parameters),*
                    ) -> #result #bounds {
                        #kernel.check_callee::<Self>(#callee);
                        #body
                    }
                }
            }
        }
    };
    let mut item = item.clone();
    item.block.stmts.insert(0, known_macros());
    Ok(quote!(#item #hardware))
}
