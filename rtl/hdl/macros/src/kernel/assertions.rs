//! `assert!` and its like, which in `update` count only on settled values.

use super::translator::hidden;
use crate::source::line_of;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::fold::{self, Fold};
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{
    Block, Error, Expr, ExprConst, ExprLit, Item, Lit, Macro, Result, Stmt, Token, parse_quote,
};

pub struct Assertion {
    pub condition: Expr,
    pub message: String,
    /// The message's format and values.
    pub details: Vec<Expr>,
}

pub fn arguments_of(call: &Macro) -> Result<Vec<Expr>> {
    let list = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated)?;
    Ok(Vec::from_iter(list))
}

impl Assertion {
    /// `None` for any other macro.
    pub fn of(call: &Macro) -> Result<Option<Self>> {
        let name = call
            .path
            .get_ident()
            .map(ToString::to_string)
            .unwrap_or_default();
        let op = match name.strip_prefix("debug_").unwrap_or(&name) {
            "assert" => None,
            "assert_eq" => Some(quote!(==)),
            "assert_ne" => Some(quote!(!=)),
            _ => return Ok(None),
        };
        let arguments = arguments_of(call)?;
        let (condition, details) = match (op, &arguments[..]) {
            (None, [condition, details @ ..]) => (condition.clone(), details),
            (Some(op), [a, b, details @ ..]) => (parse_quote!((#a) #op (#b)), details),
            _ => {
                return Err(Error::new_spanned(
                    call,
                    "this assertion lacks its condition",
                ));
            }
        };
        let message = match details.first() {
            Some(Expr::Lit(ExprLit {
                lit: Lit::Str(text),
                ..
            })) => text.value(),
            _ => {
                let written = call.delimiter.span().join().source_text();
                let written = written.unwrap_or_else(|| format!("({})", call.tokens));
                format!(
                    "{name}!{}",
                    Vec::from_iter(written.split_whitespace()).join(" ")
                )
            }
        };
        let details = details.to_vec();
        Ok(Some(Self {
            condition,
            message,
            details,
        }))
    }
}

/// The name of the flag which says that this pass of `update` checks assertions.
pub fn checking_flag() -> syn::Ident {
    hidden("checks_assertions", Span::call_site())
}

/// `body`, with each assertion under [`checking_flag`].
pub fn quieten(body: Block, file: &str) -> Block {
    Quieten { file }.fold_block(body)
}

struct Quieten<'a> {
    file: &'a str,
}

impl Quieten<'_> {
    fn quiet(&self, call: &Macro) -> Option<TokenStream> {
        let Assertion {
            condition, message, ..
        } = Assertion::of(call).ok()??;
        let (file, line, checks) = (self.file, line_of(call.span()), checking_flag());
        let holds = hidden("holds", Span::call_site());
        Some(quote!({
            #[allow(unused_parens)]
            let #holds: bool = #condition;
            if #checks && !#holds {
                ::gatepress_hdl::internal::assertion_fails(
                    #message,
                    ::gatepress_hdl::internal::Place { file: #file, line: #line },
                );
            }
            // rustc still checks the call as it was written, and sees what its message uses.
            if false {
                #call;
            }
        }))
    }
}

impl Fold for Quieten<'_> {
    fn fold_stmt(&mut self, statement: Stmt) -> Stmt {
        if let Stmt::Macro(call) = &statement
            && let Some(quiet) = self.quiet(&call.mac)
        {
            let attributes = &call.attrs;
            return parse_quote!(#(#attributes)* #quiet);
        }
        fold::fold_stmt(self, statement)
    }

    fn fold_expr(&mut self, expr: Expr) -> Expr {
        if let Expr::Macro(call) = &expr
            && let Some(quiet) = self.quiet(&call.mac)
        {
            let attributes = call.attrs.iter().map(ToTokens::to_token_stream);
            return parse_quote!(#(#attributes)* #quiet);
        }
        fold::fold_expr(self, expr)
    }

    fn fold_expr_const(&mut self, constant: ExprConst) -> ExprConst {
        constant
    }

    fn fold_item(&mut self, item: Item) -> Item {
        item
    }
}
