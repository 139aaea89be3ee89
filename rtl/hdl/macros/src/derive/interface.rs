//! `LogicInterface`.

use super::fields::{Fields, scoped};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{DeriveInput, LitStr, Path, Result};

pub fn interface(input: DeriveInput) -> Result<TokenStream> {
    let (fields, name) = (Fields::of(&input)?, &input.ident);
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let methods = fields.block_methods(quote!(visit_start_namespace), quote!(visit_end_namespace));
    let inputs = fields.visit_inputs(&input, quote!(__internal::Port));
    let (clock_outputs, pass_clocks) = (fields.clock_outputs(), fields.pass_clocks());
    let Fields {
        names,
        types,
        labels,
        ..
    } = &fields;

    // Stock kernels learn what a link or a join does from these.
    let [link_hdl, join_hdl] = [quote!(link_hdl), quote!(join_hdl)].map(|method| {
        quote! {
            fn #method(path: &str, this: &str, that: &str) -> Vec<__hdl::ast::VerilogLink> {
                let mut links = Vec::new();
                #(links.extend(<#types>::#method(&format!("{path}.{}", #labels), this, that));)*
                links
            }
        }
    });
    let join = match input
        .attrs
        .iter()
        .find(|attribute| attribute.path().is_ident("join"))
    {
        Some(attribute) => {
            let value = attribute.meta.require_name_value()?.value.to_token_stream();
            let other: Path = syn::parse2::<LitStr>(value)?.parse()?;
            quote! {
                /// Each input of either takes the other's output of that name.
                pub fn join(&mut self, other: &mut #other #arguments) {
                    #(self.#names.join(&mut other.#names);)*
                }
            }
        }
        // A kernel would take a hand-written `join` for the derived one, so none may exist.
        None => quote!(
            fn join(&mut self, _needs_the_join_attribute: ()) {}
        ),
    };

    Ok(scoped(quote! {
        impl #parameters #name #arguments #bounds {
            #join
        }

        impl #parameters __hdl::Logic for #name #arguments #bounds {
            fn update(&mut self) {}
        }

        impl #parameters __hdl::Block for #name #arguments #bounds {
            #methods
        }

        impl #parameters __hdl::LogicLink for #name #arguments #bounds {
            fn link(&mut self, other: &mut Self) {
                #(self.#names.link(&mut other.#names);)*
            }

            fn link_connect_source(&mut self) {
                #(self.#names.link_connect_source();)*
            }

            fn link_connect_dest(&mut self) {
                #(self.#names.link_connect_dest();)*
            }

            #link_hdl
        }

        impl #parameters __hdl::LogicJoin for #name #arguments #bounds {
            fn join_connect(&mut self) {
                #(self.#names.join_connect();)*
            }

            #join_hdl
        }

        impl #parameters __internal::Part for #name #arguments #bounds {
            #clock_outputs

            fn pass_clock(&mut self) {
                #pass_clocks
            }
        }

        #inputs
    }))
}
