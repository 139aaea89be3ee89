//! Both outside simulators run a user's Verilog, and say what is wrong with it.

use gatepress_engine::{Engine, Error, Icarus, Pins, PowerUp, Role, Setup, Sources, Verilator};
use std::fs;
use tempfile::TempDir;

const ACCUMULATOR: &str = r#"
`include "width.vh"
module accumulator (input clk, input [7:0] step, output reg [`WIDTH-1:0] total = 0, output spare);
  always @(posedge clk) begin
    total <= #1 total + step;
    if (step == 8'hff) $finish;
  end
endmodule
"#;

type Builder = fn(&Sources, &Pins, &Setup) -> Result<Box<dyn Engine>, Error>;

const SIMULATORS: [Builder; 2] = [
    |sources, pins, setup| Ok(Box::new(Icarus::from_sources(sources, pins, setup)?)),
    |sources, pins, setup| Ok(Box::new(Verilator::from_sources(sources, pins, setup)?)),
];

/// The file lies where a shell, `make` or a tool's own expansion would trip.
fn sources(verilog: &str) -> (TempDir, Sources) {
    let root = tempfile::tempdir().unwrap();
    let folder = root.path().join("it's $(HOME) \"設計\"");
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("width.vh"), "`define WIDTH 70\n").unwrap();
    fs::write(folder.join("-my core;.v"), verilog).unwrap();
    (
        root,
        Sources::new(vec![folder.join("-my core;.v")], "accumulator"),
    )
}

fn pins() -> Pins {
    let mut pins = Pins::default();
    pins.add("step", 8, Role::Input);
    pins.add("total", 70, Role::Output);
    pins
}

#[test]
fn a_design_runs_until_it_ends_the_simulation() {
    let (_folder, sources) = sources(&format!("\u{feff}{}", ACCUMULATOR.replace('\n', "\r\n")));
    for build in SIMULATORS {
        let mut engine = build(&sources, &pins(), &Setup::default()).unwrap();
        for (step, total) in [(5, 0), (7, 5), (0, 12)] {
            let mut values = [step, 99, 99];
            engine.cycle(&mut values).unwrap();
            assert_eq!(values, [step, total, 0]);
        }
        let stopped = (0..2)
            .find_map(|_| engine.cycle(&mut [0xff, 0, 0]).err())
            .unwrap();
        assert!(
            stopped
                .to_string()
                .ends_with("the design ended the simulation"),
            "{stopped}"
        );
    }
}

#[test]
fn a_wrong_port_or_a_syntax_error_is_named() {
    let faults = [
        (
            "step",
            "stride",
            "port `step` is missing from module `accumulator`",
        ),
        (
            "[7:0] step",
            "[8:0] step",
            "port `step` of module `accumulator` has 9 bits, but must have 8",
        ),
        (
            "input [7:0]",
            "output [7:0]",
            "port `step` of module `accumulator` must be an input",
        ),
        (
            "output spare",
            "input spare",
            "port `spare` of module `accumulator` is an input that nothing",
        ),
        ("total + step", "total + ", "-my core;.v:5"),
    ];
    for (right, wrong, message) in faults {
        let (_folder, sources) = sources(&ACCUMULATOR.replace(right, wrong));
        for build in SIMULATORS {
            let error = build(&sources, &pins(), &Setup::default())
                .err()
                .unwrap()
                .to_string();
            assert!(error.contains(message), "{error}");
        }
    }
}

#[test]
fn icarus_shows_unknown_bits() {
    let (_folder, sources) = sources(&ACCUMULATOR.replace("total = 0", "total"));
    let setup = Setup {
        power_up: PowerUp::Unknown,
        ..Setup::default()
    };
    let mut engine = Icarus::from_sources(&sources, &pins(), &setup).unwrap();
    engine.cycle(&mut [1, 0, 0]).unwrap();
    assert_eq!(engine.unknown_bits().unwrap(), [0, u64::MAX, 0x3f]);
}

#[test]
fn a_top_name_is_never_script_text() {
    let (_folder, mut sources) = sources(ACCUMULATOR);
    sources.top = "a (); endmodule".to_owned();
    for build in SIMULATORS {
        let error = build(&sources, &pins(), &Setup::default()).err().unwrap();
        assert_eq!(
            error.to_string(),
            "\"a (); endmodule\" is not a plain Verilog name"
        );
    }
}
