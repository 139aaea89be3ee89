//! What is known at one point of a kernel, and the pieces that its translation is made of.

use crate::source::{Source, line_of};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::{Attribute, Error, Expr, Ident, Result};

/// One construct, in the two copies of a kernel that make up `hdl`.
pub struct Code {
    /// As in the source, but with each expression's type noted in a slot. It is never run.
    pub typed: TokenStream,
    /// Builds its hardware, and gives a `Wire`.
    pub live: TokenStream,
}

/// What a name in a kernel stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Binding {
    /// A value that depends on no signal.
    Fixed,
    /// The block, or a reference to a part of it.
    Part,
    Wire,
    Variable,
}

/// What the source has where a `match` is translated.
#[derive(Clone, Copy)]
pub enum Written {
    Match,
    /// The span is that of the `if`.
    IfLet(Span),
    /// `matches!`, which is a value and has no branches.
    Test,
}

/// A statement of rust-hdl's `connect`, which marks the signals that a kernel assigns.
struct Connection {
    tokens: TokenStream,
    /// For a `let`, its names. It is left out unless they are used.
    defines: Option<Vec<String>>,
}

pub struct Translator {
    pub source: Source,
    /// It is a block's `update`, and not a function.
    pub is_update: bool,
    /// A derive wrote it, so its choices are no branches of the source.
    pub is_derived: bool,
    /// How many choices by a signal enclose this point.
    pub hardware_choices: usize,
    /// The `#[cfg]`s of the enclosing statements.
    pub configurations: Vec<Attribute>,
    pub slots: Vec<TokenStream>,
    bindings: Vec<(String, Binding)>,
    /// Inside [`Self::only_reading`], how many of the bindings are from outside it.
    read_only: Option<usize>,
    connections: Vec<Connection>,
    temporaries: usize,
}

pub fn refuse<T>(construct: impl ToTokens, problem: &str) -> Result<T> {
    Err(Error::new_spanned(construct, problem))
}

/// A name that the source cannot see. An error in its use points at `span`.
pub fn hidden(name: &str, span: Span) -> Ident {
    Ident::new(name, Span::mixed_site().located_at(span))
}

