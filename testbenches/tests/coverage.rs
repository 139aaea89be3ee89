//! Coverage and mutants of a user's own core, whose every point is known.

use gatepress_hdl::prelude::*;
use gatepress_netlist::Netlist;
use gatepress_rtl::stream::{AxisIn, AxisOut};
use gatepress_testbenches::{
    Codec, Coder, Core, Coverage, Entry, Findings, Regression, Remark, Shard, Subject, design,
};
use std::process::Command;
use std::sync::LazyLock;
use std::{fs, io};

#[derive(LogicState, Clone, Copy, Debug, PartialEq)]
enum Phase {
    Empty,
    Full,
    Lost,
}

/// Passes each beat on, with spare logic for coverage to find.
#[derive(LogicBlock)]
struct Relay {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axis: AxisIn<8, 1>,
    pub m_axis: AxisOut<8, 1>,
    #[reset(Phase::Empty)]
    phase: DFF<Phase>,
    byte: DFF<Bits<8>>,
    keep: DFF<Bits<1>>,
    last: DFF<Bit>,
    // waive(toggle [3]): it counts
    // to two.
    #[reset]
    turn: DFF<Bits<4>>,
    masked: DFF<Bits<4>>,
    has_sent: DFF<Bit>,
}

impl Logic for Relay {
    #[hdl_gen]
    fn update(&mut self) {
        let (phase, turn) = (self.phase.q.val(), self.turn.q.val());
        let is_ready = phase == Phase::Empty && turn != 1;
        self.s_axis.tready.next = is_ready;
        self.m_axis.tvalid.next = phase == Phase::Full;
        self.m_axis.tdata.next = self.byte.q.val();
        self.m_axis.tkeep.next = self.keep.q.val();
        self.m_axis.tlast.next = self.last.q.val();
        self.m_axis.tuser.next = false;

        if phase == Phase::Empty {
            self.byte.d.next = self.s_axis.tdata.val();
            self.keep.d.next = self.s_axis.tkeep.val();
            self.last.d.next = self.s_axis.tlast.val();
        }
        let has_beat = self.s_axis.tkeep.val().any() || self.s_axis.tlast.val();
        match phase {
            Phase::Empty if is_ready && self.s_axis.tvalid.val() && has_beat => {
                self.phase.d.next = Phase::Full
            }
            Phase::Full if self.m_axis.tready.val() => self.phase.d.next = Phase::Empty,
            Phase::Lost => self.phase.d.next = Phase::Empty,
            _ => {}
        }

        // waive(else): a wrong claim.
        self.turn.d.next = if turn == 2 { bits(0) } else { turn + 1 };
        // No phase follows from this one.
        // waive(if): it counts to two.
        if turn == 9 {
            self.phase.d.next = Phase::Lost;
        }
        self.masked.d.next = self.byte.q.val().get_bits::<4>(0) & 3;
        if self.masked.q.val() == 12 {
            self.has_sent.d.next = false;
        } else if phase == Phase::Full {
            self.has_sent.d.next = true;
        }
    }
}

static CORE: LazyLock<Core> = LazyLock::new(|| {
    let copy: Coder = |_, input, output| {
        io::copy(input, output)
            .map(drop)
            .map_err(gatepress_golden::Error::Write)
    };
    let entry = Entry::new("copy", "the same bytes", copy, copy);
    Codec::register(entry.encoder(|_| Ok(design!(with_defaults!(Relay {})))));
    "copy-enc".parse().unwrap()
});

/// The line of this file that has `text`, before any test quotes it.
fn source(text: &str) -> String {
    let line = include_str!("coverage.rs")
        .lines()
        .position(|line| line.contains(text));
    format!(
        "gatepress-testbenches/tests/coverage.rs:{}",
        line.unwrap() + 1
    )
}

fn findings(regression: Regression, shards: u32) -> Findings {
    let netlist = CORE.netlist().unwrap();
    Shard::all(shards).fold(Findings::default(), |mut sum, shard| {
        let found = regression.run_shard(Subject::Netlist(&netlist), shard);
        // As a shard on another machine hands them in.
        let text = serde_json::to_string(&found.unwrap()).unwrap();
        sum.merge(&serde_json::from_str(&text).unwrap());
        sum
    })
}

fn coverage() -> Coverage {
    let found = findings(Regression::new(&CORE, 1, 400_000).coverage(true), 1);
    found.coverage(&CORE.netlist().unwrap()).unwrap().unwrap()
}

fn texts(remarks: Vec<Remark>) -> Vec<String> {
    remarks.iter().map(Remark::to_string).collect()
}

