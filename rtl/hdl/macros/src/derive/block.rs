//! `LogicBlock`.

use super::fields::{Fields, scoped};
use super::reset;
use crate::defaults::list_of_fields;
use crate::kernel::describe_statements;
use crate::source::{Source, doc_of, line_of};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, GenericArgument, PathArguments, Result, Type};

pub fn block(input: DeriveInput) -> Result<TokenStream> {
    let (fields, name) = (Fields::of(&input)?, &input.ident);
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let methods = fields.block_methods(quote!(visit_start_scope), quote!(visit_end_scope));
    let inputs = fields.visit_inputs(&input, quote!(::gatepress_hdl::Inputs));
    let (clock_outputs, pass_clocks) = (fields.clock_outputs(), fields.pass_clocks());
    let (shared, exclusive) = (
        controls(&fields, quote!(&)),
        controls(&fields, quote!(&mut)),
    );
    let (names, header) = (&fields.names, header(&input, &fields));
    let (clock, reset) = (quote!(__hdl::Clock), quote!(__hdl::Bit));
    let sources = quote! {
        __internal::Controls<&__hdl::Signal<__hdl::In, #clock>, &__hdl::Signal<__hdl::In, #reset>>
    };
    let resets = reset::statements(&input, fields.labels.iter().any(|label| label == "rst"))?;
    let describe_resets = describe_statements(&resets, Source::of(name.span()))?;

    let implementations = scoped(quote! {
        impl #parameters __hdl::Block for #name #arguments #bounds {
            #methods
        }

        impl #parameters __internal::Part for #name #arguments #bounds {
            fn follow(&mut self, holder: __internal::Controls<#clock, #reset>) {
                #exclusive.follow(holder);
            }

            fn describe_following(&self, holder: #sources, kernel: &__internal::Kernel) {
                #shared.describe_following(holder, kernel);
            }

            #clock_outputs

            fn pass_clock(&mut self) {
                if __internal::Part::clock_outputs(self) > 0 {
                    __internal::Holder::pass_clocks(self);
                    __hdl::Logic::update(self);
                    // Now the edge is past, so that the next `update` does not act on it again.
                    __internal::Holder::pass_clocks(self);
                }
            }
        }

        impl #parameters __internal::Holder for #name #arguments #bounds {
            const HEADER: __internal::Header = #header;

            fn controls(&self) -> #sources {
                #shared
            }

            fn lead(&mut self) {
                let levels = #shared.levels();
                #(__internal::PartField(&mut self.#names).follow(levels);)*
            }

            fn describe_leading(&self, kernel: &__internal::Kernel) {
                let sources = #shared;
                #(__internal::PartField(&self.#names).describe_following(sources, kernel);)*
            }

            fn reset(&mut self) #resets

            fn describe_reset(&self, kernel: &__internal::Kernel) {
                #describe_resets
            }

            fn pass_clocks(&mut self) {
                #pass_clocks
            }
        }

        #inputs
    });
    let list = list_of_fields(name, &[&names[..], &fields.hidden].concat());
    Ok(quote!(#implementations #list))
}

fn header(input: &DeriveInput, fields: &Fields) -> TokenStream {
    let (source, line) = (Source::of(input.ident.span()), line_of(input.ident.span()));
    let (name, doc) = (input.ident.to_string(), doc_of(&input.attrs));
    let (file, file_doc) = (&source.name, source.header());
    let labels = &fields.labels;
    let lines = fields.names.iter().map(|name| line_of(name.span()));
    quote! {
        __internal::Header {
            name: #name,
            place: __internal::Place { file: #file, line: #line },
            file_doc: #file_doc,
            doc: #doc,
            fields: &[#((#labels, #lines)),*],
        }
    }
}

/// The block's one clock input and its `rst`, each borrowed by `borrow`.
fn controls(fields: &Fields, borrow: TokenStream) -> TokenStream {
    let inputs = || {
        (fields.names.iter().zip(&fields.types))
            .filter_map(|(name, own)| Some((name, input_type(own)?)))
    };
    let clocks = Vec::from_iter(inputs().filter(|(_, carried)| carried == "Clock"));
    let resets = Vec::from_iter(
        inputs()
            .filter(|(name, carried)| **name == "rst" && (carried == "Bit" || carried == "bool")),
    );
    let [clock, reset] =
        [(clocks, quote!(Clock)), (resets, quote!(Bit))].map(|(found, carried)| match found[..] {
            [(name, _)] => quote!(Some(#borrow self.#name)),
            _ => quote!(None::<#borrow __hdl::Signal<__hdl::In, __hdl::#carried>>),
        });
    quote!((__internal::Controls { clock: #clock, reset: #reset }))
}

/// The name `T` of a type that is written `Signal<In, T>`.
fn input_type(written: &Type) -> Option<String> {
    let (name, arguments) = last_segment(written)?;
    match arguments[..] {
        [direction, carried] if name == "Signal" && last_segment(direction)?.0 == "In" => {
            Some(last_segment(carried)?.0)
        }
        _ => None,
    }
}

fn last_segment(written: &Type) -> Option<(String, Vec<&Type>)> {
    let last = match written {
        Type::Path(path) => path.path.segments.last()?,
        Type::Group(group) => return last_segment(&group.elem),
        _ => return None,
    };
    let mut types = Vec::new();
    if let PathArguments::AngleBracketed(list) = &last.arguments {
        for argument in &list.args {
            if let GenericArgument::Type(inner) = argument {
                types.push(inner);
            }
        }
    }
    Some((last.ident.to_string(), types))
}
