//! How `wave check` finds the ports.

use crate::script::{Script, vcd};
use crate::support::Desk;
use crate::{assert_has, fails};

const CHECK: &str = "gatepress wave check run.vcd --core srank-enc";

fn desk(dump: String) -> Desk {
    let desk = Desk::new();
    desk.write("run.vcd", dump);
    desk
}

fn right() -> Script {
    Script::of(&["hello"])
}

fn wrong() -> Script {
    right().set(7, "m_axis_tdata", "0").clone()
}

#[test]
fn a_testbench_s_wires_and_its_instance_s_ports_are_one_core() {
    let desk = desk(vcd(&[("soc.tb", &right()), ("soc.tb.deep.dut", &right())]));
    assert_has(desk.ok(CHECK), "soc.tb.deep.dut: 1 frame");
}

#[test]
fn several_cores_are_listed_until_a_scope_is_given() {
    for other in ["top.b", "top.a.b"] {
        let desk = desk(vcd(&[("top.a", &right()), (other, &wrong())]));
        desk.refused(
            CHECK,
            &format!("several scopes: top.a, {other}; choose one with --scope"),
        );
        desk.ok(&format!("{CHECK} --scope top.a"));
        fails(&desk, &format!("{CHECK} --scope b"));
        desk.refused(&format!("{CHECK} --scope c"), "has no scope `c`");
    }
}

#[test]
fn names_may_be_in_upper_case() {
    desk(right().vcd().replace("_axis_t", "_AXIS_T")).ok(CHECK);
}

#[test]
fn other_names_are_mapped_inverted_or_tied_off() {
    let mut script = right();
    for cycle in 0..script.0.len() {
        script.set(cycle, "rst", if cycle == 0 { "0" } else { "1" });
    }
    let dump = script
        .vcd()
        .replace(" rst ", " rst_n ")
        .replace(" clk ", " aclk ");
    let desk = desk(dump.replace(" m_axis_tuser ", " spare "));
    desk.refused(
        CHECK,
        "the closest scope, `tb.dut`, lacks clk, rst, m_axis_tuser",
    );
    desk.refused(CHECK, "as in --map 'rst=!rst_n'");
    let mapped = format!("{CHECK} --map clk=tb.dut.aclk --map 'rst=!rst_n' --map m_axis_tuser");
    desk.ok(&format!("{mapped}=0"));
    desk.refused(&format!("{mapped}=2"), "2 is too wide for m_axis_tuser");
    desk.refused(&format!("{mapped}=nothing"), "has no signal `nothing`");
    desk.refused(&format!("{mapped}x=0"), "there is no port `m_axis_tuserx`");
}

#[test]
fn a_mapped_name_is_that_of_the_nearest_scope() {
    let lanes = vcd(&[
        ("tb", &right()),
        ("tb.lane1", &wrong()),
        ("tb.lane1.core", &right()),
    ]);
    let renamed = |code| format!("{code} out_tdata");
    let lanes = lanes.replace("p0_6 m_axis_tdata", &renamed("p0_6"));
    let lanes = lanes.replace("p1_6 m_axis_tdata", &renamed("p1_6"));
    let check = format!("{CHECK} --scope tb.lane1.core --map m_axis_tdata=");
    let desk = desk(lanes);
    assert_has(
        fails(&desk, &format!("{check}out_tdata")),
        "m_axis_tdata is tb.lane1.out_tdata",
    );
    assert_has(
        desk.ok(&format!("{check}tb.out_tdata")),
        "m_axis_tdata is tb.out_tdata",
    );

    let apart = vcd(&[("a", &right()), ("b.deep", &wrong()), ("c", &right())]);
    desk.write("run.vcd", apart.replace("p2_6 m_axis_tdata", "p2_6 spare"));
    let check = format!("{CHECK} --scope c --map m_axis_tdata=m_axis_tdata");
    desk.refused(
        &check,
        "several signals `m_axis_tdata`: a.m_axis_tdata, b.deep.m_axis_tdata",
    );
}

#[test]
fn a_port_of_the_wrong_width_is_named() {
    let desk = desk(right().vcd().replace("wire 32", "wire 64"));
    desk.refused(
        CHECK,
        "tb.dut.m_axis_tdata has 64 bits, but m_axis_tdata must have 32",
    );
}
