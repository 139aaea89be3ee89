//! The attributes that a kernel may hold: those that change no meaning, and `#[cfg]` on a statement.

use super::translator::refuse;
use syn::visit::{self, Visit};
use syn::{Attribute, Block, Expr, Item, Result, Stmt};

const HARMLESS: [&str; 6] = ["allow", "deny", "doc", "expect", "rustfmt", "warn"];

pub fn configurations_of(statement: &Stmt) -> Vec<&Attribute> {
    let attributes: &[Attribute] = match statement {
        Stmt::Local(own) => &own.attrs,
        Stmt::Macro(own) => &own.attrs,
        Stmt::Expr(Expr::Block(own), _) => &own.attrs,
        Stmt::Expr(Expr::Call(own), _) => &own.attrs,
        Stmt::Expr(Expr::ForLoop(own), _) => &own.attrs,
        Stmt::Expr(Expr::If(own), _) => &own.attrs,
        Stmt::Expr(Expr::Macro(own), _) => &own.attrs,
        Stmt::Expr(Expr::Match(own), _) => &own.attrs,
        Stmt::Expr(Expr::MethodCall(own), _) => &own.attrs,
        _ => &[],
    };
    let is_outer_cfg =
        |own: &&Attribute| own.path().is_ident("cfg") && matches!(own.style, syn::AttrStyle::Outer);
    attributes.iter().filter(is_outer_cfg).collect()
}

#[derive(Default)]
struct Search<'a> {
    translated: Vec<&'a Attribute>,
    unknown: Option<&'a Attribute>,
}

impl<'a> Visit<'a> for Search<'a> {
    fn visit_stmt(&mut self, statement: &'a Stmt) {
        self.translated.extend(configurations_of(statement));
        visit::visit_stmt(self, statement);
    }

    fn visit_attribute(&mut self, attribute: &'a Attribute) {
        let name = &attribute.path().segments[0].ident;
        let is_translated = self
            .translated
            .iter()
            .any(|own| std::ptr::eq(*own, attribute));
        if !is_translated && !HARMLESS.iter().any(|harmless| name == harmless) {
            self.unknown.get_or_insert(attribute);
        }
    }

    /// An item is copied as it stands.
    fn visit_item(&mut self, _item: &'a Item) {}
}

pub fn refuse_unknown(body: &Block) -> Result<()> {
    let mut search = Search::default();
    search.visit_block(body);
    search.unknown.map_or(Ok(()), |attribute| {
        refuse(
            attribute,
            "a kernel may have only lints, and `#[cfg]` on a whole statement",
        )
    })
}
