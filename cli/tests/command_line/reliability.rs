//! Limits, memory and progress.

use crate::support::{Desk, noise};

const TWO_GB: &str = "ulimit -v 2000000;";

#[test]
fn a_stream_may_be_larger_than_the_memory_allowed() {
    for codec in ["srank", "fpc"] {
        let count = Desk::new().ok(&format!(
            "ulimit -d 20000; head -c 32M /dev/zero | gatepress compress {codec} | gatepress decompress {codec} | wc -c"
        ));
        assert_eq!(count.trim(), (32 << 20).to_string());
    }
}

#[test]
fn a_header_that_asks_for_a_huge_table_is_refused() {
    let desk = Desk::new();
    desk.write("plain", noise(80));
    desk.ok("gatepress compress fpc plain -o packed");
    let mut file = desk.read("packed");
    for (table_log2, cause) in [(28, "memory"), (29, "29"), (255, "255")] {
        file[0] = table_log2;
        desk.write("huge", &file);
        desk.refused(
            &format!("{TWO_GB} gatepress decompress fpc huge -o out"),
            cause,
        );
    }
    desk.refused(
        &format!("{TWO_GB} gatepress compress fpc --table-log2 28 plain -o out"),
        "memory",
    );
}

#[test]
fn a_tiny_file_that_expands_is_stopped_at_max_output() {
    let desk = Desk::new();
    desk.ok("head -c 8M /dev/zero | gatepress compress srank -o tiny");
    assert!(desk.read("tiny").len() < 30);
    desk.refused(
        &format!("{TWO_GB} gatepress decompress srank tiny -o out --max-output 8388607"),
        "cannot write out: it grows past 8388607 bytes; raise --max-output",
    );
    desk.ok("gatepress decompress srank tiny -o /dev/null --max-output 8M");
}

#[test]
fn an_endless_input_is_refused_where_the_format_has_a_limit() {
    let desk = Desk::new();
    for (codec, cause) in [
        ("ahuff", "16777215"),
        ("lzcomp", "16777215"),
        ("mtx", "MiB"),
    ] {
        desk.refused(
            &format!("{TWO_GB} gatepress compress {codec} /dev/zero -o out"),
            cause,
        );
    }
}

#[test]
fn progress_shows_on_a_terminal_only() {
    let desk = Desk::new();
    // The input ends once the bar has shown, or after 20 seconds.
    let input =
        "{ echo a; for _ in $(seq 200); do grep -qs standard screen && break; sleep 0.1; done; }";
    desk.write("job", format!("{input} | gatepress compress srank -o out"));
    desk.ok("TERM=xterm script -qefc 'stty cols 80; bash job' screen");
    assert!(desk.text("screen").contains("standard input"));
    desk.ok("{ echo a; sleep 0.8; } | gatepress compress srank -o out");
}

#[test]
fn compressed_data_is_kept_off_a_terminal() {
    let ran = Desk::new().sh("script -qec 'gatepress compress srank /dev/null' /dev/null");
    assert_eq!(ran.status, Some(2));
    assert!(ran.stdout.contains("name a file with -o"), "{ran:?}");
}
