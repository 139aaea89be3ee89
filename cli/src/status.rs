//! How a command ended.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Status {
    Success = 0,
    /// A check ran and found a difference.
    Difference = 1,
    /// Bad input, bad usage or a missing tool. The cause has been printed.
    Refused = 2,
}
