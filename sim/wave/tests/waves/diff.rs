//! What `diff` reports, and what its options do.

use crate::support::{Folder, compare, convert, vcd};
use gatepress_wave::{Dump, Patterns, Time};

const VARIABLES: [&str; 3] = ["wire 1 ! clk", "wire 8 # count [7:0]", "wire 1 % busy"];

/// A counter that holds each of `counts` for a cycle, and changes with the clock's rise.
fn run(period: u64, counts: &[u8]) -> String {
    let mut body = format!("#0 0! 1% b{:b} #\n", counts[0]);
    for cycle in 0..counts.len() {
        let next = counts.get(cycle + 1).unwrap_or(&counts[cycle]);
        let start = period * cycle as u64;
        body += &format!(
            "#{} 1! b{next:b} #\n#{} 0!\n",
            start + period / 2,
            start + period
        );
    }
    vcd(&VARIABLES, &body)
}

fn nanoseconds(count: &str) -> Option<Time> {
    let folder = Folder::new();
    let dump = Dump::open(folder.file("scale", run(10, &[0]))).unwrap();
    Some(dump.timescale().time(count).unwrap())
}

fn patterns(pattern: &str) -> Patterns {
    Patterns::new(&[pattern]).unwrap()
}

#[test]
fn each_signal_s_first_difference_is_reported_in_order() {
    let b = run(10, &[0, 1, 9, 8]).replace("#10 0!", "#10 0! 0%");
    let (matches, report) = compare(run(10, &[0, 1, 2, 3]), &b, |_| {}).unwrap();
    assert!(!matches);
    assert_eq!(
        report,
        "a and b differ in 2 of 3 signals\n  \
         at 10 ns: top.busy is 1 in A, 0 in B\n  \
         at 15 ns: top.count is 0x02 in A, 0x09 in B"
    );
    let (_, report) = compare(run(10, &[0, 1, 2, 3]), b, |options| options.limit = 1).unwrap();
    assert!(report.ends_with("0 in B\n  and 1 more signal"), "{report}");
}

#[test]
fn a_change_at_a_time_that_only_one_dump_has_is_seen() {
    let b = run(10, &[0, 1]).replace("#10 0!", "#7 0%\n#8 1%\n#10 0!");
    let (_, report) = compare(run(10, &[0, 1]), b, |_| {}).unwrap();
    assert!(
        report.ends_with("at 7 ns: top.busy is 1 in A, 0 in B"),
        "{report}"
    );
}

#[test]
fn a_clock_lines_up_runs_with_other_periods_and_timescales() {
    let (a, b) = (
        run(10, &[0, 1, 2]),
        run(64, &[0, 1, 2]).replace("1ns", "1ps"),
    );
    assert!(!compare(&a, &b, |_| {}).unwrap().0);
    let (_, report) = compare(&a, &b, |options| options.clock = Some("clk".into())).unwrap();
    assert_eq!(report, "a and b are equal on 2 signals over 3 cycles");
    let b = b.replace("b10 #", "b11 #");
    let (_, report) = compare(a, b, |options| options.clock = Some("top.clk".into())).unwrap();
    let expected = "at cycle 2 (25 ns in A, 160 ps in B): top.count is 0x02 in A, 0x03 in B";
    assert!(report.ends_with(expected), "{report}");
}

#[test]
fn a_dump_that_ends_early_differs_unless_the_rest_is_idle() {
    let short = run(10, &[0, 1]);
    let (matches, report) = compare(&short, run(10, &[0, 1, 1]), |_| {}).unwrap();
    assert!(!matches && report.ends_with("A ends at 20 ns, but top.clk changes later in B"));
    assert!(compare(&short, format!("{short}#99\n"), |_| {}).unwrap().0);
    let by_cycle = |a: String| compare(a, &short, |options| options.clock = Some("clk".into()));
    assert!(by_cycle(run(10, &[0, 1, 1, 1])).unwrap().0);
    let (matches, report) = by_cycle(run(10, &[0, 1, 1, 2])).unwrap();
    assert!(
        !matches && report.contains("B ends at cycle 1 (15 ns)"),
        "{report}"
    );
}

