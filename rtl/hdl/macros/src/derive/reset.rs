//! `#[reset]` on a register, which stands for an assignment under `rst` at the end of `update`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{
    Attribute, Block, Data, DeriveInput, Error, Expr, Ident, Meta, Result, Token, parse_quote,
};

/// The statements that all of a block's `#[reset]`s stand for.
pub fn statements(input: &DeriveInput, has_reset: bool) -> Result<Block> {
    let Data::Struct(data) = &input.data else {
        return Ok(parse_quote!({}));
    };
    let mut assignments = Vec::new();
    for field in &data.fields {
        for attribute in field
            .attrs
            .iter()
            .filter(|own| own.path().is_ident("reset"))
        {
            match &field.ident {
                Some(register) if has_reset => {
                    assignments.extend(assignments_of(register, attribute)?)
                }
                _ => {
                    return Err(Error::new_spanned(
                        attribute,
                        "this needs a field `rst: Signal<In, Bit>`",
                    ));
                }
            }
        }
    }
    Ok(match assignments[..] {
        [] => parse_quote!({}),
        _ => parse_quote!({ if self.rst.val() { #(#assignments)* } }),
    })
}

fn assignments_of(register: &Ident, attribute: &Attribute) -> Result<Vec<TokenStream>> {
    let this = quote!(self);
    let next = quote_spanned!(attribute.span()=> #this.#register.d.next);
    if let Meta::Path(_) = attribute.meta {
        return Ok(vec![quote!(#next = ::core::default::Default::default();)]);
    }
    let values = attribute.parse_args_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    let assignment = |value: &Expr| match value {
        Expr::Assign(of_field) => Ok(quote!(#next.#of_field;)),
        whole if values.len() == 1 => Ok(quote!(#next = #whole;)),
        _ => Err(Error::new_spanned(
            value,
            "write one value, or `field = value` for each field",
        )),
    };
    values.iter().map(assignment).collect()
}
