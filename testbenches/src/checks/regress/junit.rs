//! A regression as JUnit XML, for CI servers.

use super::shard::Findings;
use crate::checks::simulation::junit::write_suite;
use crate::{Core, Result};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use std::io::Write;
use std::time::Duration;

/// Writes one test case for each shard, given its findings or why it has none, which is an error.
/// `failure` tells of the first trial that failed.
pub fn write_junit(
    core: &Core,
    shards: &[std::result::Result<Findings, String>],
    mut failure: Option<&str>,
    elapsed: Duration,
    output: &mut dyn Write,
) -> Result<()> {
    let mut suite = TestSuite::new(core.to_string());
    suite.set_time(elapsed);
    for (number, shard) in (1..).zip(shards) {
        let status = match shard.as_ref().map(|findings| findings.tally.failed) {
            Ok(None) => TestCaseStatus::success(),
            Ok(Some(trial)) => match failure.take() {
                Some(text) => setback(NonSuccessKind::Failure, text),
                None => setback(NonSuccessKind::Failure, &format!("trial {trial} fails too")),
            },
            Err(reason) => setback(NonSuccessKind::Error, reason),
        };
        let name = match shards.len() {
            1 => "regression".to_owned(),
            count => format!("shard {number} of {count}"),
        };
        let mut case = TestCase::new(name, status);
        case.set_classname(core.kind().to_string());
        if let Ok(Findings { tally, .. }) = shard {
            case.set_system_out(format!("{} cycles, {} frames", tally.cycles, tally.frames));
        }
        suite.add_test_case(case);
    }
    write_suite("gatepress regress", suite, output)
}

fn setback(kind: NonSuccessKind, text: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    let headline = text.lines().next().unwrap_or_default();
    status.set_message(headline).set_description(text);
    status
}
