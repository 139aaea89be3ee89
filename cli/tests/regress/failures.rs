//! A fault in the user's own Verilog is found, shrunk, and repeated by the command that is printed.

use crate::support::Desk;
use serde_json::Value;

pub const CORE: &str = "fpc-enc --table-log2 1 --block 4";

/// Writes the core as `my rtl/core.v`, with an output bit that is wrong as `fault.vh` says.
pub fn plant(desk: &Desk, fault: &str) {
    desk.ok(&format!("gatepress verilog {CORE} -o 'my rtl'"));
    desk.ok("mv 'my rtl/gatepress_fpc_enc.v' 'my rtl/core.v'");
    desk.write("my rtl/faulty.v", include_str!("faulty.v"));
    desk.write("my rtl/fault.vh", fault);
}

pub fn regress(flags: &str) -> String {
    format!("gatepress regress {CORE} --rtl 'my rtl'/*.v --top faulty --json {flags}")
}

/// Gives the report's `failure`, once its command has failed with the same words.
#[track_caller]
pub fn repeated_failure(desk: &Desk, command: &str) -> Value {
    let ran = desk.sh(command);
    assert_eq!(ran.status, Some(1), "{ran:#?}");
    let report: Value = serde_json::from_str(&ran.stdout).unwrap();
    assert_eq!(report["match"], false);
    let (_, printed) = ran.stderr.split_once("to repeat: ").unwrap();
    let again = desk.sh(printed);
    assert_eq!(again.status, Some(1), "{again:#?}");
    let message = report["failure"]["message"].as_str().unwrap();
    let (_, finding) = message.split_once("frame-").unwrap();
    assert!(again.stderr.contains(finding), "{message}\n{again:#?}");
    report["failure"].clone()
}

#[test]
fn a_fault_that_needs_a_power_up_a_reset_and_a_pause_repeats_under_verilator() {
    let desk = Desk::new();
    plant(&desk, "never_set && was_reset_twice && waited == 9");
    let failure = repeated_failure(&desk, &regress("-j 1 -o \"it's\" --junit out.xml"));
    let command = failure["command"].as_str().unwrap();
    assert!(command.contains("bursts=") && command.contains("reset="));
    let inputs = failure["inputs"].as_array().unwrap().iter();
    let bytes = inputs.map(|path| desk.read(path.as_str().unwrap()).len());
    assert!(bytes.sum::<usize>() < 2000, "{failure}");
    assert!(desk.text("out.xml").contains("<failure message=\"fpc-enc "));
}

#[test]
fn a_long_command_becomes_a_script() {
    let desk = Desk::new();
    plant(&desk, "frames == `LIMIT");
    let failure = repeated_failure(&desk, &regress("--engine icarus --cycles 20K -D LIMIT=9"));
    assert_eq!(failure["inputs"].as_array().unwrap().len(), 10);
    let ran = desk.sh("sh regress-fpc-enc/repeat.sh --wave fail.vcd");
    assert!(ran.status == Some(1) && desk.path("fail.vcd").exists());
}

#[test]
fn a_shards_pass_does_not_outlive_an_included_file() {
    let desk = Desk::new();
    let command = regress("--engine icarus --cycles 300 --shards 2");
    plant(&desk, "1'b0");
    assert_eq!(desk.json(&command)["match"], true);
    desk.write("my rtl/fault.vh", "1'b1");
    repeated_failure(&desk, &command);
}
