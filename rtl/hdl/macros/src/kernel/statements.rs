//! Blocks of statements, `let`, and the comments above them.

use super::attributes::configurations_of;
use super::fixed::names_in;
use super::translator::{Binding, Code, Translator, bare, build, hidden, refuse};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::spanned::Spanned;
use syn::{Block, Expr, Item, Local, LocalInit, Pat, PatIdent, Result, Stmt};

/// One statement of the source, as a statement of the typed copy and several of the live one.
struct Statement {
    typed: TokenStream,
    live: Vec<TokenStream>,
}

impl From<Code> for Statement {
    fn from(Code { typed, live }: Code) -> Self {
        Self {
            typed: quote!(let _ = #typed;),
            live: vec![quote!(let _ = #live;)],
        }
    }
}

impl Translator {
    /// Both copies are in braces.
    pub fn block(&mut self, block: &Block) -> Result<Code> {
        self.inner_scope(|this| {
            let (mut typed, mut live) = (Vec::new(), Vec::new());
            let mut result = Code::unit(block.span());
            for (index, statement) in block.stmts.iter().enumerate() {
                let own = configurations_of(statement);
                match statement {
                    Stmt::Expr(tail, None) if index + 1 == block.stmts.len() && own.is_empty() => {
                        let (code, name) = (this.expression(tail)?, hidden("result", tail.span()));
                        let value = code.live;
                        live.extend(this.annotate(statement, vec![quote!(let #name = #value;)]));
                        (result.typed, result.live) = (code.typed, quote!(#name));
                    }
                    _ => {
                        let outer = this.configurations.len();
                        this.configurations.extend(own.iter().copied().cloned());
                        let translated = this.statement(statement)?;
                        this.configurations.truncate(outer);
                        let configured = |statement| quote!(#(#own)* #statement);
                        typed.push(configured(translated.typed));
                        live.extend(
                            this.annotate(statement, translated.live)
                                .into_iter()
                                .map(configured),
                        );
                    }
                }
            }
            let Code {
                typed: typed_result,
                live: live_result,
            } = result;
            Ok(Code {
                typed: quote!({ #(#typed)* #typed_result }),
                live: quote!({ #(#live)* #live_result }),
            })
        })
    }

    /// Tells the `Kernel` the line and the comment of `written`, around its `statements`.
    pub fn annotate(
        &mut self,
        written: &impl ToTokens,
        mut statements: Vec<TokenStream>,
    ) -> Vec<TokenStream> {
        let span = written.span();
        if let Some(text) = self.source.comment_on(written) {
            let (comment, open) = (
                self.temporary(span),
                build("open_comment", span, quote!(#text)),
            );
            let close = build("close_comment", span, quote!(#comment));
            statements.insert(0, quote!(let #comment = #open;));
            statements.push(quote!(#close;));
        }
        let locate = self.locate(span);
        statements.insert(0, quote!(#locate;));
        statements
    }

    fn statement(&mut self, statement: &Stmt) -> Result<Statement> {
        match statement {
            Stmt::Local(local) if !configurations_of(statement).is_empty() => {
                self.configured_local(local)
            }
            Stmt::Local(local) => self.local(local),
            Stmt::Macro(call) => self.macro_call(&call.mac).map(Statement::from),
            Stmt::Expr(call @ (Expr::Call(_) | Expr::MethodCall(_)), _) if self.is_fixed(call) => {
                refuse(
                    call,
                    "a kernel can only assign signals, and this call reaches none",
                )
            }
            Stmt::Expr(expr, _) => self.expression(expr).map(Statement::from),
            Stmt::Item(item @ (Item::Const(_) | Item::Use(_) | Item::Type(_))) => {
                self.connect(item.to_token_stream(), Some(Vec::new()));
                Ok(Statement {
                    typed: item.to_token_stream(),
                    live: vec![item.to_token_stream()],
                })
            }
            Stmt::Item(item) => refuse(item, "move this item out of the kernel"),
        }
    }

    /// What follows is translated the same whether or not this `let` is compiled.
    fn configured_local(&mut self, local: &Local) -> Result<Statement> {
        let names = names_in(&local.pat);
        let before = Vec::from_iter(names.iter().map(|name| self.binding(&name.ident)));
        let statement = self.local(local)?;
        let changes = |(name, before): &(&&PatIdent, Option<Binding>)| {
            before.is_some() && *before != self.binding(&name.ident)
        };
        match names.iter().zip(before).find(changes) {
            Some((name, _)) => refuse(
                name,
                "under `#[cfg]`, this hides another kind of value; use `if cfg!(..)`",
            ),
            None => Ok(statement),
        }
    }

    fn local(&mut self, local: &Local) -> Result<Statement> {
        let (pattern, span) = (&local.pat, local.pat.span());
        let value = match &local.init {
            Some(LocalInit {
                diverge: Some((otherwise, _)),
                ..
            }) => {
                return refuse(otherwise, "a kernel cannot leave early; use `if let`");
            }
            Some(init) => &*init.expr,
            None => return self.declaration(pattern),
        };
        let is_mutable = names_in(pattern)
            .iter()
            .any(|name| name.mutability.is_some());
        let written = self.verbatim(value);
        let (shared, names) = match self.referent(value) {
            Some(part) if matches!(bare(value), Expr::Reference(_)) => {
                (self.borrow(part, false), self.bind_part(pattern)?)
            }
            _ if self.is_fixed(value) && !is_mutable => {
                (self.tag(&written, span).1, self.bind_fixed(pattern)?)
            }
            _ => {
                let (Code { typed, live }, whole) = (self.expression(value)?, self.temporary(span));
                let mut statements = self.pattern(pattern, &whole, false)?.statements;
                statements.insert(0, quote!(let #whole = #live;));
                return Ok(Statement {
                    typed: quote!(let #pattern = #typed;),
                    live: statements,
                });
            }
        };
        if !names.is_empty() {
            self.connect(quote!(let #pattern = #written;), Some(names));
        }
        let statement = quote!(let #pattern = #shared;);
        Ok(Statement {
            typed: statement.clone(),
            live: vec![statement],
        })
    }

    /// `let name;`, to be assigned later.
    fn declaration(&mut self, pattern: &Pat) -> Result<Statement> {
        let (name, written_type) = match pattern {
            Pat::Type(typed) => (&*typed.pat, typed.ty.to_token_stream()),
            plain => (plain, quote!(_)),
        };
        let Pat::Ident(name) = name else {
            return refuse(pattern, "give this pattern a value");
        };
        let (name, label) = (&name.ident, name.ident.to_string());
        let (slot, typed) = self.tag(quote!(__internal::any_value()), name.span());
        let variable = build("declare", name.span(), quote!(#slot, #label));
        self.bind(name, Binding::Variable);
        Ok(Statement {
            typed: quote!(let mut #name: #written_type = #typed;),
            live: vec![quote!(let #name = #variable;)],
        })
    }
}
