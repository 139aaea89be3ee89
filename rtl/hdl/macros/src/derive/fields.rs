//! A struct's fields, and the code that visits them for both blocks and interfaces.

use crate::source::doc_of;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Data, DataStruct, DeriveInput, Error, Generics, Ident, Result, Type, parse_quote};

pub struct Fields<'a> {
    pub names: Vec<&'a Ident>,
    pub types: Vec<&'a Type>,
    /// The names as text.
    pub labels: Vec<String>,
    pub docs: Vec<String>,
    /// Those whose names start with `_`, which are no hardware.
    pub hidden: Vec<&'a Ident>,
}

/// Implementations, in a scope that has the names which they use.
pub fn scoped(implementations: TokenStream) -> TokenStream {
    quote! {
        #[allow(warnings, clippy::all)]
        const _: () = {
            use ::gatepress_hdl::internal::{self as __internal, NoPart as _, NoPort as _, OptionalBlock as _};
            use ::gatepress_hdl::prelude::{self as __hdl, Block as _, LogicJoin as _, LogicLink as _};
            #implementations
        };
    }
}

impl<'a> Fields<'a> {
    pub fn of(input: &'a DeriveInput) -> Result<Self> {
        let all = match &input.data {
            Data::Struct(DataStruct { fields, .. })
                if fields.iter().all(|field| field.ident.is_some()) =>
            {
                fields
            }
            _ => {
                return Err(Error::new_spanned(
                    &input.ident,
                    "this derive is for a struct with named fields",
                ));
            }
        };
        let named = all
            .iter()
            .filter_map(|field| Some((field.ident.as_ref()?, field)));
        let (hidden, shown): (Vec<_>, Vec<_>) =
            named.partition(|(name, _)| name.to_string().starts_with('_'));
        Ok(Self {
            names: shown.iter().map(|(name, _)| *name).collect(),
            types: shown.iter().map(|(_, field)| &field.ty).collect(),
            labels: shown.iter().map(|(name, _)| name.to_string()).collect(),
            docs: shown
                .iter()
                .map(|(_, field)| doc_of(&field.attrs))
                .collect(),
            hidden: hidden.iter().map(|(name, _)| *name).collect(),
        })
    }

    /// The methods of `Block`. A probe is told of the fields between its methods `start` and `end`.
    pub fn block_methods(&self, start: TokenStream, end: TokenStream) -> TokenStream {
        let Self {
            names,
            labels,
            docs,
            ..
        } = self;
        quote! {
            fn connect_all(&mut self) {
                __hdl::Logic::connect(self);
                #(self.#names.connect_all();)*
            }

            fn update_all(&mut self) {
                __hdl::Logic::update(self);
                #(self.#names.update_all();)*
            }

            fn has_changed(&self) -> bool {
                false #(|| self.#names.has_changed())*
            }

            fn accept(&self, name: &str, probe: &mut dyn __hdl::Probe) {
                probe.#start(name, self);
                #(
                    __internal::document_next(#docs);
                    self.#names.accept(#labels, probe);
                )*
                __internal::document_next("");
                probe.#end(name, self);
            }
        }
    }

    pub fn clock_outputs(&self) -> TokenStream {
        let names = &self.names;
        quote! {
            fn clock_outputs(&self) -> usize {
                0 #(+ __internal::PartField(&self.#names).clock_outputs())*
            }
        }
    }

    pub fn pass_clocks(&self) -> TokenStream {
        let names = &self.names;
        quote!(#(__internal::PartField(&mut self.#names).pass_clock();)*)
    }

    /// Implements `visitor`, a trait whose one method visits the inputs.
    pub fn visit_inputs(&self, input: &DeriveInput, visitor: TokenStream) -> TokenStream {
        let (names, name) = (&self.names, &input.ident);
        let generics = with_settable_values(&input.generics);
        let (parameters, arguments, bounds) = generics.split_for_impl();
        quote! {
            impl #parameters #visitor for #name #arguments #bounds {
                fn visit_inputs(&mut self, visit: &mut dyn FnMut(&mut dyn __internal::Input)) {
                    #(__internal::PortField(&mut self.#names).visit_inputs(visit);)*
                }
            }
        }
    }
}

/// An input of a generic type can be set only if that type can be made from bits.
fn with_settable_values(generics: &Generics) -> Generics {
    let mut generics = generics.clone();
    let clause = generics.where_clause.to_token_stream().to_string();
    for parameter in generics.type_params_mut() {
        let bounds = parameter.bounds.to_token_stream().to_string();
        if bounds.contains("Synth") || clause.contains(&format!("{} : Synth", parameter.ident)) {
            parameter
                .bounds
                .push(parse_quote!(::gatepress_hdl::FromWords));
        }
    }
    generics
}
