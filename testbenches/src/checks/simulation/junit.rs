//! A report as JUnit XML, for CI servers.

use super::{FrameReport, Outcome, Report};
use crate::{Error, Result};
use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use std::io::{self, Write};

pub(crate) fn write_suite(command: &str, suite: TestSuite, output: &mut dyn Write) -> Result<()> {
    let mut report = quick_junit::Report::new(command);
    report.add_test_suite(suite);
    let xml = report.to_string().map_err(io::Error::other);
    xml.and_then(|xml| output.write_all(xml.as_bytes()))
        .map_err(Error::Write)
}

impl Report {
    /// Writes one test case for each input. A core's fault is a failure, and a bad input an error.
    pub fn write_junit(&self, output: &mut dyn Write) -> Result<()> {
        let mut suite = TestSuite::new(self.core.to_string());
        suite.set_time(self.elapsed);
        suite.add_test_cases(self.frames.iter().map(|frame| self.test_case(frame)));
        write_suite("gatepress sim", suite, output)
    }

    fn test_case(&self, frame: &FrameReport) -> TestCase {
        let (mut status, text) = match &frame.outcome {
            Outcome::Match => (TestCaseStatus::success(), String::new()),
            Outcome::Rejected(reason) => (
                TestCaseStatus::non_success(NonSuccessKind::Error),
                reason.clone(),
            ),
            Outcome::Failed(failure) => (
                TestCaseStatus::non_success(NonSuccessKind::Failure),
                failure.to_string(),
            ),
            Outcome::NotRun => (
                TestCaseStatus::skipped(),
                "an earlier frame failed".to_owned(),
            ),
        };
        if let Some(headline) = text.lines().next() {
            status.set_message(headline).set_description(&text);
        }
        let mut case = TestCase::new(&frame.name, status);
        case.set_classname(self.core.to_string());
        if let Some(figures) = frame.figures {
            case.set_system_out(format!(
                "{} bytes in, {} bytes out, {} cycles",
                figures.input_bytes,
                figures.output_bytes,
                figures.cycles()
            ));
        }
        case
    }
}
