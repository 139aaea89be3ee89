//! How the `model` engine sets a design's inputs, which rust-hdl's probes can only read.

use crate::atoms::SourceAtom;
use crate::{Error, Pin};
use gatepress_hdl::Inputs;
use gatepress_hdl::internal::Input;
use std::ops::Range;

type Setter<B> = fn(&mut B, &[u64]);
type Visitor<B> = fn(&mut B, &mut dyn FnMut(&mut dyn Input));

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
pub struct Bindings<B>(Source<B>);

enum Source<B> {
    Listed(fn(&mut B, bool), Vec<Binding<B>>),
    Derived(Visitor<B>),
}

impl<B> Bindings<B> {
    pub fn new<const N: usize>(clock: fn(&mut B, bool), inputs: [Binding<B>; N]) -> Self {
        Self(Source::Listed(clock, inputs.into()))
    }

    /// Those of a `gatepress-hdl` design, which knows its own inputs.
    pub fn derived() -> Self
    where
        B: Inputs,
    {
        Self(Source::Derived(B::visit_inputs))
    }

    /// Finds the way to each of `inputs`. `atoms` are those of `design`, where it lies now.
    pub(crate) fn resolve(
        self,
        design: &mut B,
        atoms: &[SourceAtom],
        inputs: &[(&Pin, &SourceAtom)],
    ) -> Result<Wiring<B>, Error> {
        let refusal = |pin: &Pin, problem| Error::Port {
            name: pin.name.clone(),
            problem,
        };
        match self.0 {
            Source::Listed(clock, bindings) => {
                let setter = |&(pin, atom): &(&Pin, &SourceAtom)| {
                    let path = &atom.path;
                    let missing =
                        || format!("is missing from the model's `bindings!`: add `{path}`");
                    let binding = binding_of(&bindings, pin, path, atoms);
                    let binding = binding.ok_or_else(|| refusal(pin, missing()))?;
                    Ok((pin.words.clone(), binding.set))
                };
                let setters = inputs.iter().map(setter).collect::<Result<_, Error>>()?;
                Ok(Wiring::Listed(clock, setters))
            }
            Source::Derived(visit) => {
                let mut addresses = Vec::new();
                visit(design, &mut |input| addresses.push(input.address()));
                let mut words = vec![None; addresses.len()];
                for (pin, atom) in inputs {
                    let problem = "cannot bind itself: derive its type and its interface by \
                                   `gatepress_hdl::prelude`, or use `bindings!`";
                    let place = addresses.iter().position(|&own| own == atom.address);
                    let place = place.ok_or_else(|| refusal(pin, problem.to_owned()))?;
                    words[place] = Some(pin.words.clone());
                }
                Ok(Wiring::Derived(visit, words))
            }
        }
    }
}

fn binding_of<'a, B>(
    bindings: &'a [Binding<B>],
    pin: &Pin,
    path: &str,
    atoms: &[SourceAtom],
) -> Option<&'a Binding<B>> {
    // A binding that is written by hand may give the port's name, if that is no other's path.
    let names_port = |binding: &&Binding<B>| {
        let own = binding.path();
        own.replace('.', "_").trim_end_matches('_') == pin.name.trim_end_matches('_')
            && atoms.iter().all(|atom| atom.path != own)
    };
    let exact = bindings.iter().find(|binding| binding.path() == path);
    exact.or_else(|| bindings.iter().find(names_port))
}

/// Bindings, each with the words of its pin.
pub(crate) enum Wiring<B> {
    Listed(fn(&mut B, bool), Vec<(Range<usize>, Setter<B>)>),
    /// In the order of the visit. The clock has no pin.
    Derived(Visitor<B>, Vec<Option<Range<usize>>>),
}

impl<B> Wiring<B> {
    pub fn apply(&self, design: &mut B, values: &[u64], clock_level: bool) {
        match self {
            Self::Listed(clock, setters) => {
                clock(design, clock_level);
                for (words, set) in setters {
                    set(design, &values[words.clone()]);
                }
            }
            Self::Derived(visit, pins) => {
                let mut pins = pins.iter().cloned();
                visit(design, &mut |input| match pins.next().flatten() {
                    Some(words) => input.set(&values[words]),
                    None => input.set(&[clock_level.into()]),
                });
            }
        }
    }
}

/// Names a stock design's clock and inputs for [`Model::new`](crate::Model::new):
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
