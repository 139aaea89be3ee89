//! Builds structs, tuples and arrays, and reaches into them.

use super::types::{Type, tuple_text};
use super::writer::{Given, Writer};

impl Writer {
    pub fn composite(&mut self, kind: &Type, given: Given) -> String {
        let (name, member) = self.dice.pick(&kind.members());
        one_of! { self, "composite",
            "each member" * 2 => self.of_members(kind, given, Self::value),
            "..other" if kind.struct_name().is_some() => {
                let (own, other) = (self.value(&member, Given::All), self.value(kind, Given::All));
                match self.dice.word("field of a literal", "named shorthand") {
                    "named" => format!("({} {{ {name}: {own}, ..{other} }})", kind.path()),
                    _ => format!("({{ let {name}: {member} = {own}; {} {{ {name}, ..{other} }} }})", kind.path()),
                }
            },
            "[a; N]" if matches!(kind, Type::Array(..)) => {
                format!("[{}; {}]", self.value(&member, given), kind.members().len())
            },
        }
    }

    pub fn of_members(
        &mut self,
        kind: &Type,
        given: Given,
        member: fn(&mut Self, &Type, Given) -> String,
    ) -> String {
        let mut members = kind.members();
        let Some(name) = kind.struct_name() else {
            let values = Vec::from_iter(members.iter().map(|(_, own)| member(self, own, given)));
            return match kind {
                Type::Tuple(_) => tuple_text(&values),
                _ => format!("[{}]", values.join(", ")),
            };
        };
        let (path, given) = match self.dice.one_in(2) {
            true => (name.to_owned(), given),
            false => (kind.path(), Given::All),
        };
        members.rotate_left(self.dice.below(2));
        let field = |(name, own): &(String, Type)| format!("{name}: {}", member(self, own, given));
        let fields = Vec::from_iter(members.iter().map(field));
        format!("({path} {{ {} }})", fields.join(", "))
    }

    /// Extends `whole` to itself or to a member at any depth, whose type is `wanted`.
    pub fn part_of(
        &mut self,
        whole: String,
        kind: &Type,
        wanted: &dyn Fn(&Type) -> bool,
    ) -> (String, Type) {
        let mut members = kind.members();
        members.retain(|(_, member)| member.holds(wanted));
        if members.is_empty() || wanted(kind) && self.dice.one_in(3) {
            return (whole, kind.clone());
        }
        let (name, member) = self.dice.pick(&members);
        let part = match *kind {
            Type::Array(_, count) => format!("{whole}[{}]", self.index_below(count)),
            _ => format!("{whole}.{name}"),
        };
        self.part_of(part, &member, wanted)
    }
}
