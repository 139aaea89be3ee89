//! Assignments, to a signal or a variable or to a part of one.

use super::translator::{Binding, Code, Translator, bare, build, refuse};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Result};

/// The left side of an assignment.
pub struct Place {
    /// As it reads in the typed copy.
    pub typed: TokenStream,
    /// The `Step`s from the signal or variable to the part.
    pub steps: Vec<TokenStream>,
    root: TokenStream,
    is_signal: bool,
}

impl Translator {
    pub fn place(&mut self, expr: &Expr) -> Result<Place> {
        if let Some(signal) = self.next_of(expr) {
            self.check_assignable(signal)?;
            let signal = self.verbatim(signal);
            self.connect(quote!(#signal.connect();), None);
            return Ok(Place {
                typed: quote!(#signal.next),
                steps: Vec::new(),
                root: quote!(&#signal),
                is_signal: true,
            });
        }
        match bare(expr) {
            _ if self.is_fixed(expr) => refuse(expr, "this is no hardware; keep state in a `DFF`"),
            _ if self.is_part(expr) => refuse(expr, "assign to a signal's `.next`"),
            name if matches!(self.named(name), Some(Binding::Variable)) => {
                self.check_assignable(name)?;
                Ok(Place {
                    typed: name.to_token_stream(),
                    steps: Vec::new(),
                    root: quote!(&#name),
                    is_signal: false,
                })
            }
            Expr::Field(field) => {
                let (mut place, member) = (self.place(&field.base)?, &field.member);
                let name = member.to_token_stream().to_string();
                place.typed.extend(quote!(.#member));
                place.steps.push(quote!(__internal::Step::Member(#name)));
                Ok(place)
            }
            Expr::Index(index) => {
                self.refuse_choice_of_part(index)?;
                let mut place = self.place(&index.expr)?;
                let Code { typed, live } = self.index_of(index)?;
                place.typed.extend(quote!([#typed]));
                place.steps.push(quote!(__internal::Step::Element(#live)));
                Ok(place)
            }
            _ => refuse(
                expr,
                "only a signal's `.next` or a `let mut` can be assigned",
            ),
        }
    }

    pub fn index_of(&mut self, index: &syn::ExprIndex) -> Result<Code> {
        self.only_reading(|this| this.expression(&index.index))
    }

    pub fn refuse_choice_of_part(&self, index: &syn::ExprIndex) -> Result<()> {
        match self.is_part(&index.expr) && !self.is_fixed(&index.index) {
            true => refuse(
                &index.index,
                "a part is chosen by an index that depends on no signal and no `let mut`; \
                 loop over the parts, and compare each one's number with this",
            ),
            false => Ok(()),
        }
    }

    /// The hardware of an assignment. As in Rust, the value comes before the place's indices.
    pub fn store(&mut self, place: &Place, value: TokenStream, span: Span) -> TokenStream {
        let (Place { root, steps, .. }, stored) = (place, self.temporary(span));
        let method = if place.is_signal { "assign" } else { "set" };
        let call = build(method, span, quote!(#root, &[#(#steps),*], #stored));
        quote!({ let #stored = #value; #call })
    }

    pub fn assign(&mut self, target: &Expr, value: Code, span: Span) -> Result<Code> {
        let place = self.place(target)?;
        let (left, right) = (&place.typed, value.typed);
        Ok(Code {
            typed: match place.is_signal {
                true => quote_spanned!(span=> __internal::same_type(&#left, #right)),
                false => quote!((#left = #right)),
            },
            live: self.store(&place, value.live, span),
        })
    }
}
