//! The choice of model.

/// The model that a core is built with. The default is the adaptive one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) frequencies: Option<[u16; 256]>,
}

impl Options {
    /// A fixed model with a count for each byte, or `None` unless each is at least 1 and together
    /// they are at most 16382.
    pub fn fixed(frequencies: &[u16; 256]) -> Option<Self> {
        let total: u32 = frequencies.iter().copied().map(u32::from).sum();
        (total <= 16382 && !frequencies.contains(&0)).then_some(Self {
            frequencies: Some(*frequencies),
        })
    }
}