#[test]
fn a_time_window_takes_both_its_ends_and_the_values_held_at_its_start() {
    // The runs differ from 15 ns until just before 25 ns.
    let matches = |from, to| {
        let report = compare(run(10, &[0, 1, 2, 3]), run(10, &[0, 1, 9, 3]), |options| {
            (options.from, options.to) = (nanoseconds(from), nanoseconds(to));
        });
        report.unwrap().0
    };
    assert!(matches("0", "14") && matches("25", "1us"));
    assert!(!matches("0", "15") && !matches("24", "40") && !matches("16", "17"));
}

#[test]
fn a_window_of_cycles() {
    let matches = |cycles| {
        let report = compare(run(10, &[0, 1, 2, 3]), run(20, &[0, 1, 9, 3]), |options| {
            (options.clock, options.cycles) = (Some("clk".into()), Some(cycles));
        });
        report.unwrap().0
    };
    assert!(matches(0..=1) && matches(3..=9) && !matches(2..=2));
}

#[test]
fn scopes_line_up_different_hierarchies() {
    let a = run(10, &[0, 1]);
    let b = a.replace("module top", "module tb $end $scope module dut");
    let error = compare(&a, &b, |_| {}).unwrap_err();
    assert!(error.contains("no signal in common") && error.contains("tb.dut.clk"));
    let scoped = |scope: &str| {
        compare(&a, &b, |options| {
            (options.scope_a, options.scope_b) = (Some("top".into()), Some(scope.into()));
        })
    };
    for scope in ["tb.dut", "dut", "/tb/dut"] {
        assert_eq!(scoped(scope).unwrap().1, "a and b are equal on 3 signals");
    }
    assert_eq!(
        scoped("uut").unwrap_err(),
        "b has no scope `uut`; it has tb, tb.dut"
    );
}

#[test]
fn signals_and_ignore_narrow_the_comparison() {
    let (a, b) = (run(10, &[0, 1]), run(10, &[0, 2]));
    assert!(
        compare(&a, &b, |options| options.signals = patterns("b*"))
            .unwrap()
            .0
    );
    assert!(
        !compare(&a, &b, |options| options.signals = patterns("top.c*"))
            .unwrap()
            .0
    );
    assert!(
        compare(&a, &b, |options| options.ignore = patterns("count"))
            .unwrap()
            .0
    );
}

#[test]
fn signals_on_one_side_are_listed_and_differ_only_when_strict() {
    let (a, b) = (run(10, &[0]), run(10, &[0]).replace("busy", "idle"));
    let (matches, report) = compare(&a, &b, |_| {}).unwrap();
    let expected = "a and b are equal on 2 signals, with 2 unpaired and not compared\n  \
        only in A: top.busy\n  only in B: top.idle";
    assert_eq!((matches, report.as_str()), (true, expected));
    assert!(!compare(a, b, |options| options.strict = true).unwrap().0);
}

#[test]
fn another_width_is_a_difference() {
    let b = run(10, &[0]).replace("8 # count [7:0]", "9 # count [8:0]");
    let (matches, report) = compare(run(10, &[0]), b, |_| {}).unwrap();
    assert!(!matches && report.ends_with("top.count is 8 bits in A, 9 bits in B"));
}

#[test]
fn a_missing_event_is_a_difference() {
    let fired = |body| vcd(&["event 1 ! done"], body);
    assert!(
        !compare(fired("#0 #5 1! #9 1!"), fired("#0 #5 1! #9"), |_| {})
            .unwrap()
            .0
    );
    let restated = fired("#0 1! #5 1! #7 $dumpall 1! $end #9");
    assert!(compare(restated, fired("#0 #5 1! #9"), |_| {}).unwrap().0);
}

