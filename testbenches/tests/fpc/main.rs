//! The FPC cores against their golden codec.

#[path = "../support/mod.rs"]
mod support;

mod corpus;
mod decoder;
mod encoder;
mod inputs;
mod packets;
mod short_beats;
mod sizes;
mod verdicts;
