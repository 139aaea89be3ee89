//! How a type lies in bits.

use rust_hdl::prelude::{TypeDescriptor, TypeKind, clog2};

/// Stands for a type. A kernel's generic methods hand this to plain ones, so that their work is
/// compiled once, and not for each type in each design.
pub type ShapeOf = fn() -> Shape;

#[derive(Clone, Debug, Default)]
pub struct Shape {
    pub width: usize,
    /// For an enum, how many values it has. Otherwise zero.
    pub variants: usize,
    /// For a struct, tuple or array, its members, the lowest first.
    pub members: Vec<(String, Shape)>,
}

impl Shape {
    pub fn plain(width: usize) -> Self {
        Self {
            width,
            ..Self::default()
        }
    }

    pub fn composite(members: Vec<(String, Shape)>) -> Self {
        Self {
            width: members.iter().map(|(_, member)| member.width).sum(),
            variants: 0,
            members,
        }
    }

    pub fn numbered(members: impl IntoIterator<Item = Shape>) -> Self {
        let named = |(index, member): (usize, Shape)| (index.to_string(), member);
        Self::composite(members.into_iter().enumerate().map(named).collect())
    }

    pub fn of(descriptor: &TypeDescriptor) -> Self {
        match &descriptor.kind {
            &TypeKind::Bits(width) | &TypeKind::Signed(width) => Self::plain(width),
            TypeKind::Enum(names) => Self {
                variants: names.len(),
                ..Self::plain(clog2(names.len()))
            },
            TypeKind::Composite(fields) => Self::composite(
                (fields.iter())
                    .map(|field| (field.fieldname.clone(), Self::of(&field.kind)))
                    .collect(),
            ),
        }
    }

    /// The lowest bit and the shape of a member.
    pub fn member(&self, name: &str) -> Option<(usize, &Shape)> {
        let mut low = 0;
        for (own, member) in &self.members {
            if own == name {
                return Some((low, member));
            }
            low += member.width;
        }
        None
    }

    /// The name and width of each innermost member that has bits, the lowest first.
    pub fn leaves(&self, name: &str) -> Vec<(String, usize)> {
        match &self.members[..] {
            _ if self.width == 0 => Vec::new(),
            [] => vec![(name.to_owned(), self.width)],
            members => (members.iter())
                .flat_map(|(own, member)| member.leaves(&format!("{name}${own}")))
                .collect(),
        }
    }

    /// The widths of the leaves. A value without bits stands as one bit that is zero.
    pub fn fields(&self) -> Vec<usize> {
        match self.width {
            0 => vec![1],
            _ => self.leaves("").iter().map(|&(_, width)| width).collect(),
        }
    }
}
