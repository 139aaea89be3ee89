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
}

impl Impostor for Bits<8> {}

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
