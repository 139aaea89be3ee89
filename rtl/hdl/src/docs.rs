//! Carries doc comments past rust-hdl's probe and type descriptors, which have no place for them.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

type FieldDocs = &'static [(&'static str, &'static str)];

thread_local! {
    static NEXT: Cell<&'static str> = const { Cell::new("") };
    static FIELDS: RefCell<HashMap<&'static str, FieldDocs>> = RefCell::default();
}

/// Gives the doc of the field that a probe is about to visit.
pub fn document_next(doc: &'static str) {
    NEXT.set(doc);
}

/// The doc of the field being visited, once.
pub fn take_doc() -> &'static str {
    NEXT.take()
}

/// Gives the docs of the struct whose descriptor is being made.
pub fn document_fields(structure: &'static str, docs: FieldDocs) {
    FIELDS.with_borrow_mut(|known| known.insert(structure, docs));
}

/// The doc of a field in the descriptor that was made last under this name.
pub fn field_doc(structure: &str, field: &str) -> &'static str {
    let docs = FIELDS.with_borrow(|known| known.get(structure).copied());
    let found = docs.unwrap_or_default().iter().find(|doc| doc.0 == field);
    found.map_or("", |doc| doc.1)
}
