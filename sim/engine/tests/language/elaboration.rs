//! Kernels that compile and have no hardware. The error names a signal or a line.

// A value is refused whether or not anything uses it.
#![allow(unused_must_use)]

use crate::tables::{design, refusal};
use gatepress_hdl::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering};

/// Asserts that the kernel of one statement is refused in these words, and for this line.
macro_rules! assert_refused {
    ($words:literal, |$this:ident| $($statement:tt)*) => {{
        design! {
            Refused {
                clk: Signal<In, Clock>,
                a: Signal<In, Bits<8>>,
                y: Signal<Out, Bits<8>>,
                taps: Vec<DFF<Bits<8>>>,
                inner: Inner,
            }
            fn update(&mut $this) {
                $($statement)*;
            }
        }
        let text = refusal(Refused::default());
        assert!(text.contains($words), "{text}");
        assert!(
            text.ends_with(&format!("elaboration.rs:{}", line!())),
            "{text}"
        );
    }};
}

design! {
    Inner { y: Signal<Out, Bit>, local: Signal<Local, Bit> }
    fn update(&mut self) {
        self.local.next = true;
        self.y.next = self.local.val();
    }
}

#[test]
fn a_fixed_value_that_does_not_fit_is_refused() {
    assert_refused!("256 does not fit in 8 bits", |self| self.a.val() + 256);
    assert_refused!("bit 8 is past the end", |self| self.a.val().get_bit(8));
    assert_refused!("index 2 is past", |self| [self.a.val(); 2]
        [self.taps.len() + 2]);
    assert_refused!("Rust panics here", |self| self.taps[0].q.val());
    assert_refused!("at most 8 bits", |self| (1 << self.a.val()).to_u8());
    assert_refused!("can never hold", |self| assert!(self.taps.len() > 1));
}

#[test]
fn a_signal_that_is_not_the_blocks_own_is_refused() {
    assert_refused!("can assign only", |self| self.a.next = bits(1));
    assert_refused!("can assign only", |self| self.inner.y.next = true);
    assert_refused!("only its own signals", |self| self.inner.local.val());
}

#[test]
fn a_function_that_calls_itself_on_a_signal_is_refused() {
    #[hdl_gen]
    fn ones(a: Bits<8>) -> Bits<8> {
        if a == 0 { a } else { ones(a & (a - 1)) + 1 }
    }
    design! {
        Counts { a: Signal<In, Bits<8>>, y: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            self.y.next = ones(self.a.val());
        }
    }
    assert!(refusal(Counts::default()).contains("nested more than"));
}

#[test]
fn a_function_that_hides_a_marked_one_is_refused() {
    mod library {
        use gatepress_hdl::prelude::*;

        #[hdl_gen]
        pub fn mixed(a: Bits<8>) -> Bits<8> {
            a
        }
    }
    use library::*;
    fn mixed(a: Bits<8>) -> Bits<8> {
        !library::mixed(a)
    }
    assert_refused!("is not marked", |self| mixed(self.a.val()));
}

#[test]
fn state_outside_the_registers_is_refused() {
    static CALLS: AtomicU64 = AtomicU64::new(0);
    design! {
        Counts { y: Signal<Out, Bits<8>> }
        fn update(&mut self) {
            self.y.next = bits(CALLS.fetch_add(1, Ordering::Relaxed));
        }
    }
    assert!(refusal(Counts::default()).contains("keep state in registers"));
}

#[test]
fn a_match_that_misses_a_number_or_guards_it_is_a_latch() {
    design! {
        Misses { op: Signal<In, Bits<2>>, y: Signal<Out, Bit> }
        fn update(&mut self) {
            match self.op.val().index() {
                0..=1 => self.y.next = true,
                3 => self.y.next = false,
                _ => {}
            }
        }
    }
    design! {
        Guards { op: Signal<In, Bits<2>>, go: Signal<In, Bit>, y: Signal<Out, Bit> }
        fn update(&mut self) {
            match self.op.val().index() {
                0..=2 => self.y.next = true,
                3 if self.go.val() => self.y.next = false,
                _ => {}
            }
        }
    }
    assert!(refusal(Misses::default()).starts_with("`top.y` is a latch"));
    assert!(refusal(Guards::default()).starts_with("`top.y` is a latch"));
}

#[test]
fn a_block_with_two_clocks_gives_neither_to_its_registers() {
    design! {
        Two { fast: Signal<In, Clock>, slow: Signal<In, Clock>, y: Signal<Out, Bit>, held: DFF<Bit> }
        fn update(&mut self) {
            self.y.next = self.held.q.val();
        }
    }
    assert_eq!(
        refusal(Two::default()),
        "`top.held.clock` is never assigned"
    );
}
