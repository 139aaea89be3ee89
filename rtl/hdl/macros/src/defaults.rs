//! `with_defaults!`, which learns a block's fields from a macro that `LogicBlock` leaves beside it.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::{Error, ExprStruct, Ident, Member, Result, Token, bracketed};

fn macro_name(block: &Ident) -> Ident {
    format_ident!("fields_of_{block}", span = block.span())
}

pub fn list_of_fields(block: &Ident, fields: &[&Ident]) -> TokenStream {
    let name = macro_name(block);
    quote! {
        #[allow(unused_macros)]
        macro_rules! #name {
            ($($literal:tt)*) => {
                ::gatepress_hdl::internal::fill_defaults! { [#(#fields),*] $($literal)* }
            };
        }
    }
}

pub fn ask_for_fields(literal: ExprStruct) -> Result<TokenStream> {
    match literal.path.segments.last() {
        Some(last) if last.ident != "Self" && literal.dot2_token.is_none() => {
            let name = macro_name(&last.ident);
            Ok(quote!(#name! { #literal }))
        }
        _ => Err(Error::new_spanned(
            literal,
            "write the block's own name, and no `..`: `with_defaults!(Name { field: value })`",
        )),
    }
}

pub struct Partial {
    fields: Vec<Ident>,
    literal: ExprStruct,
}

impl Parse for Partial {
    fn parse(input: ParseStream) -> Result<Self> {
        let list;
        bracketed!(list in input);
        Ok(Self {
            fields: Vec::from_iter(list.parse_terminated(Ident::parse, Token![,])?),
            literal: input.parse()?,
        })
    }
}

pub fn fill(Partial { fields, literal }: Partial) -> Result<TokenStream> {
    let is_missing = |field: &&Ident| {
        let member = Member::Named((*field).clone());
        literal.fields.iter().all(|given| given.member != member)
    };
    let defaults = (fields.iter().filter(is_missing))
        .map(|field| quote_spanned!(field.span()=> #field: ::core::default::Default::default()));
    let (path, given) = (&literal.path, literal.fields.iter());
    Ok(quote!(#path { #(#given,)* #(#defaults,)* }))
}
