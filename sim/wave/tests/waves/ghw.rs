//! GHDL's own format, as written from `counter.vhd`.

use crate::support::{Folder, compare, gzip, history};

const GHW: &[u8] = include_bytes!("counter.ghw");
const VCD: &str = include_str!("counter.vcd");

#[test]
fn it_equals_ghdl_s_vcd_of_the_same_run() {
    for content in [GHW.to_vec(), gzip(GHW)] {
        let (matches, report) = compare(content, VCD, |_| {}).unwrap();
        assert!(matches && report.contains("equal on 7 signals"), "{report}");
    }
    assert!(
        !compare(GHW, VCD.replace("b0110", "b0111"), |_| {})
            .unwrap()
            .0
    );
}

#[test]
fn records_arrays_and_enums_have_their_values() {
    let found = history(&Folder::new().file("run", GHW)).unwrap();
    for line in [
        "0 fs bench.dut.beat.valid=u",
        "5000000 fs bench.dut.beat.valid=h",
        "5000000 fs bench.dut.beat.data=0b1z",
        "5000000 fs bench.dut.state=0x2",
        "15000000 fs bench.dut.past[0]=0x3",
        "15000000 fs bench.dut.level=4.5",
        "0 fs bench.dut.steps=0xffffffff",
    ] {
        assert!(found.iter().any(|one| one == line), "{line}: {found:#?}");
    }
}

#[test]
fn a_file_that_is_cut_off_or_damaged_gives_a_one_line_error() {
    let folder = Folder::new();
    for place in 0..GHW.len() {
        assert!(
            history(&folder.file("run", &GHW[..place])).is_err(),
            "{place}"
        );
        let mut damaged = GHW.to_vec();
        damaged[place] ^= 0x10;
        if let Err(error) = history(&folder.file("run", damaged)) {
            let message = folder.tidy(error);
            assert!(
                message.starts_with("run") && !message.contains('\n'),
                "{message}"
            );
        }
    }
}
