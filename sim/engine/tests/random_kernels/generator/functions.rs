//! Functions and methods that are marked `#[hdl_gen]`, and calls of them.

use super::patterns::Allowed;
use super::scope::Entry;
use super::types::{GENERIC, Type};
use super::writer::{Function, Given, Writer};

impl Writer {
    pub fn functions(&mut self) -> String {
        (0..=self.dice.below(2)).map(|_| self.function()).collect()
    }

    fn function(&mut self) -> String {
        let receiver = one_of! { self, "function",
            "free" * 2 => None,
            "method of a struct" => Some(self.dice.pick(&self.records)),
            "method of an enum" => Some(self.dice.pick(&self.enums)),
        };
        self.is_generic = self.dice.word("function", "plain generic") == "generic";
        let mut parameters = vec![Type::Bits(130), self.any_type()];
        parameters.extend(self.is_generic.then_some(Type::Bits(GENERIC)));
        let function = Function {
            name: self.name("function"),
            receiver,
            parameters,
            result: self.any_type(),
            is_generic: self.is_generic,
        };
        let text = self.scoped(|this| this.deeper(|this| this.definition(&function)));
        self.functions.push(function);
        self.is_generic = false;
        text
    }

    fn definition(&mut self, function: &Function) -> String {
        let Function { name, result, .. } = function;
        let mut parameters = Vec::new();
        let first = ("word", &function.parameters[0]);
        if let Some(receiver) = &function.receiver {
            self.bind(Entry::new("self", receiver));
            parameters.push("self".to_owned());
        }
        self.bind(Entry::new(first.0, first.1));
        parameters.push(format!("{}: {}", first.0, first.1));
        for kind in &function.parameters[1..] {
            parameters.push(format!("{}: {kind}", self.pattern(kind, Allowed::Names)));
        }
        let start = self.value(result, Given::All);
        self.bind(Entry::assignable("result", "result", result));
        let statements: String = (0..self.dice.below(3)).map(|_| self.statement()).collect();
        let generics = if function.is_generic {
            "<const N: usize>"
        } else {
            ""
        };
        let text = format!(
            "#[hdl_gen]\nfn {name}{generics}({}) -> {result} {{\n\
             let mut result: {result} = {start};\n{statements}result\n}}\n",
            parameters.join(", ")
        );
        match &function.receiver {
            Some(receiver) => format!("impl {receiver} {{\n{text}}}\n"),
            None => text,
        }
    }

    /// Each function that can give a `kind`, and the width that its `N` must then have.
    pub fn calls_giving(&self, kind: &Type) -> Vec<(Function, usize)> {
        let widths = [16].into_iter().chain(self.is_generic.then_some(GENERIC));
        let with = |width| self.functions.iter().map(move |own| (own.clone(), width));
        let mut calls = Vec::from_iter(widths.flat_map(with));
        calls.retain(|(function, width)| function.result.instance(*width) == *kind);
        calls
    }

    pub fn call(&mut self, function: &Function, width: usize) -> String {
        let (name, given) = one_of! { self, "call",
            "plain" if !function.is_generic => (function.name.clone(), Given::All),
            "width inferred" if function.is_generic => (function.name.clone(), Given::Nothing),
            "width written" if function.is_generic => {
                (Self::sized(&function.name, width, Given::Nothing), Given::All)
            },
        };
        let receiver = (function.receiver.as_ref()).map(|kind| self.exact(kind) + ".");
        let argument = |kind: &Type| self.value(&kind.instance(width), given);
        let arguments = Vec::from_iter(function.parameters.iter().map(argument));
        format!(
            "{}{name}({})",
            receiver.unwrap_or_default(),
            arguments.join(", ")
        )
    }

    /// A statement for each function, so that none goes uncalled.
    pub fn call_each(&mut self) -> String {
        let functions = self.functions.clone();
        let call = |function: &Function| {
            let (name, value) = (
                self.name("v"),
                self.at_depth(1, |this| this.call(function, 16)),
            );
            let kind = function.result.instance(16);
            self.bind(Entry::new(&name, &kind));
            format!("let {name} = {value};\n{}", self.show(&name, &kind))
        };
        functions.iter().map(call).collect()
    }
}
