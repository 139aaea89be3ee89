//! Blocks, their signals and their children.
//!
//! No design has a loop. A signal is read only after it has been assigned, unless its last value
//! comes from inputs and registers alone.

use super::scope::{Entry, Scope};
use super::types::{GENERIC, Type, U64};
use super::writer::{Block, Given, Writer};

/// What a block's holder needs to know of it. Signals are given by their names.
#[derive(Default)]
struct Ports {
    inputs: Vec<(String, Type)>,
    outputs: Vec<(String, Type)>,
}

const SHOWN_OPERATIONS: usize = 16;
const BUNDLES: &str = "#[derive(LogicInterface, Default)]\n#[join = \"Sink\"]\n\
    struct Source<T: Synth> { data: Signal<Out, T>, ready: Signal<In, Bit> }\n\
    #[derive(LogicInterface, Default)]\n#[join = \"Source\"]\n\
    struct Sink<T: Synth> { data: Signal<In, T>, ready: Signal<Out, Bit> }\n";

impl Writer {
    pub fn design(&mut self) -> String {
        let children = self.dice.word("children", "none one joined");
        let carried = (children == "joined").then(|| self.input_type());
        let mut text = String::from(if carried.is_some() { BUNDLES } else { "" });
        let child = (children != "none").then(|| self.child(carried.as_ref(), &mut text));

        self.is_generic = self.dice.word("block", "plain generic") == "generic";
        self.begin_block(3);
        let early = self.scope.clone();
        let mut closing = self.early_local(&early);
        let mut statements = String::new();
        if let Some((ports, carried)) = child.as_ref().zip(carried.as_ref()) {
            closing += &self.joined_children(ports, carried, &early);
        }
        statements += &self.call_each();
        statements += &self.statements(3);
        if let Some(ports) = child.as_ref().filter(|_| carried.is_none()) {
            let name = self.add_child();
            statements += &self.drive(&name, ports);
            statements += &self.read_child(&name, ports);
        }
        statements += &self.statements(3);
        statements.extend((0..SHOWN_OPERATIONS).map(|_| self.shown_operation()));
        if !self.block().banks.is_empty() {
            statements += &self.deeper(Self::use_bank);
        }
        text += &self.end_block("Top", &(statements + &closing));
        let width = format!("::<{}>", GENERIC + self.dice.below(4));
        let arguments = if self.is_generic { &width } else { "" };
        text + &format!(
            "pub fn design() -> impl Block + gatepress_hdl::Inputs {{ Top{arguments}::default() }}\n"
        )
    }

    /// A simulator drives bits, so no member may have codes that Rust has no value for.
    fn input_type(&mut self) -> Type {
        let has_spare = |kind: &Type| matches!(kind, Type::Enum(count) if !count.is_power_of_two());
        loop {
            let kind = self.signal_type();
            if !kind.members().iter().any(|(_, own)| own.holds(&has_spare)) {
                return kind;
            }
        }
    }

    /// Declares the inputs, registers and fixed fields, and gives the inputs.
    fn begin_block(&mut self, count: usize) -> Vec<(String, Type)> {
        self.block = Some(Block::default());
        let mut kinds = vec![Type::Bits(130)];
        kinds.extend((0..count).map(|_| self.input_type()));
        let mut inputs = Vec::new();
        for kind in kinds {
            let name = self.field("input", &format!("Signal<In, {kind}>"));
            self.bind(Entry::new(format!("self.{name}.val()"), &kind));
            inputs.push((name, kind));
        }
        let (limit, kind) = (self.field("_limit", "u64"), self.signal_type());
        let constant = self.field("constant", &format!("Constant<{kind}>"));
        let values = [&U64, &kind].map(|kind| self.literal(kind, Given::Size));
        self.block().initial += &format!(
            "{limit}: {}, {constant}: Constant::new({}), ",
            values[0], values[1]
        );
        self.bind(Entry::fixed(format!("self.{limit}"), &U64));
        self.bind(Entry::new(format!("self.{constant}.val()"), &kind));
        if self.dice.below(6) < count {
            self.add_bank();
        }
        inputs
    }

    fn end_block(&mut self, name: &str, statements: &str) -> String {
        let shown = self.show_from(0);
        let Block {
            fields,
            initial,
            opening,
            ..
        } = self.block.take().expect("a block was begun");
        let (parameters, arguments) = match self.is_generic {
            true => ("<const N: usize>", "<N>"),
            false => ("", ""),
        };
        format!(
            "#[derive(LogicBlock)]\nstruct {name}{parameters} {{\n\
             pub clk: Signal<In, Clock>,\npub rst: Signal<In, Bit>,\n{fields}}}\n\
             impl{parameters} Default for {name}{arguments} {{\n\
             fn default() -> Self {{ with_defaults!({name} {{ {initial}}}) }}\n}}\n\
             impl{parameters} Logic for {name}{arguments} {{\n#[hdl_gen]\nfn update(&mut self) {{\n\
             {opening}{statements}{shown}}}\n}}\n"
        )
    }

