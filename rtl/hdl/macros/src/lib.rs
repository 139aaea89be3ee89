//! The macros of gatepress-hdl.
