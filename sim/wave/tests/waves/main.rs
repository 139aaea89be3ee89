//! The library as its users see it. One program, so that it is linked once.

mod captures;
mod corpus;
mod diff;
mod ghw;
mod patterns;
mod pictures;
mod reading;
mod spellings;
mod support;
mod writing;
