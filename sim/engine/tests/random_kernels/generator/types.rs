//! The types of values, as Rust writes them.

use std::fmt;
use std::rc::Rc;

/// Stands for the generic width `N`, which is from this to 16. Whatever suits this suits those.
pub const GENERIC: usize = 13;

pub const U64: Type = Type::Integer(Integer("u64"));
pub const USIZE: Type = Type::Integer(Integer("usize"));

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Bool,
    Bits(usize),
    Signed(usize),
    Integer(Integer),
    /// Of so many variants.
    Enum(usize),
    Record(Rc<Record>),
    /// A struct that is generic in its fields' types.
    Pair(Rc<[Type; 2]>),
    /// A struct that is generic in a width.
    Tagged(usize),
    Tuple(Vec<Type>),
    Array(Rc<Type>, usize),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Integer(pub &'static str);

#[derive(Debug, PartialEq)]
pub struct Record {
    pub name: String,
    pub fields: Vec<Type>,
}

impl Integer {
    pub fn width(self) -> usize {
        self.0[1..].parse().unwrap_or(usize::BITS as usize)
    }

    pub fn is_signed(self) -> bool {
        self.0.starts_with('i')
    }
}

impl Type {
    /// The name and type of each field or element.
    pub fn members(&self) -> Vec<(String, Type)> {
        let (prefix, types) = match self {
            Self::Record(record) => ("f", record.fields.clone()),
            Self::Pair(both) => ("f", both.to_vec()),
            &Self::Tagged(width) => ("f", vec![Self::Bool, Self::Bits(width)]),
            Self::Tuple(members) => ("", members.clone()),
            Self::Array(element, count) => ("", vec![Self::clone(element); *count]),
            _ => return Vec::new(),
        };
        let named = |(index, member)| (format!("{prefix}{index}"), member);
        types.into_iter().enumerate().map(named).collect()
    }

    /// Without its generic arguments.
    pub fn struct_name(&self) -> Option<&str> {
        match self {
            Self::Record(record) => Some(&record.name),
            Self::Pair(_) => Some("Pair"),
            Self::Tagged(_) => Some("Tagged"),
            _ => None,
        }
    }

    pub fn width(&self) -> usize {
        match *self {
            Self::Bool => 1,
            Self::Bits(width) | Self::Signed(width) => width,
            Self::Integer(integer) => integer.width(),
            Self::Enum(variants) => variants.next_power_of_two().ilog2() as usize,
            _ => self.members().iter().map(|(_, own)| own.width()).sum(),
        }
    }

    /// Whether a signal can have this type.
    pub fn is_synth(&self) -> bool {
        !matches!(self, Self::Integer(_) | Self::Tuple(_) | Self::Array(..))
    }

    /// Whether it, or a member at any depth, is `wanted`.
    pub fn holds(&self, wanted: &dyn Fn(&Type) -> bool) -> bool {
        wanted(self) || self.members().iter().any(|(_, own)| own.holds(wanted))
    }

    /// With `width` for `N`.
    pub fn instance(&self, width: usize) -> Self {
        let instance = |own: &Self| own.instance(width);
        match self {
            Self::Bits(GENERIC) => Self::Bits(width),
            Self::Tagged(GENERIC) => Self::Tagged(width),
            Self::Pair(both) => Self::Pair(both.each_ref().map(instance).into()),
            Self::Tuple(members) => Self::Tuple(members.iter().map(instance).collect()),
            Self::Array(element, count) => Self::Array(instance(element).into(), *count),
            plain => plain.clone(),
        }
    }

    /// As an expression names it.
    pub fn path(&self) -> String {
        self.to_string().replacen('<', "::<", 1)
    }
}

pub fn width_text(width: usize) -> String {
    match width {
        GENERIC => "N".to_owned(),
        _ => width.to_string(),
    }
}

pub fn tuple_text(members: &[String]) -> String {
    match members {
        [only] => format!("({only},)"),
        _ => format!("({})", members.join(", ")),
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Bool => write!(f, "Bit"),
            Self::Bits(width) => write!(f, "Bits<{}>", width_text(*width)),
            Self::Signed(width) => write!(f, "Signed<{width}>"),
            Self::Integer(integer) => f.write_str(integer.0),
            Self::Enum(variants) => write!(f, "Enum{variants}"),
            Self::Record(record) => f.write_str(&record.name),
            Self::Pair(both) => write!(f, "Pair<{}, {}>", both[0], both[1]),
            Self::Tagged(width) => write!(f, "Tagged<{}>", width_text(*width)),
            Self::Tuple(members) => f.write_str(&tuple_text(&Vec::from_iter(
                members.iter().map(Self::to_string),
            ))),
            Self::Array(element, count) => write!(f, "[{element}; {count}]"),
        }
    }
}
