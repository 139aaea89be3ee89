//! Width-exact netlists and readable Verilog from rust-hdl designs.
