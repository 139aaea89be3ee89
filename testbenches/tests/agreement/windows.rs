//! A right core is not blamed, wherever its dump starts and ends.

use crate::trace::Trace;
use crate::{against_golden, frames, is_unsure, record};
use gatepress_engine::stream::{Ending, Random, Traffic};
use gatepress_engine::{EngineKind, Setup};
use gatepress_testbenches::{Core, CoreKind, Error, Input, SkipKind};
use std::path::Path;

fn trace_of(core: &Core, inputs: &[Input], traffic: Traffic, path: &Path) -> Trace {
    let engine = core.engine(EngineKind::Jit, &core.netlist().unwrap(), &Setup::default());
    let report = record(core, &mut *engine.unwrap(), inputs, traffic, path);
    assert!(report.matches(), "{core}");
    Trace::read(path, "dut", core, &[])
}

fn input_ends(trace: &Trace) -> Vec<usize> {
    trace.cycles_with(&["s_axis_tvalid", "s_axis_tready", "s_axis_tlast"])
}

#[test]
fn every_frame_whose_start_is_in_view_is_judged() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.vcd");
    let mut random = Random::new(1);
    for (core, stall) in CoreKind::all()
        .map(CoreKind::smallest)
        .zip([0.0, 0.4].into_iter().cycle())
    {
        let mut inputs = frames(&core, 8, 20, &mut random);
        inputs[3] = Input::bytes("bad, for most cores", [0xff; 3]);
        let traffic = Traffic::default()
            .stalls(stall, stall)
            .ending(Ending::Either);
        let trace = trace_of(&core, &inputs, traffic.short_beats(stall / 10.0), &path);
        let ends = input_ends(&trace);
        for _ in 0..8 {
            let near = ends[random.below(6) as usize] + 10;
            let start = near.saturating_sub(random.below(30) as usize).min(ends[6]);
            trace.write(&path, start..trace.length(), true);
            let report = against_golden(&core).run(&path).unwrap();
            let in_view = ends.iter().filter(|&&end| end >= start).count() as u64 - 1;
            assert!(
                report.matches() && report.frames >= in_view,
                "from {start}: {report}"
            );
            let is_partial = |kind| kind == SkipKind::PartialStart;
            let says_so = report.skipped.iter().any(|skip| is_partial(skip.kind));
            assert!(says_so || report.frames > in_view, "from {start}: {report}");
        }
    }
}

#[test]
fn a_capture_may_end_anywhere_too() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.vcd");
    let mut random = Random::new(2);
    for name in ["srank-enc", "srank-dec", "fpc-enc", "fpc-dec"] {
        let core = CoreKind::find(name).unwrap().smallest();
        let inputs = frames(&core, 30, 40, &mut random);
        let trace = trace_of(&core, &inputs, Traffic::default().stalls(0.2, 0.2), &path);
        let ends = input_ends(&trace);
        let mut passes = 0;
        for _ in 0..40 {
            let first = random.below(20) as usize;
            let start = ends[first].saturating_sub(random.below(40) as usize);
            let end = ends[first + random.below(10) as usize] + 1 + random.below(40) as usize;
            trace.write(&path, start..end.min(trace.length()), false);
            match against_golden(&core).run(&path) {
                Ok(report) => match report.failure.as_ref().map(|failure| failure.cause.kind()) {
                    None => passes += 1,
                    Some("cut_short") => {}
                    Some(_) => assert!(is_unsure(&report), "{start}..{end}: {report}"),
                },
                Err(error) => assert!(matches!(error, Error::Dump(_)), "{error}"),
            }
        }
        assert!(passes >= 20, "{core}: {passes}");
    }
}

/// While all frames are alike, nothing shows how many the core holds.
#[test]
fn a_long_run_of_like_frames_is_paired_by_the_first_that_differs() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.vcd");
    let core = CoreKind::find("fpc-enc").unwrap().smallest();
    let mut inputs = vec![Input::bytes("like", [1; 8]); 1200];
    inputs.extend(frames(&core, 9, 3, &mut Random::new(3)));
    let trace = trace_of(&core, &inputs, Traffic::default(), &path);
    trace.write(&path, input_ends(&trace)[40]..trace.length(), true);
    let report = against_golden(&core).run(&path).unwrap();
    assert!(report.matches() && report.frames >= 1168, "{report}");
}
