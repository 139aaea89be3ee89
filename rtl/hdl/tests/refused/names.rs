//! Names of the prelude's that mean something else here, and patterns against Rust's use of capitals.

include!("block.in");

const seven: usize = 7;

fn bit_cast<const M: usize, const N: usize>(_bits: Bits<N>) -> Bits<M> {
    Bits::default()
}

trait Impostor: Sized {
    fn any(self) -> bool {
        false
    }

    fn get_bits<const M: usize>(self, _low: usize) -> Bits<M> {
        Bits::default()
    }

    fn inner(self) -> Bits<8> {
        Bits::default()
    }

    fn to_bits(self) -> Bits<8> {
        Bits::default()
    }
}

impl Impostor for Bits<8> {}
impl Impostor for Signed<8> {}
impl Impostor for i32 {}

impl Pair {
    fn into(self) -> Bits<8> {
        Bits::default()
    }
}

impl Logic for Case<0> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = bit_cast::<8, 8>(self.a.val()); //~ mismatched types
    }
}

impl Logic for Case<1> {
    #[hdl_gen]
    fn update(&mut self) {
        self.flag.next = self.a.val().any(); //~ multiple applicable items
    }
}

impl Logic for Case<2> {
    #[hdl_gen]
    fn update(&mut self) {
        match self.a.val().index() {
            seven => self.flag.next = true, //~ mismatched types
            _ => self.flag.next = false,
        }
    }
}

impl Logic for Case<3> {
    #[hdl_gen]
    fn update(&mut self) {
        match self.a.val().index() {
            Other => self.flag.next = true, //~ cannot find value `Other`
        }
    }
}

impl Logic for Case<4> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.a.val().get_bits(0); //~ multiple applicable items
    }
}

impl Logic for Case<5> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = signed_cast(self.a.val()).inner(); //~ multiple applicable items
    }
}

impl Logic for Case<6> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = (self.go.val() as i32).to_bits(); //~ ToBits` is not satisfied
    }
}

impl Logic for Case<7> {
    #[hdl_gen]
    fn update(&mut self) {
        self.y.next = self.pair.val().into(); //~ mismatched types
    }
}

impl Logic for Case<8> {
    #[hdl_gen]
    fn update(&mut self) {
        let Fixed = 3;
        self.flag.next = matches!(self.a.val().index(), Fixed); //~ non-constant value
    }
}

trait Overwrites: Sized {
    fn set_bits<const M: usize>(self, _low: usize, _part: Bits<M>) {}
}

impl Overwrites for Bits<4> {}

impl Logic for Case<100> {
    #[hdl_gen]
    fn update(&mut self) {
        let mut low = self.pair.val().low;
        low.set_bits::<1>(0, bits(1)); //~ multiple applicable items
    }
}
