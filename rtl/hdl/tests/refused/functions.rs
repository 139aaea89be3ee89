//! Functions whose Rust is not known to be hardware.

include!("block.in");

fn bits_reversed(a: Bits<8>) -> Bits<8> {
    a.to_u8().reverse_bits().to_bits()
}

impl Logic for Case<0> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bits_reversed(self.a.val()); //~ `bits_reversed`
    }
}
