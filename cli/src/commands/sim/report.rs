//! What `sim` prints.

use super::Args;
use super::engine::Engines;
use crate::args::shell_word;
use crate::print::{self, count};
use gatepress_testbenches::{Cause, Core, Failure, FrameReport, Outcome, Report};
use serde_json::{Value, json};

/// The flags, each with one value, that a command to look at a failure leaves out or gives anew.
const REPLACED_FLAGS: [&str; 9] = [
    "-o", "--output", "--junit", "-j", "--jobs", "--wave", "--cycles", "--seed", "--stall",
];

pub struct Summary<'a> {
    pub args: &'a Args,
    pub core: &'a Core,
    pub engines: &'a Engines<'a>,
    pub report: &'a Report,
}

impl Summary<'_> {
    /// Reports each bad input and each failure on standard error.
    pub fn print_problems(&self) {
        for (index, frame) in self.report.frames.iter().enumerate() {
            match &frame.outcome {
                Outcome::Rejected(reason) => print::error(format_args!(
                    "{}: {reason} (the core agrees, and ends the frame with tuser)",
                    frame.name
                )),
                Outcome::Failed(failure) => print::message(format_args!(
                    "{failure}\n  to look: {}",
                    self.command_to_look(index, failure)
                )),
                _ => {}
            }
        }
    }

    pub fn text(&self) -> String {
        let report = self.report;
        let mut lines = vec![format!("{}, on {}", self.core, self.engines.kind())];
        if report.frames.len() > 1 {
            let names = report.frames.iter().map(|frame| frame.name.chars().count());
            let width = names.max().unwrap_or(0);
            lines.extend(report.frames.iter().map(|frame| frame_text(frame, width)));
        }
        if !report.matches() {
            lines.push("FAIL: the core does not match the golden codec".to_owned());
            return lines.join("\n");
        }
        let ratio =
            |ratio: Option<f64>| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.3}"));
        let speed = match report.cycles_per_second() {
            speed if speed >= 1e6 => format!("{:.1} million", speed / 1e6),
            speed => count(speed as u64),
        };
        lines.extend([
            format!(
                "  bytes            {} in, {} out",
                count(report.input_bytes()),
                count(report.output_bytes())
            ),
            format!("  bits per byte    {}", ratio(report.bits_per_byte())),
            format!(
                "  cycles           {}, and {} of set-up",
                count(report.cycles),
                count(report.setup_cycles)
            ),
            format!("  cycles per byte  {}", ratio(report.cycles_per_byte())),
            format!(
                "  simulation       {speed} cycles per second, after a build of {:.2} s",
                self.engines.build_time().as_secs_f64()
            ),
            "PASS: the core matches the golden codec".to_owned(),
        ]);
        lines.join("\n")
    }

    pub fn json(&self) -> Value {
        let report = self.report;
        json!({
            "core": report.core.to_string(),
            "engine": self.engines.kind().to_string(),
            "options": self.core.options(),
            "seed": self.args.seed,
            "stall": self.args.stall,
            "match": report.matches(),
            "input_bytes": report.input_bytes(),
            "output_bytes": report.output_bytes(),
            "cycles": report.cycles,
            "setup_cycles": report.setup_cycles,
            "total_cycles": report.total_cycles,
            "cycles_per_byte": report.cycles_per_byte(),
            "bits_per_byte": report.bits_per_byte(),
            "build_seconds": self.engines.build_time().as_secs_f64(),
            "cycles_per_second": report.cycles_per_second(),
            "frames": Vec::from_iter(report.frames.iter().map(frame_json)),
        })
    }

    /// The user's own command, changed to record the cycles around the failure.
    fn command_to_look(&self, index: usize, failure: &Failure) -> String {
        let args = self.args;
        // Under --jobs each input had a simulation of its own, which the others must stay out of.
        let mut others = Vec::from_iter(args.inputs.iter().map(|path| path.to_string_lossy()));
        others.remove(index);
        others.retain(|_| args.jobs.is_some());

        let mut words = vec!["gatepress".to_owned()];
        let mut given = std::env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned());
        let mut operands = Vec::new();
        let mut is_past_flags = false;
        while let Some(word) = given.next() {
            let has_its_value = |flag: &&str| {
                word.strip_prefix(flag)
                    .is_some_and(|rest| flag.len() == 2 || rest.starts_with('='))
            };
            if let Some(place) = others.iter().position(|other| *other == word) {
                others.remove(place);
            } else if is_past_flags || word == "--" {
                is_past_flags = true;
                operands.push(shell_word(&word));
            } else if REPLACED_FLAGS.contains(&&*word) {
                given.next();
            } else if word != "--json" && !REPLACED_FLAGS.iter().any(has_its_value) {
                words.push(shell_word(&word));
            }
        }
        let (from, to) = (failure.cycle.saturating_sub(30), failure.cycle + 10);
        words.push(format!(
            "--seed {} --stall {} --wave fail.vcd --cycles {from}..{to}",
            args.seed, args.stall
        ));
        words.extend(operands);
        words.join(" ")
    }
}

fn result_name(outcome: &Outcome) -> &'static str {
    match outcome {
        Outcome::Match => "match",
        Outcome::Rejected(_) => "rejected",
        Outcome::Failed(_) => "failed",
        _ => "not run",
    }
}

fn frame_text(frame: &FrameReport, width: usize) -> String {
    let start = format!("  {:width$}  {}", frame.name, result_name(&frame.outcome));
    match frame.figures {
        Some(figures) if frame.outcome == Outcome::Match => format!(
            "{start} {:>11} bytes in {:>11} out {:>11} cycles",
            count(figures.input_bytes),
            count(figures.output_bytes),
            count(figures.cycles())
        ),
        _ => start,
    }
}

fn frame_json(frame: &FrameReport) -> Value {
    let mut object = json!({
        "name": frame.name,
        "result": result_name(&frame.outcome),
        "input_bytes": frame.figures.map(|figures| figures.input_bytes),
        "output_bytes": frame.figures.map(|figures| figures.output_bytes),
        "cycles": frame.figures.map(|figures| figures.cycles()),
    });
    match &frame.outcome {
        Outcome::Rejected(reason) => object["message"] = reason.as_str().into(),
        Outcome::Failed(failure) => {
            object["message"] = failure.to_string().into();
            object["cycle"] = failure.cycle.into();
            if let Cause::Scoreboard(mismatch) = &failure.cause {
                object["difference"] = json!(mismatch.difference);
                object["token"] = json!(mismatch.token);
            }
        }
        _ => {}
    }
    object
}