#[test]
fn each_point_gets_its_verdict_and_its_line() {
    let coverage = coverage();
    let missed = [
        (source("phase: DFF"), "state Lost of phase is never reached"),
        (source("Phase::Lost =>"), "the arm is never taken"),
        (source("phase: DFF"), "phase[1] never changes"),
        (source("turn: DFF"), "turn[2] never changes"),
        (source("has_sent: DFF"), "has_sent never falls"),
    ];
    let missed = missed.map(|(source, text)| format!("{source}: {text}"));
    assert_eq!(texts(coverage.missed()), missed);
    let wrong = "the `else` is taken, though it is waived: a wrong claim.";
    let wrong = format!("{}: {wrong}", source("if turn == 2"));
    assert_eq!(texts(coverage.waived_but_hit()), [wrong]);

    let figures = [coverage.branches(), coverage.toggles(), coverage.states()];
    assert_eq!(
        figures.map(|own| (own.hit, own.total)),
        [(9, 10), (40, 43), (2, 3)]
    );
    // Tied off are two bits of `masked`, the `if` on them, and `tuser`.
    assert_eq!((coverage.waived(), coverage.tied_off()), (3, 4));
}

#[test]
fn waivers_stay_out_of_the_verilog() {
    let verilog = CORE.verilog().unwrap();
    assert!(verilog.contains("No phase follows") && !verilog.contains("waive"));
}

#[test]
fn genhtml_reads_the_same_figures_from_the_tracefile() {
    let folder = tempfile::tempdir().unwrap();
    let lcov = coverage().lcov(&folder.path().join("source")).unwrap();
    fs::write(folder.path().join("lcov.info"), lcov).unwrap();
    let mut genhtml = Command::new("genhtml");
    genhtml.args(["--branch-coverage", "-o", "html", "lcov.info"]);
    let output = genhtml
        .current_dir(&folder)
        .output()
        .expect("genhtml, from lcov");
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    assert!(said.contains("(9 of 10 branches)"), "{said}");
}

#[test]
fn the_page_links_each_miss_to_its_line() {
    let (page, line) = (coverage().html(), source("Phase::Lost =>"));
    assert!(page.contains(&format!(r##"<li><a href="#{line}">"##)));
    assert!(page.contains(&format!(r#"<tr id="{line}" class="missed">"#)));
    assert!(page.contains("turn: DFF&lt;Bits&lt;4&gt;&gt;,"));
    assert!(page.contains("turn[3] is waived: it counts to two."));
}

#[test]
fn of_all_mutants_only_those_in_needless_logic_survive() {
    let found = findings(Regression::new(&CORE, 1, 60_000).mutants(10_000), 1);
    let mutants = found.mutants(&CORE.netlist().unwrap()).unwrap();
    assert!((100..1000).contains(&mutants.total), "{}", mutants.total);
    assert_eq!(mutants.caught + mutants.survivors.len(), mutants.total);
    let at = |text| {
        let survivors = mutants.survivors.iter();
        Vec::from_iter(survivors.filter(move |own| own.source == Some(source(text))))
    };
    for needed in [
        "byte: DFF",
        "keep: DFF",
        "last: DFF",
        "if phase == Phase::Empty",
    ] {
        assert!(at(needed).is_empty(), "{:?}", at(needed));
    }
    // No output is wired to these, so they are not hardware.
    assert!(at("has_sent: DFF").is_empty() && at("if self.masked").is_empty());
    assert!(at("if turn == 2").iter().any(|own| own.changes_timing));
    let never = "the choice for phase takes its condition as false";
    let never = at("if turn == 9")
        .into_iter()
        .find(|own| own.fault == never);
    assert_eq!(never.map(|own| own.changes_timing), Some(false));
}

#[test]
fn jobs_shards_and_lanes_change_no_finding() {
    let measured = |seed| {
        Regression::new(&CORE, seed, 600_000)
            .coverage(true)
            .mutants(20)
    };
    let (whole, netlist) = (findings(measured(1), 1), CORE.netlist().unwrap());
    assert_eq!(findings(measured(1).jobs(2), 2), whole);
    assert_eq!(findings(measured(1), 7), whole);
    assert_eq!(findings(measured(1).simd(None), 1), whole);
    assert_ne!(
        findings(measured(2), 1).mutants(&netlist),
        whole.mutants(&netlist)
    );
}

#[test]
fn a_fault_in_a_reset_goes_by_the_line_of_its_register() {
    let sites = CORE.netlist().unwrap().fault_sites();
    let reset = sites.iter().find(|site| site.value == "the reset of turn");
    assert_eq!(
        reset.unwrap().place.unwrap().to_string(),
        source("turn: DFF")
    );
}

#[test]
fn a_stock_block_has_toggles_and_faults_and_owns_up_to_its_branches() {
    let netlist = Netlist::elaborate("strobe", &Strobe::<8>::new(100, 10.0)).unwrap();
    let survey = netlist.survey();
    assert_eq!(survey.stock_blocks, ["strobe"]);
    assert!(survey.points.len() > 8 && survey.points.iter().all(|point| point.place.is_none()));
    assert!(
        netlist
            .fault_sites()
            .iter()
            .any(|site| site.value.starts_with("the sum for"))
    );
}
