//! Finds the expressions that depend on no signal, and the references to parts of the block.

use super::translator::{Binding, Translator, bare, refuse};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::fold::{self, Fold};
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{
    BinOp, Block, Expr, ExprMethodCall, Member, Pat, PatIdent, Result, Stmt, parse_quote_spanned,
};

/// The methods that ask how many parts a field holds.
const COUNTS: [&str; 4] = ["len", "is_empty", "is_some", "is_none"];

pub fn is_compound_assignment(op: &BinOp) -> bool {
    use BinOp::*;
    let is_comparison = matches!(op, Eq(_) | Ne(_) | Le(_) | Ge(_));
    !is_comparison && op.to_token_stream().to_string().ends_with('=')
}

pub fn is_named(member: &Member, wanted: impl Fn(&str) -> bool) -> bool {
    matches!(member, Member::Named(name) if wanted(&name.to_string()))
}

/// The names in a pattern, of constants as well as of bindings.
pub fn names_in(pattern: &Pat) -> Vec<&PatIdent> {
    struct Names<'a>(Vec<&'a PatIdent>);
    impl<'a> Visit<'a> for Names<'a> {
        fn visit_pat_ident(&mut self, name: &'a PatIdent) {
            self.0.push(name);
            visit::visit_pat_ident(self, name);
        }

        fn visit_expr(&mut self, _guard: &'a Expr) {}
    }
    let mut names = Names(Vec::new());
    names.visit_pat(pattern);
    names.0
}

impl Translator {
    pub fn is_fixed(&self, expr: &Expr) -> bool {
        let fixed = |expr: &Expr| self.is_fixed(expr);
        match expr {
            Expr::Lit(_) | Expr::Const(_) => true,
            Expr::Path(_) => matches!(self.named(expr), None | Some(Binding::Fixed)),
            Expr::Paren(_) | Expr::Group(_) => fixed(bare(expr)),
            Expr::Field(field) if is_named(&field.member, |name| name.starts_with('_')) => {
                self.is_part(&field.base) || fixed(&field.base)
            }
            Expr::Field(field) => fixed(&field.base),
            Expr::Index(index) => fixed(&index.expr) && fixed(&index.index),
            Expr::Unary(unary) => fixed(&unary.expr),
            Expr::Cast(cast) => fixed(&cast.expr),
            Expr::Reference(reference) => reference.mutability.is_none() && fixed(&reference.expr),
            Expr::Binary(binary) => {
                !is_compound_assignment(&binary.op) && fixed(&binary.left) && fixed(&binary.right)
            }
            Expr::Range(range) => range.start.iter().chain(&range.end).all(|end| fixed(end)),
            Expr::Call(call) => fixed(&call.func) && call.args.iter().all(fixed),
            Expr::MethodCall(call) => {
                self.counts_parts(call) || fixed(&call.receiver) && call.args.iter().all(fixed)
            }
            Expr::Closure(closure) => fixed(&closure.body),
            Expr::Tuple(tuple) => tuple.elems.iter().all(fixed),
            Expr::Array(array) => array.elems.iter().all(fixed),
            Expr::Repeat(repeat) => fixed(&repeat.expr),
            Expr::Struct(literal) => {
                literal.fields.iter().all(|field| fixed(&field.expr))
                    && literal.rest.as_deref().is_none_or(fixed)
            }
            Expr::Block(block) => block.label.is_none() && self.is_fixed_block(&block.block),
            Expr::Let(condition) => fixed(&condition.expr),
            Expr::If(choice) => {
                fixed(&choice.cond)
                    && self.is_fixed_block(&choice.then_branch)
                    && (choice.else_branch.as_ref()).is_some_and(|(_, otherwise)| fixed(otherwise))
            }
            Expr::Match(choice) => {
                self.chooses_by_fixed(choice) && choice.arms.iter().all(|arm| fixed(&arm.body))
            }
            Expr::Macro(call) => {
                call.mac.path.is_ident("cfg")
                    || call.mac.path.is_ident("matches")
                        && Self::match_of(&call.mac).is_ok_and(|choice| fixed(&Expr::Match(choice)))
            }
            _ => false,
        }
    }

