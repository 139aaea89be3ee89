//! `wave check` on captures from a board, and on dumps in every container.

use crate::check::{CHECK, desk, hello};
use crate::script::{PORTS, Script};
use crate::skips::passes;
use crate::support::Desk;
use crate::{assert_has, fails, in_repository};
use serde_json::json;

const CAPTURE: &str = "gatepress wave check ila --core srank-enc";

/// The script as Vivado's logic analyser exports it, as VCD and as CSV. `probe` names a port's probe,
/// if it has one.
fn exports(script: &Script, probe: impl Fn(&str) -> Option<String>) -> [Desk; 2] {
    let probes = PORTS.iter().enumerate();
    let probes = Vec::from_iter(
        probes.filter_map(|(port, (name, width))| Some((port, probe(name)?, *width))),
    );
    let mut vcd =
        "$timescale 1ps $end $scope module dut $end $var reg 1 t _TRIGGER $end\n".to_owned();
    let mut csv = "Sample in Buffer,Sample in Window,TRIGGER".to_owned();
    for (port, name, width) in &probes {
        let range = if *width > 1 {
            format!("[{}:0]", width - 1)
        } else {
            String::new()
        };
        vcd += &format!("$var reg {width} p{port} {name} {range} $end\n");
        csv += &format!(",{name}{range}");
    }
    vcd += "$upscope $end $enddefinitions $end\n";
    csv += &format!(
        "\nRadix - UNSIGNED,UNSIGNED,UNSIGNED{}",
        ",HEX".repeat(probes.len())
    );
    for (sample, levels) in script.0.iter().enumerate() {
        vcd += &format!("#{sample}\n");
        csv += &format!("\n{sample},{sample},0");
        for (port, ..) in &probes {
            let value = u32::from_str_radix(&levels[*port], 2).unwrap_or(0);
            vcd += &format!("b{value:b} p{port}\n");
            csv += &format!(",{value:x}");
        }
    }
    [vcd, csv].map(|text| {
        let desk = Desk::new();
        desk.write("ila", text);
        desk
    })
}

fn in_block_design(port: &str) -> Option<String> {
    Some(format!("bd_i/enc_0/{port}"))
}

#[test]
fn a_capture_needs_no_flags() {
    for desk in exports(&hello(), in_block_design) {
        assert_eq!(passes(&desk, CAPTURE), json!([1, []]));
    }
    for desk in exports(hello().set(7, "m_axis_tdata", "0"), in_block_design) {
        assert_has(
            fails(&desk, CAPTURE),
            "at cycle 7, time 7 ps\n  output byte 4",
        );
    }
}

#[test]
fn it_may_start_and_end_inside_frames_and_lack_the_reset() {
    let mut script = Script::of(&["hello", "again", "and again"]);
    script.0.drain(..3);
    script.0.truncate(script.0.len() - 2);
    let probe = |port: &str| in_block_design(port).filter(|_| port != "rst");
    let skips = json!([["port", 0], ["partial_start", 1], ["partial_end", 1]]);
    for desk in exports(&script, probe) {
        assert_eq!(passes(&desk, CAPTURE), json!([1, skips]));
    }
    // The last frame is judged as far as it goes, and a core that has stopped does not pass.
    let [wrong, _] = exports(script.clone().set_last("m_axis_tdata", "1"), probe);
    assert_has(fails(&wrong, CAPTURE), "differs from the golden codec");
    let [stopped, _] = exports(script.rest(40), probe);
    assert_has(fails(&stopped, CAPTURE), "the core has stopped moving");
}

#[test]
fn a_prefix_is_mapped_with_one_flag() {
    let probe = |port: &str| {
        let net = port
            .replace("s_axis_", "dma_0_M_AXIS_")
            .replace("m_axis_", "enc_0_m_axis_");
        Some(format!(
            "bd_i/{}",
            net.replace("tdata", "TDATA")
                .replace("enc_0_m_axis_tuser", "bad")
        ))
    };
    for desk in exports(&hello(), probe) {
        let inputs = format!("{CAPTURE} --map s_axis_=dma_0_M_AXIS_");
        desk.refused(&inputs, "lacks m_axis_tvalid");
        let check = format!("{inputs} --map m_axis_tuser=bad --map m_axis_=bd_i/enc_0_m_axis_");
        assert_has(
            desk.ok(&check),
            "s_axis_tdata is dut.bd_i.dma_0_M_AXIS_TDATA",
        );
        assert_eq!(
            desk.json(&format!("{check} --json"))["signals"]["m_axis_tuser"],
            "dut.bd_i.bad"
        );
        desk.refused(
            &format!("{inputs} --map m_axis_=0"),
            "must be mapped to a prefix",
        );
    }
}

#[test]
fn a_reset_of_the_wrong_polarity_gets_a_hint() {
    let inverted = |mut script: Script| {
        for levels in &mut script.0 {
            levels[0] = if levels[0] == "1" { "0" } else { "1" }.to_owned();
        }
        desk(&script)
    };
    let hint = "--map 'rst=!tb.dut.rst'";
    inverted(hello()).refused(CHECK, hint);
    inverted(hello()).ok(&format!("{CHECK} {hint}"));
    desk(&hello()).refused(&format!("{CHECK} {hint}"), "--map 'rst=tb.dut.rst'");

    // Read upside down, the reset's own cycles look like a fault.
    let mut script = Script::default();
    script
        .idle()
        .reset()
        .set_last("m_axis_tvalid", "x")
        .then(&hello());
    assert_has(fails(&inverted(script), CHECK), hint);
}

#[test]
fn a_dump_may_be_gzipped_or_come_on_standard_input() {
    for (script, status) in [
        (hello(), 0),
        (hello().set(7, "m_axis_tdata", "0").clone(), 1),
    ] {
        let desk = desk(&script);
        desk.ok("gzip -k run.vcd");
        for dump in ["run.vcd.gz", "- < run.vcd", "- < run.vcd.gz"] {
            let ran = desk.sh(&format!("gatepress wave check {dump} --core srank-enc"));
            assert_eq!(ran.status, Some(status), "{dump}: {ran:?}");
        }
    }
}

#[test]
fn ghdl_s_own_format_is_checked() {
    let desk = Desk::new();
    let dump = in_repository("cli/tests/waveforms/two_frames.ghw");
    desk.write("run.ghw", std::fs::read(dump).unwrap());
    let check = "gatepress wave check run.ghw --core ahuff-enc";
    assert_eq!(
        passes(&desk, &format!("{check} --frames 1")),
        json!([1, [["after_frames", 0]]])
    );
    assert_has(
        fails(&desk, check),
        "(frame 2), at cycle 5, time 55000000 fs\n  output byte 0",
    );
}
