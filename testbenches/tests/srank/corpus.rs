//! The Calgary corpus.

use crate::support::{Bench, corpus};
use crate::{CODINGS, decoder, encoder};

const CALGARY: [&str; 14] = [
    "bib", "book1", "book2", "geo", "news", "obj1", "obj2", "paper1", "paper2", "pic", "progc",
    "progl", "progp", "trans",
];

fn assert_rate(core: &str, most_cycles_per_byte: f64) {
    let mut bench = Bench::new(core);
    for name in CALGARY {
        let plain = corpus(&format!("calgary/{name}"));
        let rate = bench.measure(&plain).cycles() as f64 / plain.len() as f64;
        assert!(
            rate <= most_cycles_per_byte,
            "{core} takes {rate:.3} cycles a byte on {name}"
        );
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_encoder_takes_a_byte_a_cycle() {
    for coding in CODINGS {
        assert_rate(&encoder(coding, 16, 3), 1.05);
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_decoder_gives_a_byte_a_cycle() {
    for (coding, limit) in [("full", 1.09), ("hw", 1.01), ("hw-runs", 1.05)] {
        assert_rate(&decoder(coding, 12), limit);
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn packets_pass_at_line_rate_at_every_size() {
    let paper = corpus("calgary/paper1");
    let packets = Vec::from_iter(paper.chunks_exact(1504));
    for (coding, decoder_limit) in [("full", 1.05), ("hw", 1.02), ("hw-runs", 1.02)] {
        for size in [11, 12, 15, 18] {
            for (core, limit) in [
                (encoder(coding, size, 3), 1.02),
                (decoder(coding, size), decoder_limit),
            ] {
                let frames = Bench::new(&core).measure_all(&packets);
                let cycles =
                    frames.last().unwrap().last_output_cycle + 1 - frames[0].first_input_cycle;
                let rate = cycles as f64 / (1504 * packets.len()) as f64;
                assert!(rate <= limit, "{core} takes {rate:.3} cycles a byte");
            }
        }
    }
}

#[test]
#[cfg_attr(not(corpus), ignore = "needs GATEPRESS_SHARED")]
fn the_run_that_breaks_the_papers_program_passes() {
    let plain = corpus("edge/srank-long-run");
    for core in ["srank-enc", "srank-dec"] {
        Bench::new(core).measure(&plain);
    }
}
