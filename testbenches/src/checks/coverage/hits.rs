//! What has been seen of each point. It sums in any order.

use serde::{Deserialize, Serialize};

pub(super) const ROSE: u8 = 1;
pub(super) const FELL: u8 = 2;
/// A branch or a state gets both marks at once.
pub(super) const COVERED: u8 = ROSE | FELL;

/// The marks of each point of a survey, in its order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Hits(pub(super) Vec<u8>);

impl Hits {
    pub fn none(points: usize) -> Self {
        Self(vec![0; points])
    }

    pub fn merge(&mut self, other: &Self) {
        (self.0.iter_mut().zip(&other.0)).for_each(|(own, other)| *own |= other);
    }

    pub fn is_covered(&self, point: usize) -> bool {
        self.0[point] == COVERED
    }
}