#[test]
fn comparing_nothing_is_an_error() {
    let a = run(10, &[0, 1]);
    let errors = [
        compare(&a, &a, |options| options.signals = patterns("cuont")),
        compare(&a, &a, |options| options.ignore = patterns("*")),
        compare(&a, &a, |options| options.from = nanoseconds("21")),
        compare(&a, &a, |options| options.clock = Some("busy".into())),
        compare(&a, &a, |options| options.clock = Some("count".into())),
        compare(&a, &a, |options| options.cycles = Some(0..=1)),
        compare(&a, vcd(&VARIABLES, ""), |_| {}),
    ];
    let causes = [
        "no signal matches `cuont`",
        "no signal in common",
        "no time step in common in that window",
        "no rising clock edge",
        "`top.count` as 8 bits, which is no clock",
        "needs a clock",
        "no time step in common",
    ];
    for (error, cause) in errors.into_iter().zip(causes) {
        let error = error.unwrap_err();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn x_differs_from_a_level_unless_it_is_ignored_and_then_the_known_bits_still_count() {
    let with = |value: &str| vcd(&VARIABLES, &format!("#0 0! 1% b{value} # #5 1! b11 #"));
    assert!(!compare(with("x"), with("0"), |_| {}).unwrap().0);
    for (a, b, expected) in [
        ("x", "0", true),
        ("1z0", "1x0", true),
        ("1x0", "111", false),
    ] {
        for clock in [None, Some("clk".to_owned())] {
            let (matches, report) = compare(with(a), with(b), |options| {
                (options.ignore_x, options.clock) = (true, clock);
            })
            .unwrap();
            assert_eq!(matches, expected, "{report}");
            assert_eq!(
                report.ends_with("equal only with X ignored: top.count"),
                expected
            );
        }
    }
    let late = with("x").replace("b11 #", "b10 #");
    assert!(
        !compare(late, with("0"), |options| options.ignore_x = true)
            .unwrap()
            .0
    );
}

#[test]
fn an_offset_lines_up_a_later_run_either_way_and_says_what_it_passes_over() {
    let (early, late) = (run(10, &[1, 2, 3]), run(10, &[7, 7, 1, 2, 3]));
    let shifted = |a: &str, b: &str, offset| {
        compare(a, b, |options| {
            (options.clock, options.offset) = (Some("clk".into()), offset)
        })
    };
    let expected = "a and b are equal on 2 signals over 3 cycles\n  \
        note: lining up passes over the first 2 cycles of B";
    assert_eq!(shifted(&early, &late, 2).unwrap().1, expected);
    assert!(shifted(&late, &early, -2).unwrap().0);
    assert!(!shifted(&early, &late, -2).unwrap().0);
    let (_, report) = shifted(&early, &late, 1).unwrap();
    let expected = "at cycle 0 of A (5 ns) and 1 of B (15 ns): top.count is 0x01 in A, 0x07 in B";
    assert!(report.contains(expected), "{report}");
    for offset in [5, i64::MAX, i64::MIN] {
        assert!(
            shifted(&early, &late, offset)
                .unwrap_err()
                .ends_with("at that offset")
        );
    }
    let error = compare(&early, &late, |options| options.offset = 2).unwrap_err();
    assert!(error.contains("needs a clock"), "{error}");
}

/// A run whose reset has these levels, and whose counter starts when it is released.
fn run_with_reset(levels: &str, counts: &[u8]) -> String {
    let levels = levels.chars().chain(std::iter::repeat_n('0', counts.len()));
    let mut counts = counts.iter().rev();
    let mut cycles = Vec::from_iter(
        levels
            .rev()
            .map(|level| (level, counts.next().unwrap_or(&99))),
    );
    cycles.reverse();
    let cycle = |(index, (level, count)): (usize, &(char, &u8))| {
        format!("#{index}0 0! {level}% b{count:b} # #{index}5 1!\n")
    };
    let body: String = cycles.iter().enumerate().map(cycle).collect();
    vcd(&VARIABLES, &body).replace("busy", "rst")
}

#[test]
fn a_reset_lines_up_runs_that_leave_it_at_other_times() {
    let aligned = |a: &str, b: &str, reset: &str| {
        compare(a, b, |options| {
            (options.clock, options.align_reset) = (Some("clk".into()), Some(reset.into()));
        })
    };
    let (a, b) = (
        run_with_reset("1", &[1, 2]),
        run_with_reset("x011x", &[1, 2]),
    );
    let (matches, report) = aligned(&a, &b, "rst").unwrap();
    assert!(matches && report.contains("over 2 cycles"), "{report}");
    assert!(report.contains("first 1 cycle of A") && report.contains("first 5 cycles of B"));
    assert!(
        !aligned(&a, &run_with_reset("111", &[1, 3]), "rst")
            .unwrap()
            .0
    );

    let low = |run: &str| {
        run.replace("1%", "h")
            .replace("0%", "1%")
            .replace(" h ", " 0% ")
    };
    assert!(aligned(&low(&a), &low(&b), "!rst").unwrap().0);
    let error = aligned(&low(&a), &low(&b), "rst").unwrap_err();
    assert!(
        error.starts_with("a never releases `top.rst`, taken as active high"),
        "{error}"
    );
    assert!(
        aligned(&a, &b, "count")
            .unwrap_err()
            .contains("which is no reset")
    );
}

#[test]
fn a_capture_compares_with_a_simulation_sample_by_cycle() {
    let table = "Sample in Buffer,top/count[7:0]\nRadix - UNSIGNED,HEX\n0,01\n1,02\n2,02\n";
    let matches = |counts| {
        let report = compare(table, run(10, counts), |options| {
            (options.clock, options.offset) = (Some("clk".into()), 1);
            (options.scope_a, options.scope_b) = (Some("top".into()), Some("top".into()));
        });
        report.unwrap().0
    };
    assert!(matches(&[0, 1, 2, 2]) && !matches(&[0, 1, 2, 3]));
}

#[test]
fn whatever_was_not_compared_is_in_the_report() {
    let (a, b) = (run(10, &[0, 1]), run(10, &[0, 1, 1]));
    let (matches, report) = compare(&a, &b, |options| {
        (options.clock, options.ignore) = (Some("clk".into()), patterns("busy"));
        options.cycles = Some(1..=9);
    })
    .unwrap();
    let expected = "a and b are equal on 1 signal over 1 cycle\n  \
        note: A ends at 15 ns, and the rest of B is idle and was not compared\n  \
        note: what lies outside the window was not compared\n  \
        note: signals outside the scopes and patterns were not compared";
    assert_eq!((matches, report.as_str()), (true, expected));
    let gapped = b.replace("#10 0!", "#7 x! #10 0!");
    let (_, report) = compare(&b, gapped, |options| options.clock = Some("clk".into())).unwrap();
    assert!(
        report.ends_with("B may lack cycles, first before its cycle 1"),
        "{report}"
    );
}

/// Walked name by name, these would be 4 billion changes.
#[test]
fn aliases_are_walked_once_and_each_is_reported() {
    let names = Vec::from_iter((0..20_000).map(|index| format!("wire 1 # q{index}")));
    let variables = Vec::from_iter(
        ["wire 1 ! clk"]
            .into_iter()
            .chain(names.iter().map(String::as_str)),
    );
    let step = |time: u32| format!("#{time}\n{}!\n{}#\n", time % 2, time / 2 % 2);
    let a = vcd(&variables, &(0..100_000).map(step).collect::<String>());
    let b = a.replace("#99998\n0!\n1#", "#99998\n0!\n0#");
    for clock in [None, Some("clk".to_owned())] {
        let (_, report) = compare(&a, &b, |options| {
            (options.clock, options.limit) = (clock, 2)
        })
        .unwrap();
        assert!(report.contains("differ in 20000 of"), "{report}");
        assert!(
            report.ends_with("top.q1 is 1 in A, 0 in B\n  and 19998 more signals"),
            "{report}"
        );
    }
}

#[test]
fn a_real_that_vcd_rounded_equals_the_exact_one_but_two_of_one_format_must_be_the_same() {
    let text = |real: &str| vcd(&["real 64 ! level"], &format!("#0\nr{real} !"));
    let binary = |real| {
        let folder = Folder::new();
        convert(
            "vcd2fst",
            &[&folder.file("run.vcd", text(real)), &folder.path("run.fst")],
        );
        std::fs::read(folder.path("run.fst")).unwrap()
    };
    let (rounded, exact) = ("0.15", "0.15000000000000002");
    let (matches, report) = compare(binary(exact), text(rounded), |_| {}).unwrap();
    assert!(
        matches && report.ends_with("16 digits that VCD gives them"),
        "{report}"
    );
    assert!(!compare(text(exact), binary(rounded), |_| {}).unwrap().0);
    assert!(!compare(text(rounded), text(exact), |_| {}).unwrap().0);
    assert!(!compare(binary(rounded), binary(exact), |_| {}).unwrap().0);
}
