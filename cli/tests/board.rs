//! `examples/ulx3s`, built and simulated as its README says.

mod support;

use support::{Desk, noise, prose};

fn example() -> Desk {
    let desk = Desk::new();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/ulx3s");
    desk.ok(&format!("cp -r '{folder}'/. . && make --silent clean"));
    desk
}

#[test]
fn the_host_script_gets_its_files_back_through_the_uart_pins() {
    let desk = example();
    // Noise grows, and so fills the board's queue. The two sizes of text end on a grant of room.
    desk.write("empty", "")
        .write("text", prose(2046))
        .write("longer", prose(2047))
        .write("escapes", [0xdb, 1, 0xdb, 0xdb].repeat(400))
        .write("noise", noise(20_000));
    let log = desk.ok("make --silent simulate FILE='empty text longer escapes noise text'");
    assert_eq!(log.matches("PASS").count(), 6, "{log}");
    let golden =
        desk.ok("gatepress compress srank --coding hw-runs --contexts-log2 12 text | wc -c");
    assert!(
        log.ends_with(&format!("2046 bytes became {golden}")),
        "{log}"
    );

    let wrong = desk.sh("build/sim/Vtop python3 send.py --codec arith text");
    assert!(
        wrong.status == Some(1) && wrong.stdout.starts_with("FAIL"),
        "{wrong:?}"
    );
}

#[test]
fn one_command_makes_a_bitstream_that_meets_timing_on_real_pins() {
    let desk = example();
    let ran = desk.sh("make");
    assert!(
        ran.status == Some(0) && ran.stdout.contains("PASS at 25.00 MHz"),
        "{ran:#?}"
    );
    assert_eq!(
        desk.text("build/nextpnr.log")
            .matches("constrained to Bel")
            .count(),
        4
    );
    assert!(desk.read("build/top.bit").len() > 100_000);
}