    /// Adds a register, and an output or a local, and then so many statements.
    fn statements(&mut self, count: usize) -> String {
        let kind = self.signal_type();
        let register = self.register(&kind);
        self.bind_register(&register, &kind);
        let mut text = self.show(&format!("{register}.q.val()"), &kind);
        let direction = self.dice.word("assigned signal", "Out Local");
        let (assignments, (signal, own)) = self.assigned_signal(direction);
        text += &assignments;
        text.extend((0..count).map(|_| self.statement()));
        text += &self.show(&format!("self.{signal}.val()"), &own);
        let mut arm =
            |this: &mut Self| format!("{{\n{}}}", this.cover(&format!("{register}.d.next"), &kind));
        text + &self.at_depth(1, |this| this.when(&mut arm)) + "\n"
    }

    /// Gives the statements that first assign it, and its name and type.
    fn assigned_signal(&mut self, direction: &str) -> (String, (String, Type)) {
        let kind = self.signal_type();
        let name = self.field("signal", &format!("Signal<{direction}, {kind}>"));
        let next = format!("self.{name}.next");
        let text = self.cover(&next, &kind);
        self.bind(Entry::new(&next, &kind));
        self.bind(Entry::assignable(format!("self.{name}.val()"), next, &kind));
        (text, (name, kind))
    }

    /// A local that is read before it is assigned. Gives the assignment.
    fn early_local(&mut self, early: &Scope) -> String {
        let kind = self.signal_type();
        let name = self.field("early", &format!("Signal<Local, {kind}>"));
        let value = format!("self.{name}.val()");
        let shown = self.show(&value, &kind);
        self.block().opening += &shown;
        self.bind(Entry::new(value, &kind));
        self.seeing(early, |this| {
            this.deeper(|this| this.cover(&format!("self.{name}.next"), &kind))
        })
    }

    /// Appends the block `Child` to `text`. If it has bundles, they carry a `carried`.
    fn child(&mut self, carried: Option<&Type>, text: &mut String) -> Ports {
        self.seeing(&self.scope.clone(), |this| {
            let mut ports = Ports {
                inputs: this.begin_block(1),
                ..Ports::default()
            };
            let mut statements = String::new();
            if let Some(kind) = carried {
                this.add_bundles(kind);
                this.bind(Entry::new("self.sink.data.val()", kind));
                let ready = this.register(&Type::Bool);
                statements += &format!(
                    "{ready}.d.next = !self.source.ready.val();\nself.sink.ready.next = {ready}.q.val();\n"
                );
            }
            statements += &this.deeper(|this| this.statements(1));
            let (assignments, output) = this.deeper(|this| this.assigned_signal("Out"));
            statements += &assignments;
            ports.outputs.push(output);
            if let Some(kind) = carried {
                statements += &this.deeper(|this| this.cover("self.source.data.next", kind));
            }
            *text += &this.end_block("Child", &statements);
            ports
        })
    }

    fn add_bundles(&mut self, carried: &Type) {
        self.block().fields +=
            &format!("pub sink: Sink<{carried}>,\npub source: Source<{carried}>,\n");
    }

    fn add_child(&mut self) -> String {
        let name = self.field("child", "Child");
        if self.dice.word("clock of a child", "implied written") == "written" {
            self.block().opening += &format!("self.{name}.clk.next = self.clk.val();\n");
        }
        name
    }

    fn drive(&mut self, child: &str, ports: &Ports) -> String {
        let input = |(name, kind): &(String, Type)| {
            self.at_depth(1, |this| {
                this.cover(&format!("self.{child}.{name}.next"), kind)
            })
        };
        ports.inputs.iter().map(input).collect()
    }

    fn read_child(&mut self, child: &str, ports: &Ports) -> String {
        let output = |(name, kind): &(String, Type)| {
            let value = format!("self.{child}.{name}.val()");
            self.bind(Entry::new(&value, kind));
            self.show(&value, kind)
        };
        ports.outputs.iter().map(output).collect()
    }

    /// Two children in a row between the block's own bundles. Gives the statements that drive them.
    fn joined_children(&mut self, ports: &Ports, carried: &Type, early: &Scope) -> String {
        self.add_bundles(carried);
        let [first, second] = [(); 2].map(|()| self.add_child());
        let mut text = String::new();
        for child in [&first, &second] {
            text += &self.seeing(early, |this| this.drive(child, ports));
            text += &self.read_child(child, ports);
        }
        let mut ends = [
            ("Source", format!("{first}.source")),
            ("Sink", format!("{second}.sink")),
        ];
        ends.rotate_left(self.dice.below(2));
        let [(bundle, a), (_, b)] = ends;
        text + &one_of! { self, "join",
            "method" => format!("self.{a}.join(&mut self.{b});\n"),
            "function" => format!("{bundle}::<{carried}>::join(&mut self.{a}, &mut self.{b});\n"),
        } + &format!(
            "self.sink.link(&mut self.{first}.sink);\nSource::link(&mut self.source, &mut self.{second}.source);\n"
        )
    }
}
