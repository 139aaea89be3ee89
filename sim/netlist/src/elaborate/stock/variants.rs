//! Finds the enum value that a path in a stock kernel names. The tree has its spelling, not its type.

use crate::elaborate::symbols::Symbols;
use rust_hdl::prelude::{TypeDescriptor, TypeKind, clog2};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Variant {
    pub index: usize,
    /// How many values its enum has.
    pub count: usize,
}

impl Variant {
    pub fn width(self) -> usize {
        clog2(self.count)
    }
}

/// An enum within a type.
pub(super) struct Enum<'a> {
    pub low: usize,
    /// `Type::Variant` for each value.
    names: &'a [String],
}

impl Enum<'_> {
    /// The value whose name ends with the same `parts` as `path`.
    fn variant(&self, path: &str, parts: usize) -> Option<Variant> {
        let is_named = |name: &String| {
            name.rsplit("::")
                .take(parts)
                .eq(path.rsplit('$').take(parts))
        };
        let index = self.names.iter().position(is_named)?;
        let count = self.names.len();
        Some(Variant { index, count })
    }

    /// Where Rust wants this enum, the path's last name is enough: the rest may be an alias.
    pub fn variant_by_last_name(&self, path: &str) -> Option<Variant> {
        self.variant(path, 1)
    }

    pub fn width(&self) -> usize {
        clog2(self.names.len())
    }
}

pub(super) fn enums_in(descriptor: &TypeDescriptor) -> Vec<Enum<'_>> {
    fn walk<'a>(descriptor: &'a TypeDescriptor, low: &mut usize, found: &mut Vec<Enum<'a>>) {
        match &descriptor.kind {
            TypeKind::Bits(width) | TypeKind::Signed(width) => *low += width,
            TypeKind::Composite(fields) => fields
                .iter()
                .for_each(|field| walk(&field.kind, low, found)),
            TypeKind::Enum(names) => {
                found.push(Enum { low: *low, names });
                *low += clog2(names.len());
            }
        }
    }
    let mut found = Vec::new();
    walk(descriptor, &mut 0, &mut found);
    found
}

/// The one value of the block's enums that has the type's name and the variant's that end `path`.
pub(super) fn variant(symbols: &Symbols, path: &str) -> Result<Variant, String> {
    let enums = symbols
        .by_name
        .values()
        .flat_map(|symbol| enums_in(symbol.descriptor));
    let mut matches = enums.filter_map(|known| known.variant(path, 2));
    let shown = path.replace('$', ".");
    match matches.next() {
        Some(first) if matches.all(|other| other == first) => Ok(first),
        Some(_) => Err(format!("`{shown}` fits more than one enum")),
        None => Err(format!(
            "`{shown}` is no signal, `Constant` field, loop index or enum value of this block"
        )),
    }
}
