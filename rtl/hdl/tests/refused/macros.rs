//! Macros of the user's that have the names of known ones.

include!("block.in");

macro_rules! matches {
    ($($anything:tt)*) => {
        true
    };
}

macro_rules! assert {
    ($($anything:tt)*) => {};
}

impl Logic for Case<0> {
    #[hdl_gen]
    fn update(&mut self) {
        self.flag.next = matches!(self.phase.val(), Phase::Idle); //~ `matches` is ambiguous
        assert!(self.go.val()); //~ `assert` is ambiguous
    }
}

#[hdl_gen]
fn is_idle(phase: Phase) -> bool {
    matches!(phase, Phase::Idle) //~ `matches` is ambiguous
}