/// A call of the `Kernel`'s method `name`.
pub fn build(name: &str, span: Span, arguments: TokenStream) -> TokenStream {
    let (kernel, method) = (hidden("kernel", span), hidden(name, span));
    // With tokens of mixed origin, rustc would blame the attribute and not the source's line.
    quote_spanned!(kernel.span()=> #kernel.#method(#arguments))
}

/// `expr` without its brackets.
pub fn bare(expr: &Expr) -> &Expr {
    match expr {
        Expr::Paren(inner) => bare(&inner.expr),
        Expr::Group(inner) => bare(&inner.expr),
        _ => expr,
    }
}

impl Code {
    pub fn unit(span: Span) -> Self {
        Self {
            typed: quote!({}),
            live: build("unit", span, quote!()),
        }
    }

    /// Makes an operand of something that would otherwise be read as a statement.
    pub fn bracketed(self) -> Self {
        let Self { typed, live } = self;
        Self {
            typed: quote!((#typed)),
            live: quote!((#live)),
        }
    }
}

impl Translator {
    pub fn new(source: Source, is_update: bool) -> Self {
        Self {
            source,
            is_update,
            is_derived: false,
            hardware_choices: 0,
            configurations: Vec::new(),
            slots: Vec::new(),
            bindings: Vec::new(),
            read_only: None,
            connections: Vec::new(),
            temporaries: 0,
        }
    }

    pub fn bind(&mut self, name: &impl ToString, binding: Binding) {
        self.bindings.push((name.to_string(), binding));
    }

    pub fn binding(&self, name: &Ident) -> Option<Binding> {
        let found = self.bindings.iter().rev().find(|(own, _)| name == own);
        found.map(|&(_, binding)| binding)
    }

    /// What `expr` stands for, if it is a name that the kernel binds.
    pub fn named(&self, expr: &Expr) -> Option<Binding> {
        match bare(expr) {
            Expr::Path(path) if path.qself.is_none() => self.binding(path.path.get_ident()?),
            _ => None,
        }
    }

    /// Runs `translate` on an index, a guard or the arguments of `set_bits`. Rust evaluates these in the
    /// middle of reaching a place, or more than once, so they may assign only their own variables.
    pub fn only_reading<T>(&mut self, translate: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let outer = self.read_only.replace(self.bindings.len());
        let result = translate(self);
        self.read_only = outer;
        result
    }

    /// Refuses `target`, a signal or a variable, where it may only be read.
    pub fn check_assignable(&self, target: &impl ToTokens) -> Result<()> {
        let name = target.to_token_stream().to_string();
        let is_target =
            |(own, binding): &(String, Binding)| *own == name && *binding == Binding::Variable;
        match self.read_only {
            Some(outer) if !self.bindings[outer..].iter().any(is_target) => refuse(
                target,
                "an index, a guard or an argument of `set_bits` cannot assign; do that in a statement before it",
            ),
            _ => Ok(()),
        }
    }

    pub fn temporary(&mut self, span: Span) -> Ident {
        self.temporaries += 1;
        format_ident!("{}{}", hidden("value", span), self.temporaries)
    }

    /// Notes the type of `typed` in a new slot. Gives the slot, and `typed` as it now reads.
    pub fn tag(&mut self, typed: impl ToTokens, span: Span) -> (Ident, TokenStream) {
        let (slot, configurations) = (self.temporary(span), &self.configurations);
        (self.slots)
            .push(quote_spanned!(span=> #(#configurations)* let #slot = __internal::slot();));
        let tagged = quote_spanned!(span=> #slot.tag(#typed));
        (slot, tagged)
    }

    /// An operation whose result has the type of `typed`. The `Kernel`'s method takes its slot first.
    pub fn operation(
        &mut self,
        method: &str,
        span: Span,
        typed: TokenStream,
        arguments: TokenStream,
    ) -> Code {
        let (slot, typed) = self.tag(typed, span);
        let live = build(method, span, quote!(#slot, #arguments));
        Code { typed, live }
    }

    /// Says which line the following hardware comes from.
    pub fn locate(&self, span: Span) -> TokenStream {
        let (file, line) = (&self.source.name, line_of(span));
        build("at", span, quote!(#file, #line))
    }

    /// Gives the `Kernel` the text of the file.
    pub fn embed_file(&self, span: Span) -> TokenStream {
        let (name, path) = (&self.source.name, &self.source.compiled_path);
        let text = self.source.text();
        build("file", span, quote!(#name, #path, #text))
    }

    pub fn connect(&mut self, tokens: TokenStream, defines: Option<Vec<String>>) {
        let configurations = &self.configurations;
        let tokens = match defines {
            None if tokens.is_empty() => return,
            None => quote!(#(#configurations)* { #tokens }),
            Some(_) => quote!(#(#configurations)* #tokens),
        };
        self.connections.push(Connection { tokens, defines });
    }

    /// Runs `translate` in a scope of its own. Also gives that scope's statements of `connect`.
    pub fn scope<T>(
        &mut self,
        translate: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, TokenStream)> {
        let (bindings, connections) = (self.bindings.len(), self.connections.len());
        let result = translate(self)?;
        self.bindings.truncate(bindings);
        let own = self.connections.split_off(connections);
        let mut statements = TokenStream::new();
        if own.iter().any(|connection| connection.defines.is_none()) {
            for Connection { tokens, defines } in own.into_iter().rev() {
                let is_used =
                    |names: Vec<String>| names.is_empty() || mentions(statements.clone(), &names);
                if defines.is_none_or(is_used) {
                    statements = quote!(#tokens #statements);
                }
            }
        }
        Ok((result, statements))
    }

    /// As [`Self::scope`], for one whose assignments count whether or not it runs.
    pub fn inner_scope<T>(&mut self, translate: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        let (result, connections) = self.scope(translate)?;
        self.connect(connections, None);
        Ok(result)
    }
}

fn mentions(tokens: TokenStream, names: &[String]) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(name) => names.contains(&name.to_string()),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}
