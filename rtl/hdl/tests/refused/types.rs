//! What looks like a known operation, and is not for its types.

include!("block.in");

impl std::ops::Add for Pair {
    type Output = Self;

    fn add(self, _other: Self) -> Self {
        self
    }
}

impl std::ops::Not for Phase {
    type Output = Self;

    fn not(self) -> Self {
        self
    }
}

impl PartialEq<Bits<8>> for Pair {
    fn eq(&self, _other: &Bits<8>) -> bool {
        true
    }
}

impl From<Bits<8>> for Phase {
    fn from(_code: Bits<8>) -> Self {
        Self::Busy
    }
}

impl From<Phase> for Bits<8> {
    fn from(_phase: Phase) -> Self {
        bits(42)
    }
}

impl Pair {
    fn get_bit(self, _index: usize) -> bool {
        true
    }

    fn swapped(self) -> Self {
        self
    }
}

#[derive(Clone, Copy)]
struct Plain {
    byte: Bits<8>,
}

impl Logic for Case<0> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = self.pair.val() + self.pair.val(); //~ this operation on `Pair`
    }
}

impl Logic for Case<1> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = !self.phase.val(); //~ this operation on `Phase`
    }
}

impl Logic for Case<2> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = !self.clk.val(); //~ this operation on
    }
}

impl Logic for Case<3> {
    #[hdl_gen]
    fn update(&mut self) {
        self.flag.next = self.phase.val() < Phase::Busy; //~ this operation on `Phase`
    }
}

impl Logic for Case<4> {
    #[hdl_gen]
    fn update(&mut self) {
        self.flag.next = self.pair.val() == self.a.val(); //~ mismatched types
    }
}

impl Logic for Case<5> {
    #[hdl_gen]
    fn update(&mut self) {
        let _: Phase = self.a.val().into(); //~ cannot be translated
    }
}

impl Logic for Case<6> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = Phase::from(self.a.val()); //~ cannot be translated
    }
}

impl Logic for Case<7> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.phase.val().into(); //~ cannot be translated
    }
}

impl Logic for Case<8> {
    #[hdl_gen]
    fn update(&mut self) {
        self.flag.next = self.pair.val().get_bit(0); //~ this method of `Pair`
    }
}

impl Logic for Case<9> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = self.pair.val().swapped(); //~ no method named `swapped_marked_hdl_gen`
    }
}

impl Logic for Case<10> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.a.val().to_u8().reverse_bits().to_bits(); //~ no method named `reverse_bits_marked_hdl_gen`
    }
}

impl Logic for Case<11> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = self.a.val().to_u8() as f32; //~ cannot be translated
    }
}

impl Logic for Case<12> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = Plain { byte: self.a.val() }; //~ `Plain` is no hardware value
    }
}

impl Logic for Case<13> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.queue.len().to_bits(); //~ this method of `Queue`
    }
}

impl Logic for Case<14> {
    #[hdl_gen]
    fn update(&mut self) {
        let _ = if self.go.val() { "on" } else { "off" }; //~ is no hardware value
    }
}
