//! Ways to write the same run, which must never show as differences.

use crate::support::{assert_same, compare, vcd};

const VARIABLES: [&str; 3] = ["wire 1 ! clk", "wire 4 # bus[3:0]", "real 64 r level"];
const BODY: &str = "#0\n0!\nbxxxx #\nr0 r\n#10\n1!\nb0010 #\nr1000 r\n#20\n0!\nb00z1 #\n#30\nx!";

fn plain() -> String {
    vcd(&VARIABLES, BODY)
}

#[track_caller]
fn assert_same_with(from: &str, to: &str) {
    assert!(plain().contains(from));
    assert_same(plain(), plain().replace(from, to));
}

#[test]
fn the_order_of_changes_in_a_step() {
    assert_same_with("1!\nb0010 #", "b0010 #\n1!");
}

#[test]
fn a_glitch_inside_a_step_and_a_repeated_time() {
    assert_same_with("b0010 #", "b1111 #\n#10\nb0010 #");
}

#[test]
fn aliased_signals() {
    let aliased = vcd(&["wire 1 ! a", "wire 1 ! b"], "#0 0! #5 1!");
    assert_same(
        &aliased,
        vcd(&["wire 1 ! a", "wire 1 % b"], "#0 0! 0% #5 1% 1!"),
    );
    let apart = vcd(&["wire 1 ! a", "wire 1 % b"], "#0 0! 0% #5 1!");
    assert!(!compare(aliased, apart, |_| {}).unwrap().0);
}

#[test]
fn a_vector_dumped_bit_by_bit_in_any_order() {
    let bits = ["wire 1 a v [0]", "wire 1 c v [2]", "wire 1 b v[1]"];
    let split = vcd(&bits, "#0 1a 0b 0c #5 xb");
    assert_same(&split, vcd(&["wire 3 ! v [2:0]"], "#0 b1 ! #5 b0x1 !"));
    assert_same(&split, vcd(&["wire 3 ! v [0:2]"], "#0 b100 ! #5 b1x0 !"));
    let mirrored = vcd(&["wire 3 ! v [2:0]"], "#0 b100 ! #5 b1x0 !");
    assert!(!compare(split, mirrored, |_| {}).unwrap().0);
}

#[test]
fn a_vector_dumped_in_slices() {
    let slices = vcd(&["wire 2 a v [1:0]", "wire 3 b v [4:2]"], "#0 b1 a b110 b");
    assert_same(slices, vcd(&["wire 5 ! v"], "#0 b11001 !"));
}

#[test]
fn a_one_bit_vector_and_a_scalar() {
    for name in ["wire 1 ! keep [0:0]", "wire 1 ! keep[0]"] {
        assert_same(vcd(&[name], "#0 b1 !"), vcd(&["reg 1 ! keep"], "#0 1!"));
    }
}

#[test]
fn leading_bits_left_out_or_added() {
    assert_same_with("b0010", "b10");
    assert_same_with("b0010", "b00000010");
    assert_same_with("bxxxx", "bx");
    assert_same_with("b00z1", "b0z1");
    let filled_with_z = plain().replace("b00z1", "bz1");
    assert!(!compare(plain(), filled_with_z, |_| {}).unwrap().0);
}

#[test]
fn a_space_before_a_bit_range_or_no_range() {
    assert_same_with("bus[3:0]", "bus [3:0]");
    assert_same_with("bus[3:0]", "bus");
    assert_same_with("bus[3:0]", "\\bus [3 : 0]");
}

#[test]
fn dumpall_and_comments_in_mid_run() {
    assert_same_with("#20", "#15\n$dumpall 1! b10 # r1000 r $end\n#20");
    assert_same_with("#20", "$comment #99 1! $end\n#20");
}

#[test]
fn zero_width_signals() {
    let variables = [&VARIABLES[..], &["wire 0 e nothing"]].concat();
    assert_same(plain(), vcd(&variables, &format!("{BODY}\nb e\nb0 e\n0e")));
}

#[test]
fn times_with_a_point_or_in_another_timescale() {
    assert_same_with("#10\n", "#10.0\n");
    let coarse = plain().replace("1ns", "10 ns").replace("#10", "#1");
    assert_same(plain(), coarse.replace("#20", "#2").replace("#30", "#3"));
}

#[test]
fn line_ends_and_byte_order_marks() {
    assert_same_with("\n", "\r\n");
    assert_same(plain(), plain().trim_end());
    assert_same(plain(), format!("\u{feff}{}", plain()));
    let text = format!("\u{feff}{}", plain());
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_same(plain(), utf16);
}

#[test]
fn letter_case_in_values() {
    assert_same_with("b00z1", "B00Z1");
    assert_same_with("x!", "X!");
    assert_same_with("r1000", "R1E3");
    let state = |value| vcd(&["string 1 ! state"], &format!("#0 {value} !"));
    assert_same(state("sidle"), state("SIDLE"));
}

#[test]
fn a_scope_that_is_declared_twice() {
    let again = "$upscope $end\n$scope module top $end\n$var wire 1 ! clk $end\n$upscope $end";
    assert_same_with("$upscope $end", again);
}

#[test]
fn escaped_names_pair_however_the_backslashes_stand() {
    let run = |scope: &str, name: &str, value: &str| {
        let variables = ["wire 1 ! clk", &format!("wire 2 # {name}")];
        vcd(&variables, &format!("#0 0! b{value} #")).replace("top", scope)
    };
    let plain = run("u.0", "cnt.q", "10");
    for (scope, name) in [
        (r"\u.0", r"\cnt.q [1:0]"),
        (r"\u.0\", r"\cnt.q\ [1:0]"),
        (r"\\u.0", r"\cnt.q\[1:0]"),
        ("u/0", r"\cnt/q"),
    ] {
        assert_same(&plain, run(scope, name, "10"));
        assert!(!compare(&plain, run(scope, name, "11"), |_| {}).unwrap().0);
    }
}

#[test]
fn python_s_prefix_as_pymtl_writes_it() {
    assert_same_with("b0010", "b0b0010");
    assert_same_with("1!", "b0b1 !");
}

#[test]
fn no_enddefinitions_as_migen_writes_it() {
    assert_same_with("$enddefinitions $end", "$dumpvars\n$end");
    assert_same_with("$enddefinitions $end", "");
}
