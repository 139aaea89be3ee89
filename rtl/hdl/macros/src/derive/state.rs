//! `LogicState`.

use super::fields::scoped;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Result};

pub fn state(input: DeriveInput) -> Result<TokenStream> {
    let name = &input.ident;
    let variants = match &input.data {
        Data::Enum(data) if !data.variants.is_empty() => &data.variants,
        _ => {
            return Err(Error::new_spanned(
                name,
                "`LogicState` is for an enum with variants",
            ));
        }
    };
    if let Some(odd) = variants
        .iter()
        .find(|own| !own.fields.is_empty() || own.discriminant.is_some())
    {
        return Err(Error::new_spanned(
            odd,
            "a state has no fields, and is numbered by its place",
        ));
    }
    let variants = Vec::from_iter(variants.iter().map(|variant| &variant.ident));
    let (label, count, first) = (name.to_string(), variants.len(), variants[0]);
    let labels = Vec::from_iter(variants.iter().map(ToString::to_string));
    let bits = quote!(__hdl::Bits<{ __hdl::clog2(#count) }>);

    Ok(scoped(quote! {
        impl __hdl::Synth for #name {
            const BITS: usize = __hdl::clog2(#count);

            fn descriptor() -> __hdl::TypeDescriptor {
                __hdl::TypeDescriptor {
                    name: #label.to_owned(),
                    kind: __hdl::TypeKind::Enum(vec![#(concat!(#label, "::", #labels).to_owned()),*]),
                }
            }

            fn vcd(self) -> __hdl::VCDValue {
                __hdl::VCDValue::String([#(#labels),*][self as usize].to_owned())
            }

            fn verilog(self) -> __hdl::VerilogLiteral {
                (self as usize).into()
            }
        }

        impl Default for #name {
            fn default() -> Self {
                Self::#first
            }
        }

        impl From<#name> for #bits {
            fn from(state: #name) -> Self {
                __hdl::bits(state as u64)
            }
        }

        impl ::gatepress_hdl::FromWords for #name {
            /// A spare code reads as the last variant.
            fn from_words(words: &[u64]) -> Self {
                [#(Self::#variants),*][(words[0] as usize).min(#count - 1)]
            }
        }

        impl __internal::State for #name {}
        impl __internal::Converts<#bits> for #name {}
    }))
}
