//! Small kernels for the corners that a random one reaches seldom or never.

use crate::check::{Design, Trial};
use gatepress_hdl::prelude::*;

/// A test of a kernel that computes `y` from `a` and `b`.
macro_rules! case {
    ($name:ident, $($update:tt)*) => {
        #[test]
        fn $name() {
            #[derive(LogicBlock, Default)]
            struct Case {
                pub clk: Signal<In, Clock>,
                pub a: Signal<In, Bits<128>>,
                pub b: Signal<In, Bits<128>>,
                pub y: Signal<Out, Bits<128>>,
            }

            impl Logic for Case {
                #[hdl_gen]
                $($update)*
            }

            assert_faultless(|| Design::of(Case::default()));
        }
    };
}

fn assert_faultless(design: fn() -> Design) {
    let trial = Trial {
        seed: 0,
        rust: design,
        hardware: design,
    };
    assert_eq!(trial.faults().unwrap(), [""; 0]);
}

const ONE: usize = 1;

fn byte(value: u8) -> u8 {
    value
}

case!(
    a_fixed_match_under_a_signal_may_have_an_unreachable_arm,
    fn update(&mut self) {
        self.y.next = self.a.val();
        if self.b.val().xor() {
            self.y.next = match ONE % 2 {
                0 => self.a.val(),
                1 => self.b.val(),
                _ => unreachable!(),
            };
        }
    }
);

case!(
    a_constant_that_matched_a_fixed_value_is_still_a_constant,
    fn update(&mut self) {
        self.y.next = match ONE % 2 {
            ONE if matches!(self.a.val().get_bits::<2>(0).index(), ONE) => self.a.val(),
            _ => self.b.val(),
        };
        if let ONE = ONE % 2 {
            self.y.next = self.y.val() + matches!(self.b.val().get_bits::<2>(0).index(), ONE);
        }
    }
);

case!(
    a_product_may_have_128_bits,
    fn update(&mut self) {
        let (a, b) = (self.a.val().to_u128(), self.b.val().to_u128());
        let products =
            ((a >> 64) * (b >> 64)) ^ ((a >> 20) * (b >> 108)) ^ ((a >> 108) * (b >> 20));
        self.y.next = products.to_bits();
    }
);

case!(
    a_use_in_println_gives_a_name_its_type,
    fn update(&mut self) {
        let ones = !0;
        if ONE == 0 {
            println!("{}", byte(ones));
        }
        self.y.next = self.a.val() & ones as u64;
    }
);

case!(
    a_use_in_the_message_of_an_assertion_gives_a_name_its_type,
    fn update(&mut self) {
        let ones = !0;
        assert!(self.a.val() >= 0, "{}", byte(ones));
        self.y.next = self.a.val() & ones as u64;
    }
);

case!(
    an_index_may_assign_its_own_variables,
    fn update(&mut self) {
        self.y.next = [self.a.val(), self.b.val()][{
            let mut index = 0;
            index += self.a.val().xor() as usize;
            index
        }];
    }
);

case!(
    a_field_may_have_a_raw_name,
    fn update(&mut self) {
        let mut raw = Raw {
            r#type: self.a.val(),
            r#in: self.b.val(),
        };
        raw.r#in = raw.r#in + raw.r#type;
        let Raw { r#in, .. } = raw;
        self.y.next = r#in;
    }
);

case!(
    a_sum_of_narrow_integers_keeps_its_carry,
    fn update(&mut self) {
        let (a, b): (Bits<8>, Bits<8>) = (bit_cast(self.a.val()), bit_cast(self.b.val()));
        self.y.next = (a.index() + b.index()).to_bits();
    }
);

case!(
    all_of_no_bits_are_set,
    fn update(&mut self) {
        self.y.next = self.a.val() + self.b.val().get_bits::<0>(0).all();
    }
);

case!(
    the_greatest_value_alone_may_reach_the_last_arm,
    fn update(&mut self) {
        self.y.next = match self.a.val().get_bits::<2>(0).index() {
            0..=2 => self.a.val(),
            _ => self.b.val(),
        };
    }
);

#[derive(LogicStruct, Clone, Copy, Debug, Default, PartialEq)]
struct Raw {
    r#type: Bits<128>,
    r#in: Bits<128>,
}
