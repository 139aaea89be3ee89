//! What a block does for its parts unasked: gives them its clock and reset, and holds its registers.
//!
//! Each rule stands twice, side by side: once as Rust runs it, and once as hardware.

use crate::description::Header;
use crate::kernel::Kernel;
use rust_hdl::prelude::{Bit, Block, Clock, DFF, In, Logic, Out, Probe, Signal, Synth};

/// A block's one clock input and its `rst`, as values or as signals.
#[derive(Clone, Copy)]
pub struct Controls<C, R> {
    pub clock: Option<C>,
    pub reset: Option<R>,
}

type Levels = Controls<Clock, Bit>;
type Sources<'a> = Controls<&'a Signal<In, Clock>, &'a Signal<In, Bit>>;

impl Sources<'_> {
    pub fn levels(self) -> Levels {
        Controls {
            clock: self.clock.map(|clock| clock.val()),
            reset: self.reset.map(|reset| reset.val()),
        }
    }

    pub fn describe_following(self, holder: Sources, kernel: &Kernel) {
        if let Some((own, source)) = self.clock.zip(holder.clock) {
            kernel.assign(own, &[], kernel.read(source));
        }
        if let Some((own, source)) = self.reset.zip(holder.reset) {
            kernel.assign(own, &[], kernel.read(source));
        }
    }
}

impl Controls<&mut Signal<In, Clock>, &mut Signal<In, Bit>> {
    pub fn follow(self, holder: Levels) {
        if let Some((own, level)) = self.clock.zip(holder.clock) {
            drive(own, level);
        }
        if let Some((own, level)) = self.reset.zip(holder.reset) {
            drive(own, level);
        }
    }
}

fn drive<T: Synth>(input: &mut Signal<In, T>, value: T) {
    input.next = value;
    input.connect();
}

/// A field that its block does something for.
pub trait Part {
    fn follow(&mut self, _holder: Levels) {}

    fn describe_following(&self, _holder: Sources, _kernel: &Kernel) {}

    /// How many clock outputs it has, at any depth.
    fn clock_outputs(&self) -> usize {
        0
    }

    /// Takes in its clocks and passes them on at once.
    ///
    /// In rust-hdl a value takes one pass to enter a child. A clock that came back out of one would
    /// then reach its registers later than the data that an earlier register launched.
    fn pass_clock(&mut self) {}
}

impl<T: Synth> Part for DFF<T> {
    fn follow(&mut self, holder: Levels) {
        if let Some(level) = holder.clock {
            drive(&mut self.clock, level);
        }
        drive(&mut self.d, self.q.val());
    }

    fn describe_following(&self, holder: Sources, kernel: &Kernel) {
        if let Some(clock) = holder.clock {
            kernel.assign(&self.clock, &[], kernel.read(clock));
        }
        kernel.assign(&self.d, &[], kernel.read(&self.q));
    }
}

impl Part for Signal<In, Clock> {
    fn pass_clock(&mut self) {
        self.update_all();
    }
}

impl Part for Signal<Out, Clock> {
    fn clock_outputs(&self) -> usize {
        1
    }
}

/// A `Vec`, an array or an `Option`, whose length and members depend on no signal.
#[diagnostic::on_unimplemented(
    message = "this method of `{Self}` cannot be translated to hardware",
    note = "a kernel may count and walk only a `Vec`, an array or an `Option` of parts"
)]
pub trait Collection {}

impl<C: Collection + ?Sized> Collection for &C {}
impl<C: Collection + ?Sized> Collection for &mut C {}
impl<P> Collection for [P] {}

pub fn collection<C: Collection + ?Sized>(parts: &C) -> &C {
    parts
}

macro_rules! collections {
    ($([$($generics:tt)*] $collection:ty),*) => {$(
        impl<P, $($generics)*> Collection for $collection {}

        impl<P: Part, $($generics)*> Part for $collection {
            fn follow(&mut self, holder: Levels) {
                self.iter_mut().for_each(|part| part.follow(holder));
            }

            fn describe_following(&self, holder: Sources, kernel: &Kernel) {
                self.iter().for_each(|part| part.describe_following(holder, kernel));
            }

            fn clock_outputs(&self) -> usize {
                self.iter().map(Part::clock_outputs).sum()
            }

            fn pass_clock(&mut self) {
                self.iter_mut().for_each(Part::pass_clock);
            }
        }
    )*};
}
collections!([] Vec<P>, [] Option<P>, [const N: usize] [P; N]);

/// Any field. Its own methods are chosen where it is a [`Part`], and those of [`NoPart`] otherwise.
pub struct PartField<T>(pub T);

impl<P: Part> PartField<&mut P> {
    pub fn follow(self, holder: Levels) {
        self.0.follow(holder);
    }

    pub fn pass_clock(self) {
        self.0.pass_clock();
    }
}

impl<P: Part> PartField<&P> {
    pub fn describe_following(self, holder: Sources, kernel: &Kernel) {
        self.0.describe_following(holder, kernel);
    }

    pub fn clock_outputs(self) -> usize {
        self.0.clock_outputs()
    }
}

pub trait NoPart: Sized {
    fn follow(self, _holder: Levels) {}
    fn pass_clock(self) {}
    fn describe_following(self, _holder: Sources, _kernel: &Kernel) {}
    fn clock_outputs(self) -> usize {
        0
    }
}

impl<T> NoPart for PartField<T> {}

/// A block that can have a kernel.
#[diagnostic::on_unimplemented(
    message = "`{Self}` needs the `LogicBlock` of `gatepress_hdl::prelude`, to go with its `hdl_gen`"
)]
pub trait Holder: Block + Part {
    const HEADER: Header;

    fn controls(&self) -> Sources<'_>;

    /// Makes each part follow it.
    fn lead(&mut self);

    fn describe_leading(&self, kernel: &Kernel);

    /// Under `rst`, assigns each register that is marked `#[reset]`.
    fn reset(&mut self);

    fn describe_reset(&self, kernel: &Kernel);

    fn pass_clocks(&mut self);

    fn is_in_reset(&self) -> bool {
        self.controls().levels().reset == Some(true)
    }
}

/// The methods of `Block` for an `Option`, which only rust-hdl could give the trait itself.
pub trait OptionalBlock {
    fn connect_all(&mut self);
    fn update_all(&mut self);
    fn has_changed(&self) -> bool;
    fn accept(&self, name: &str, probe: &mut dyn Probe);
}

impl<B: Block> OptionalBlock for Option<B> {
    fn connect_all(&mut self) {
        self.iter_mut().for_each(B::connect_all);
    }

    fn update_all(&mut self) {
        self.iter_mut().for_each(B::update_all);
    }

    fn has_changed(&self) -> bool {
        self.as_ref().is_some_and(B::has_changed)
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.iter().for_each(|block| block.accept(name, probe));
    }
}
