//! What `sim` prints.

use super::Args;
use super::engine::Engines;
use crate::args::shell_word;
use crate::print::{self, count};
use crate::program;
use gatepress_testbenches::{Cause, Core, Failure, FrameReport, Outcome, Report};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

/// The flags, each with one value, that a command to look at a failure leaves out or gives anew.
const REPLACED_FLAGS: [&str; 9] = [
    "-o", "--output", "--junit", "-j", "--jobs", "--wave", "--cycles", "--seed", "--stall",
];

/// A file that is cut small can make thousands of bad frames.
const MOST_REJECTIONS: u64 = 10;

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    figures: Value,
    #[serde(serialize_with = "each_frame")]
    frames: &'a Report,
}

/// Writes the frames one by one, since there may be millions.
fn each_frame<S: Serializer>(report: &Report, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(report.each_frame().map(|frame| frame_json(&frame)))
}

pub struct Summary<'a> {
    pub args: &'a Args,
    pub core: &'a Core,
    pub engines: &'a Engines<'a>,
    pub report: &'a Report,
}

impl Summary<'_> {
    /// Reports each bad input and each failure on standard error.
    pub fn print_problems(&self) {
        let mut rejected = 0;
        for frame in self.report.each_frame() {
            let Outcome::Rejected(reason) = frame.outcome else {
                continue;
            };
            rejected += 1;
            if rejected <= MOST_REJECTIONS || self.args.frame_size.bytes.is_none() {
                print::error(format_args!(
                    "{}: {reason} (the core agrees, and ends the frame with tuser)",
                    frame.name
                ));
            }
        }
        if rejected > MOST_REJECTIONS && self.args.frame_size.bytes.is_some() {
            let more = count(rejected - MOST_REJECTIONS);
            print::error(format_args!("and {more} more; --json lists them all"));
        }
        for (index, input) in self.report.frames.iter().enumerate() {
            if let Outcome::Failed(failure) = &input.outcome {
                let command = self.command_to_look(index, failure);
                print::message(format_args!("{failure}\n  to look: {command}"));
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
            let is_assertion = |failure: &Failure| matches!(failure.cause, Cause::Assertion(_));
            lines.push(match report.failures().all(is_assertion) {
                true => "FAIL: an assertion in the core does not hold".to_owned(),
                false => "FAIL: the core does not match the golden codec".to_owned(),
            });
            return lines.join("\n");
        }
        let ratio =
            |ratio: Option<f64>| ratio.map_or("-".to_owned(), |ratio| format!("{ratio:.3}"));
        let speed = print::rate(report.cycles_per_second());
        let (input, output) = (count(report.input_bytes()), count(report.output_bytes()));
        let (sustained, total) = (count(report.sustained_cycles), count(report.total_cycles));
        let build = self.engines.build_time().as_secs_f64();
        let mut rows = vec![
            (
                "cycles per byte",
                format!("{} sustained", ratio(report.sustained_cycles_per_byte())),
            ),
            ("bits per byte", ratio(report.bits_per_byte())),
            ("bytes", format!("{input} in, {output} out")),
            (
                "cycles",
                format!("{sustained} from first beat in to last beat out, of {total} simulated"),
            ),
        ];
        rows.extend(self.frames_text().map(|text| ("frames", text)));
        rows.push((
            "simulation",
            format!("{speed} cycles per second, after a build of {build:.2} s"),
        ));
        let figures = rows
            .iter()
            .map(|(label, text)| format!("  {label:17}{text}"));
        lines.splice(1..1, figures);
        lines.push("PASS: the core matches the golden codec".to_owned());
        lines.join("\n")
    }

    /// How many frames there were and how long each spent in the core, if there were several.
    fn frames_text(&self) -> Option<String> {
        let (mut frames, mut least, mut most) = (0, u64::MAX, 0);
        for figures in self.report.each_frame().filter_map(|frame| frame.figures) {
            frames += 1;
            (least, most) = (least.min(figures.cycles()), most.max(figures.cycles()));
        }
        let (least, most) = (count(least), count(most));
        (frames > 1).then(|| {
            format!(
                "{}, each {least} to {most} cycles in the core",
                count(frames)
            )
        })
    }

    pub fn json(&self) -> impl Serialize {
        let report = self.report;
        let figures = json!({
            "core": report.core.to_string(),
            "engine": self.engines.kind().to_string(),
            "options": self.core.options(),
            "shape": self.core.shape(),
            "seed": self.args.seed,
            "stall": self.args.stall,
            "frame_size": self.args.frame_size.bytes,
            "match": report.matches(),
            "input_bytes": report.input_bytes(),
            "output_bytes": report.output_bytes(),
            "cycles": report.cycles,
            "setup_cycles": report.setup_cycles,
            "total_cycles": report.total_cycles,
            "sustained_cycles": report.sustained_cycles,
            "sustained_cycles_per_byte": report.sustained_cycles_per_byte(),
            "cycles_per_byte": report.cycles_per_byte(),
            "bits_per_byte": report.bits_per_byte(),
            "build_seconds": self.engines.build_time().as_secs_f64(),
            "cycles_per_second": report.cycles_per_second(),
        });
        Json {
            figures,
            frames: report,
        }
    }

    /// The user's own command, changed to record the cycles around the failure.
    fn command_to_look(&self, index: usize, failure: &Failure) -> String {
        let args = self.args;
        // Under --jobs each input had a simulation of its own, which the others must stay out of.
        let mut others = Vec::from_iter(args.inputs.iter().map(|path| path.to_string_lossy()));
        others.remove(index);
        others.retain(|_| args.jobs.is_some());

        let mut words = vec![program::name().to_owned()];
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
