//! The `gatepress` command.

fn main() {}
