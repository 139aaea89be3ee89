//! Patterns that match a value in hardware.

use super::expressions::member_of;
use super::fixed::names_in;
use super::translator::{Binding, Translator, build, refuse};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Member, Pat, PatIdent, RangeLimits, Result};

/// What matching a pattern does.
#[derive(Default)]
pub struct Matching {
    /// Statements that take the subject apart and bind the names.
    pub statements: Vec<TokenStream>,
    /// The `Test`, unless the pattern matches everything.
    pub test: Option<TokenStream>,
}

impl Matching {
    fn test(test: TokenStream) -> Self {
        Self {
            statements: Vec::new(),
            test: Some(test),
        }
    }
}

impl Translator {
    /// Matches the wire named `subject`. Where the pattern cannot fail, every name in it is a binding.
    pub fn pattern(&mut self, pattern: &Pat, subject: &Ident, can_fail: bool) -> Result<Matching> {
        let span = pattern.span();
        let equals = |label| Matching::test(build("is", span, quote!(#subject, #label)));
        match pattern {
            Pat::Wild(_) => Ok(Matching::default()),
            Pat::Paren(inner) => self.pattern(&inner.pat, subject, can_fail),
            Pat::Type(typed) => self.pattern(&typed.pat, subject, can_fail),
            Pat::Lit(_) | Pat::Path(_) => Ok(equals(quote!(#pattern))),
            Pat::Ident(name) if can_fail && is_constant(name) => {
                Ok(equals(quote_spanned!(span=> const { #name })))
            }
            Pat::Ident(name) if name.by_ref.is_none() => {
                let mut matching = match &name.subpat {
                    Some((_, inner)) => self.pattern(inner, subject, can_fail)?,
                    None => Matching::default(),
                };
                let (method, binding) = match name.mutability {
                    Some(_) => ("variable", Binding::Variable),
                    None => ("name", Binding::Wire),
                };
                let (name, label) = (&name.ident, name.ident.to_string());
                let value = build(method, span, quote!(#label, #subject));
                matching.statements.push(quote!(let #name = #value;));
                self.bind(name, binding);
                Ok(matching)
            }
            Pat::Range(range) => {
                let start = range
                    .start
                    .as_ref()
                    .map_or(quote!(None), |start| quote!(Some(#start)));
                let end = match (&range.end, range.limits) {
                    (Some(end), RangeLimits::Closed(_)) => quote!(Included(#end)),
                    (Some(end), RangeLimits::HalfOpen(_)) => quote!(Excluded(#end)),
                    (None, _) => quote!(Unbounded),
                };
                let arguments = quote!(#subject, #start, ::core::ops::Bound::#end);
                Ok(Matching::test(build("within", span, arguments)))
            }
            Pat::Or(choices) => {
                if let Some(name) = names_in(pattern).iter().find(|name| !is_constant(name)) {
                    return refuse(
                        name,
                        "bind a name outside the `|`, or write an arm for each side",
                    );
                }
                let mut all = Matching::default();
                for case in &choices.cases {
                    let own = self.pattern(case, subject, true)?;
                    let test = own.test.unwrap_or_else(|| build("always", span, quote!()));
                    all.statements.extend(own.statements);
                    all.test = Some(match all.test {
                        Some(earlier) => build("either", span, quote!(#earlier, #test)),
                        None => test,
                    });
                }
                Ok(all)
            }
            Pat::Tuple(tuple) => {
                let open = usize::from(matches!(tuple.elems.last(), Some(Pat::Rest(_))));
                let members = tuple
                    .elems
                    .iter()
                    .take(tuple.elems.len() - open)
                    .enumerate();
                self.members(
                    members.map(|(index, own)| (index.into(), own)),
                    subject,
                    can_fail,
                )
            }
            Pat::Struct(structure) if !structure.fields.is_empty() => {
                let members = structure
                    .fields
                    .iter()
                    .map(|own| (own.member.clone(), &*own.pat));
                self.members(members, subject, can_fail)
            }
            _ => refuse(pattern, "this pattern cannot be translated to hardware"),
        }
    }

    fn members<'a>(
        &mut self,
        members: impl Iterator<Item = (Member, &'a Pat)>,
        subject: &Ident,
        can_fail: bool,
    ) -> Result<Matching> {
        let mut all = Matching::default();
        for (member, pattern) in members {
            let (span, part) = (pattern.span(), self.temporary(pattern.span()));
            let value = member_of(quote!(#subject), &member);
            let own = self.pattern(pattern, &part, can_fail)?;
            all.statements.push(quote!(let #part = #value;));
            all.statements.extend(own.statements);
            if let Some(test) = own.test {
                let earlier = all.test.unwrap_or_else(|| build("always", span, quote!()));
                all.test = Some(build("both", span, quote!(#earlier, #test)));
            }
        }
        Ok(all)
    }
}

/// Only rustc can tell a constant from a new name, so this goes by the capital letter. A wrong guess
/// does not compile: a constant cannot be bound, and no other name can stand in a `const` block.
fn is_constant(name: &PatIdent) -> bool {
    name.ident.to_string().starts_with(char::is_uppercase)
        && (name.by_ref.is_none() && name.mutability.is_none() && name.subpat.is_none())
}