    fn is_fixed_block(&self, block: &Block) -> bool {
        matches!(&block.stmts[..], [Stmt::Expr(only, None)] if self.is_fixed(only))
    }

    pub fn chooses_by_fixed(&self, choice: &syn::ExprMatch) -> bool {
        self.is_fixed(&choice.expr)
            && choice.arms.iter().all(|arm| match &arm.pat {
                Pat::Guard(guarded) => self.is_fixed(&guarded.guard),
                _ => true,
            })
    }

    /// Whether `expr` is the block, or a path to a part or a signal of it.
    pub fn is_part(&self, expr: &Expr) -> bool {
        match bare(expr) {
            Expr::Field(field) => {
                let is_hardware = is_named(&field.member, |name| !name.starts_with('_'));
                is_hardware && self.is_part(&field.base) && self.next_of(expr).is_none()
            }
            Expr::Index(index) => self.is_part(&index.expr) && self.is_fixed(&index.index),
            name => self.named(name) == Some(Binding::Part),
        }
    }

    /// The signal of `signal.next`.
    pub fn next_of<'a>(&self, expr: &'a Expr) -> Option<&'a Expr> {
        let Expr::Field(field) = bare(expr) else {
            return None;
        };
        let is_of_block =
            matches!(bare(&field.base), Expr::Path(base) if base.path.is_ident("self"));
        let is_next = is_named(&field.member, |name| name == "next") && !is_of_block;
        (is_next && self.is_part(&field.base)).then_some(&field.base)
    }

    /// The part that `&part`, `&mut part` or a name for a part refers to.
    pub fn referent<'a>(&self, expr: &'a Expr) -> Option<&'a Expr> {
        match bare(expr) {
            Expr::Reference(reference) if self.is_part(&reference.expr) => Some(&reference.expr),
            name => (self.named(name) == Some(Binding::Part)).then_some(name),
        }
    }

    /// A reference to a part, which is `mutable` or not.
    pub fn borrow(&self, part: &Expr, mutable: bool) -> TokenStream {
        let mutable = mutable.then(|| quote!(mut));
        let through_name = self.named(part).map(|_| quote!(*));
        let part = self.verbatim(part);
        quote!(&#mutable #through_name #part)
    }

    fn counts_parts(&self, call: &ExprMethodCall) -> bool {
        COUNTS.iter().any(|name| call.method == name)
            && call.args.is_empty()
            && self.is_part(&call.receiver)
    }

    /// A fixed expression or a part, for Rust to evaluate. A block's own `len` might read a signal, so
    /// the types whose length is asked are checked.
    pub fn verbatim(&self, expr: &Expr) -> Expr {
        struct CheckCounts<'a>(&'a Translator);
        impl Fold for CheckCounts<'_> {
            fn fold_expr_method_call(&mut self, call: ExprMethodCall) -> ExprMethodCall {
                let counts_parts = self.0.counts_parts(&call);
                let mut call = fold::fold_expr_method_call(self, call);
                if counts_parts {
                    let parts = &call.receiver;
                    call.receiver =
                        parse_quote_spanned!(parts.span()=> __internal::collection(&#parts));
                }
                call
            }
        }
        CheckCounts(self).fold_expr(expr.clone())
    }

    /// Binds the names of a pattern that matches a fixed value, and gives them.
    pub fn bind_fixed(&mut self, pattern: &Pat) -> Result<Vec<String>> {
        let names = names_in(pattern);
        if let Some(name) = names.iter().find(|name| name.mutability.is_some()) {
            return refuse(name, "only a `let` can be `mut` in a kernel");
        }
        names
            .iter()
            .for_each(|name| self.bind(&name.ident, Binding::Fixed));
        Ok(names.iter().map(|name| name.ident.to_string()).collect())
    }
}
