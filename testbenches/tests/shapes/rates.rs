//! What lanes gain, in cycles.

use crate::support::{Bench, corpus};

const PACKET: usize = 1504;
const WIDE: &str = "--in-width 128 --out-width 128";

/// Plain bytes a cycle, from the first beat in to the last beat out. The file's pieces are sent round
/// and round.
fn rate(line: &str, file: &str, lengths: impl Iterator<Item = usize>) -> f64 {
    let (data, mut start) = (corpus(file), 0);
    let frames = Vec::from_iter(lengths.map(|length| {
        start = if start + length > data.len() {
            length
        } else {
            start + length
        };
        &data[start - length..start]
    }));
    let figures = Bench::new(line).measure_all(&frames);
    let cycles = figures.last().unwrap().last_output_cycle - figures[0].first_input_cycle + 1;
    frames.concat().len() as f64 / cycles as f64
}

/// Filling and draining cost about one packet's time, so each lane gets ten.
fn on_packets(core: &str, shape: &str, lanes: usize, file: &str) -> f64 {
    let line = format!("{core} {shape} --lanes {lanes}");
    rate(&line, file, std::iter::repeat_n(PACKET, 10 * lanes))
}

#[track_caller]
fn assert_scales(core: &str, shape: &str, counts: &[usize], file: &str) {
    let alone = on_packets(core, "", 1, file);
    for &lanes in counts {
        let gain = on_packets(core, shape, lanes, file) / alone;
        assert!(
            gain >= 0.85 * lanes as f64,
            "{core}: {lanes} lanes give {gain:.2}"
        );
    }
}

#[test]
fn srank_gains_at_least_85_percent_from_each_lane() {
    let options = "--coding hw-runs --contexts-log2 11";
    assert_scales(
        &format!("srank-enc {options}"),
        WIDE,
        &[2, 5, 14],
        "calgary/paper1",
    );
    assert_scales(
        &format!("srank-dec {options}"),
        WIDE,
        &[3, 12],
        "calgary/paper1",
    );
}

#[test]
fn fpc_gains_at_least_85_percent_from_each_lane() {
    for core in ["fpc-enc", "fpc-dec"] {
        let trace = "f64/burtscher_test.f64";
        assert_scales(core, WIDE, &[2], trace);
        assert_scales(core, "--in-width 512 --out-width 512", &[5], trace);
    }
}

#[test]
fn a_full_port_loses_at_most_a_cycle_a_frame() {
    let frames = |count| {
        let line = format!("fpc-dec {WIDE} --lanes 3");
        let packets = std::iter::repeat_n([0; PACKET], count);
        let figures = Bench::new(line).measure_all(&Vec::from_iter(packets));
        figures[count - 1].last_output_cycle - figures[count - 11].last_output_cycle
    };
    assert_eq!(frames(30), 10 * (PACKET as u64 / 16 + 1));
}

#[test]
fn short_and_mixed_frames_gain_too() {
    let line =
        |lanes| format!("srank-enc --coding hw-runs --contexts-log2 11 {WIDE} --lanes {lanes}");
    let mixed = [64, 576, 64, 1504, 64, 64, 576, 64, 576, 64, 576, 64, 64];
    for (lengths, least) in [(&[64][..], 3.4), (&mixed, 3.4)] {
        let at = |lanes| {
            rate(
                &line(lanes),
                "calgary/paper1",
                lengths.iter().copied().cycle().take(260),
            )
        };
        let gain = at(4) / at(1);
        assert!(gain >= least, "4 lanes give {gain:.2} on {lengths:?}");
    }
}

#[test]
fn a_width_alone_costs_no_cycle_a_frame() {
    for (core, shape) in [
        ("srank-enc --coding hw --contexts-log2 11", WIDE),
        ("fpc-enc --table-log2 4", "--in-width 64 --out-width 512"),
    ] {
        let gap = |shape: &str| {
            let figures = Bench::new(format!("{core} {shape}")).measure_all(&[[1; PACKET]; 4]);
            figures[3].last_output_cycle - figures[2].last_output_cycle
        };
        assert_eq!(gap(shape), gap(""), "{core}");
    }
}
