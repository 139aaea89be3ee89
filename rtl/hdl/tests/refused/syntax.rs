//! What the macro itself refuses.

include!("block.in");

macro_rules! twice {
    ($value:expr) => {
        $value + $value
    };
}

impl Logic for Case<0> {
    #[hdl_gen]
    fn update(&mut self) {
        while self.go.val() {} //~ fixed count of turns
    }
}

impl Logic for Case<1> {
    #[hdl_gen]
    fn update(&mut self) {
        loop {} //~ fixed count of turns
    }
}

impl Logic for Case<2> {
    #[hdl_gen]
    fn update(&mut self) {
        if self.go.val() {
            return; //~ cannot leave early
        }
    }
}

impl Logic for Case<3> {
    #[hdl_gen]
    fn update(&mut self) {
        for _ in 0..4 {
            break; //~ cannot leave early
        }
    }
}

impl Logic for Case<4> {
    #[hdl_gen]
    fn update(&mut self) {
        for _ in 0..4 {
            continue; //~ cannot leave early
        }
    }
}

impl Logic for Case<5> {
    #[hdl_gen]
    fn update(&mut self) {
        'rows: for _ in 0..4 {} //~ cannot be translated
    }
}

impl Logic for Case<6> {
    #[hdl_gen]
    fn update(&mut self) {
        let Phase::Idle = self.phase.val() else { return }; //~ cannot leave early
    }
}

impl Logic for Case<7> {
    #[hdl_gen]
    fn update(&mut self) {
        for _ in 0..self.a.val().index() {} //~ a loop is unrolled
    }
}

impl Logic for Case<8> {
    #[hdl_gen]
    fn update(&mut self) {
        let mut count = 2;
        for _ in 0..count {} //~ a loop is unrolled
    }
}

impl Logic for Case<9> {
    #[hdl_gen]
    fn update(&mut self) {
        for mut i in 0..4 {} //~ only a `let` can be `mut`
    }
}

impl Logic for Case<10> {
    #[hdl_gen]
    fn update(&mut self) {
        let plus = |x| self.a.val() + x; //~ marked `#[hdl_gen]`
    }
}

impl Logic for Case<11> {
    #[hdl_gen]
    fn update(&mut self) {
        let plus = |x: Bits<8>| x + 1;
        self.y.next = plus(self.a.val()); //~ by its own name
    }
}

impl Logic for Case<12> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = (self.a.val().index() / 3).to_bits(); //~ no `/` or `%`
    }
}

impl Logic for Case<13> {
    #[hdl_gen]
    fn update(&mut self) {
        let mut rest = self.a.val().index();
        rest %= 3; //~ no `/` or `%`
    }
}

impl Logic for Case<14> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.doubled(); //~ the only methods of a block
    }
}

impl Logic for Case<15> {
    #[hdl_gen]
    fn update(&mut self) {
        self.flag.next = self.clk.pos_edge(); //~ the only methods of a block
    }
}

impl Logic for Case<16> {
    #[hdl_gen]
    fn update(&mut self) {
        self.flag.next = self.a.changed; //~ this is no value
    }
}

impl Logic for Case<17> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = Self::doubled(self); //~ this is no value
    }
}

impl Logic for Case<18> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = twice!(self.a.val()); //~ this macro cannot
    }
}

impl Logic for Case<19> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = unsafe { self.a.val() }; //~ cannot be translated
    }
}

impl Logic for Case<20> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = *&self.a.val(); //~ no references
    }
}

impl Logic for Case<21> {
    #[hdl_gen]
    fn update(&mut self) {
        self._count += 1; //~ keep state in a `DFF`
    }
}

impl Logic for Case<22> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y = Default::default(); //~ assign to a signal's `.next`
    }
}

impl Logic for Case<23> {
    #[hdl_gen]
    fn update(&mut self) {
        (self.y.next, self.flag.next) = (self.a.val(), true); //~ can be assigned
    }
}

impl Logic for Case<24> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.registers[self.a.val().index()].q.val(); //~ a part is chosen by an index
    }
}

impl Logic for Case<25> {
    #[hdl_gen]
    fn update(&mut self) {
        self.registers[self.a.val().index()].d.next = bits(0); //~ a part is chosen by an index
    }
}

impl Logic for Case<26> {
    #[hdl_gen]
    fn update(&mut self) {
        std::thread::yield_now(); //~ this call reaches none
    }
}

impl Logic for Case<27> {
    #[hdl_gen]
    fn update(&mut self) {
        if self.go.val() {
            panic!("never"); //~ hardware cannot panic
        }
    }
}

impl Logic for Case<28> {
    #[hdl_gen]
    fn update(&mut self) {
        if let Phase::Idle = self.phase.val() && self.go.val() {} //~ must be the whole condition
    }
}

impl Logic for Case<29> {
    #[hdl_gen]
    fn update(&mut self) {
        match self.phase.val() {
            #[cfg(any())] //~ only lints
            Phase::Idle => self.flag.next = true,
            _ => self.flag.next = false,
        }
    }
}

impl Logic for Case<30> {
    #[hdl_gen]
    fn update(&mut self) {
        #[cfg_attr(all(), cfg(any()))] //~ only lints
        if self.go.val() {}
    }
}

impl Logic for Case<31> {
    #[hdl_gen]
    fn update(&mut self) {
        let value = self.a.val();
        #[cfg(any())]
        let value = bits::<8>(3); //~ hides another kind of value
    }
}

impl Logic for Case<32> {
    #[hdl_gen]
    fn update(&mut self) {
        match (self.go.val(), self.go.val()) {
            (x, true) | (true, x) => {} //~ bind a name outside
            _ => {}
        }
    }
}

impl Logic for Case<33> {
    #[hdl_gen]
    fn update(&mut self) {
        let [first, _] = [self.a.val(); 2]; //~ this pattern cannot
    }
}

impl Logic for Case<34> {
    #[hdl_gen]
    fn update(&mut self) {
        let (.., last) = (self.a.val(), self.go.val()); //~ this pattern cannot
    }
}

impl Logic for Case<35> {
    #[hdl_gen]
    fn update(&mut self) {
        let ref a = self.a.val(); //~ this pattern cannot
    }
}

impl Logic for Case<36> {
    #[hdl_gen]
    fn update(&mut self) {
        fn inner() {} //~ move this item out
    }
}

impl Logic for Case<37> {
    #[hdl_gen]
    fn update(&mut self) {
        let (mut counts, mut next) = ([0u8; 4], 0);
        counts[{ next += 1; next }] += 1; //~ cannot assign
    }
}

impl Logic for Case<38> {
    #[hdl_gen]
    fn update(&mut self) {
        let mut words = [self.a.val(); 2];
        self.y.next = words[{ words[0] = bits(1); 0 }]; //~ cannot assign
    }
}

impl Logic for Case<39> {
    #[hdl_gen]
    fn update(&mut self) {
        let (mut words, mut at) = ([self.a.val(); 2], 0);
        words[at].set_bits(0, { at = 1; self.a.val() }); //~ cannot assign
    }
}

impl Logic for Case<40> {
    #[hdl_gen]
    fn update(&mut self) {
        match self.a.val().index() {
            1 | 1..4 if { self.flag.next ^= true; false } => {} //~ cannot assign
            _ => {}
        }
    }
}

#[hdl_gen]
fn checked(a: Bits<8>) -> Bits<8> {
    assert!(a != 0); //~ belongs in `update`
    a
}

impl Pair {
    #[hdl_gen]
    fn sum(&self) -> Bits<4> { self.low + self.high } //~ takes `self` by value
}
