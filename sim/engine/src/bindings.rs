//! How the `model` engine sets a design's inputs, which rust-hdl's probes can only read.

use rust_hdl::prelude::{Atom, Block, Probe};

pub(crate) type Setter<B> = fn(&mut B, &[u64]);

/// How to set one input of a `B`. [`bindings!`](crate::bindings!) makes them.
pub struct Binding<B> {
    field: &'static str,
    set: Setter<B>,
}

impl<B> Binding<B> {
    /// `field` is the path to the signal, as in `s_axis.tdata` or `lanes[0]`.
    pub fn new(field: &'static str, set: Setter<B>) -> Self {
        Self { field, set }
    }

    fn path(&self) -> String {
        let field: String = self.field.split_whitespace().collect();
        field.replace("r#", "")
    }
}

/// How to set the clock and the inputs of a `B`.
pub struct Bindings<B> {
    pub(crate) clock: fn(&mut B, bool),
    inputs: Vec<Binding<B>>,
}

impl<B> Bindings<B> {
    pub fn new<const N: usize>(clock: fn(&mut B, bool), inputs: [Binding<B>; N]) -> Self {
        Self {
            clock,
            inputs: inputs.into(),
        }
    }

    /// The setter of the input at `path`, which is one of `paths` and is called `port` in Verilog.
    pub(crate) fn setter(&self, path: &str, port: &str, paths: &[String]) -> Option<Setter<B>> {
        let exact = self.inputs.iter().find(|binding| binding.path() == path);
        // A binding that is written by hand may give the port's name, if that is no other's path.
        let names_port = |binding: &&Binding<B>| {
            let joined = binding.path().replace('.', "_");
            joined.trim_end_matches('_') == port.trim_end_matches('_')
                && !paths.contains(&binding.path())
        };
        let binding = exact.or_else(|| self.inputs.iter().find(names_port));
        binding.map(|binding| binding.set)
    }
}

/// Names a design's clock and inputs for [`Model::new`](crate::Model::new):
/// `bindings!(clk; rst, s_axis.tdata, lanes[0])`.
///
/// Leave the clock out, but not the semicolon, for a design without one. Write it where the design's
/// type is known, as it is in the call to `Model::new`.
#[macro_export]
macro_rules! bindings {
    (
        $($($clock:ident $([$clock_index:literal])*).+)?;
        $($($field:ident $([$index:literal])*).+),* $(,)?
    ) => {
        $crate::Bindings::new(
            |_design, _level| { $(_design.$($clock $([$clock_index])*).+.next = _level.into();)? },
            [$($crate::Binding::new(stringify!($($field $([$index])*).+), |design, words| {
                design.$($field $([$index])*).+.next = $crate::FromWords::from_words(words);
            })),*],
        )
    };
}

/// The path of each atom that a probe visits, as Rust spells it.
pub(crate) fn source_paths(design: &dyn Block) -> Vec<String> {
    let mut reader = PathReader::default();
    design.accept("", &mut reader);
    reader.paths
}

#[derive(Default)]
struct PathReader {
    open: Vec<String>,
    paths: Vec<String>,
}

/// A probe is shown `lanes[0]` as `lanes$0`.
fn spelt(name: &str) -> String {
    let mut parts = name.trim_start_matches("r#").split('$');
    let field = parts.next().unwrap_or_default().to_owned();
    parts.fold(field, |path, index| format!("{path}[{index}]"))
}

impl Probe for PathReader {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.open.push(spelt(name));
    }

    fn visit_start_namespace(&mut self, name: &str, _: &dyn Block) {
        self.open.push(spelt(name));
    }

    fn visit_atom(&mut self, name: &str, _: &dyn Atom) {
        let fields = self.open.iter().skip(1).map(|field| format!("{field}."));
        self.paths.push(fields.collect::<String>() + &spelt(name));
    }

    fn visit_end_namespace(&mut self, _: &str, _: &dyn Block) {
        self.open.pop();
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.open.pop();
    }
}
