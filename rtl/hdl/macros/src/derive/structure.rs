//! `LogicStruct`.

use super::fields::{Fields, scoped};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::{DeriveInput, Error, Result, parse_quote};

pub fn structure(input: DeriveInput) -> Result<TokenStream> {
    let (fields, name) = (Fields::of(&input)?, &input.ident);
    if let Some(hidden) = fields.hidden.first() {
        let problem = "every field of a value has bits, so its name cannot start with `_`";
        return Err(Error::new_spanned(hidden, problem));
    }
    let Fields {
        names,
        types,
        labels,
        docs,
        ..
    } = &fields;
    let (parameters, arguments, bounds) = input.generics.split_for_impl();
    let widths = Vec::from_iter(types.iter().map(|own| quote!(<#own as __hdl::Synth>::BITS)));
    let label = name.to_string();

    // `for<'any>` leaves the trait out, with no error, where a field's type lacks it.
    let mut settable = input.generics.clone();
    for own in types {
        let bound = parse_quote!(for<'any> #own: ::gatepress_hdl::FromWords);
        settable.make_where_clause().predicates.push(bound);
    }
    let settable = &settable.where_clause;

    // Stock kernels find a field by these methods.
    let places = names.iter().enumerate().map(|(index, field)| {
        let (width, below) = (&widths[index], &widths[..index]);
        let width_of = format_ident!("get_my_width_{}", field);
        let offset_of = format_ident!("get_my_offset_{}", field);
        quote! {
            #[doc(hidden)]
            pub fn #width_of(&self) -> usize {
                #width
            }

            #[doc(hidden)]
            pub fn #offset_of(&self) -> usize {
                0 #(+ #below)*
            }
        }
    });

    // A generic struct cannot name `Bits` of its own width.
    let to_bits = input.generics.params.is_empty().then(|| {
        let width = quote!(<#name as __hdl::Synth>::BITS);
        quote! {
            impl From<#name> for __hdl::Bits<{ #width }> {
                fn from(value: #name) -> Self {
                    __internal::value_of(&__hdl::Synth::verilog(value), #width).into()
                }
            }

            impl __internal::Converts<__hdl::Bits<{ #width }>> for #name {}
        }
    });

    Ok(scoped(quote! {
        impl #parameters __hdl::Synth for #name #arguments #bounds {
            const BITS: usize = 0 #(+ #widths)*;

            fn descriptor() -> __hdl::TypeDescriptor {
                __internal::document_fields(#label, &[#((#labels, #docs)),*]);
                __hdl::TypeDescriptor {
                    name: #label.to_owned(),
                    kind: __hdl::TypeKind::Composite(vec![#(Box::new(__hdl::TypeField {
                        fieldname: #labels.to_owned(),
                        kind: <#types as __hdl::Synth>::descriptor(),
                    })),*]),
                }
            }

            fn vcd(self) -> __hdl::VCDValue {
                __hdl::VCDValue::Composite(vec![#(Box::new(__hdl::Synth::vcd(self.#names))),*])
            }

            fn verilog(self) -> __hdl::VerilogLiteral {
                __internal::literal_of_fields(&[#((__hdl::Synth::verilog(self.#names), #widths)),*])
            }
        }

        impl #parameters ::gatepress_hdl::FromWords for #name #arguments #settable {
            fn from_words(words: &[u64]) -> Self {
                let mut low = 0;
                Self { #(#names: __internal::field_from_words(words, &mut low)),* }
            }
        }

        impl #parameters #name #arguments #bounds {
            #(#places)*
        }

        #to_bits
    }))
}
