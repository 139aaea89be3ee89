//! Turns the end of a check into its report, or into the error of a dump that shows nothing.

use super::cause::DumpCause;
use super::ports::{NAMES, Ports, Source};
use super::report::{DumpFailure, DumpReport};
use super::settings::Settings;
use super::skip::{DumpSkip, SkipKind, count_of_frames};
use super::tracker::Conclusion;
use crate::{Error, Result};

const GUESSED: &str = "with no reset before them, these frames are paired by their timing, \
    which is wrong if the core held more of them";

/// What reading the dump has left to say.
pub(super) struct Reading {
    pub name: String,
    pub last_cycle: u64,
    pub notes: Vec<String>,
    /// Why the file stops early, if it does.
    pub cut: Option<String>,
    pub polarity_hint: Option<String>,
}

pub(super) fn report(
    settings: &Settings,
    ports: &Ports,
    reading: Reading,
    conclusion: Conclusion,
) -> Result<DumpReport> {
    let Reading {
        name,
        last_cycle,
        mut notes,
        cut,
        polarity_hint,
    } = reading;
    let Conclusion {
        ledger,
        finding,
        has_stalled,
        reset_frames,
    } = conclusion;
    let judge = ledger.judge;
    let frames = judge.judged();
    let missing = match (settings.frames, judge.vectors()) {
        (Some(expected), _) => (frames < expected).then_some(DumpCause::TooFewFrames { expected }),
        (None, Some(all)) => judge.vector().map(|_| DumpCause::MissingFrames {
            expected: all.len(),
        }),
        (None, None) => None,
    };
    let mut finding = finding.or(missing.map(|cause| (last_cycle, cause)));

    let is_no_fault = |cause: &DumpCause| cause.is_cut_short() && *cause != DumpCause::Gap;
    if frames == 0 && finding.as_ref().is_none_or(|(_, cause)| is_no_fault(cause)) {
        if let Some((cycle, cause)) = ledger.doubt {
            finding = Some((cycle, DumpCause::Unproven(Box::new(cause))));
        } else if !has_stalled && settings.frames.is_none() {
            let detail = match (polarity_hint, finding, ledger.skips.last()) {
                (Some(hint), ..) => hint,
                (_, Some((_, cause @ DumpCause::CutShort { .. })), _) => cause.to_string(),
                (_, _, Some(skip)) if skip.frames > 0 => skip.message.clone(),
                _ => "none passes both sides of the core".to_owned(),
            };
            return Err(Error::Dump(format!(
                "{name} has no complete frame: {detail}"
            )));
        }
    }

    let mut skipped = Vec::from_iter(NAMES.iter().zip(&ports.sources).filter_map(tied_off));
    skipped.extend(ledger.skips);
    if let Some(cut) = cut {
        if finding.is_none() {
            let message =
                format!("whatever came after cycle {last_cycle}, where the file breaks off");
            skipped.push(DumpSkip::new(SkipKind::PartialEnd, message));
        }
        notes.push(cut);
    }
    if judge.split > 0 {
        notes.push(format!(
            "the input of {} has a short beat before its last, so the core may end such a frame with tuser",
            count_of_frames(judge.split)
        ));
    }
    if let Some((_, cause)) = &finding {
        notes.extend(judge.hint.clone().filter(|_| cause.mismatch().is_some()));
        notes.extend(polarity_hint);
        notes.extend(ledger.has_guessed.then(|| GUESSED.to_owned()));
        notes.extend(advice(cause, frames, has_stalled));
    }
    Ok(DumpReport {
        dump: name,
        scope: ports.scopes[0].clone(),
        signals: ports.resolved(),
        against_vectors: judge.vectors().is_some(),
        frames,
        bad_frames: judge.rejected,
        reset_frames,
        input_bytes: judge.input_bytes,
        output_bytes: judge.output_bytes,
        cycles: last_cycle + 1,
        failure: finding.map(|(cycle, cause)| DumpFailure {
            frame: frames + 1,
            vector: judge.vector().map(|vector| vector.input.name().to_owned()),
            cycle,
            time: None,
            cause,
        }),
        skipped,
        notes,
        picture: None,
        core: judge.core,
    })
}

fn tied_off((port, source): (&&str, &Source)) -> Option<DumpSkip> {
    let Source::Constant(value) = source else {
        return None;
    };
    let message = format!("{port}, which has no signal and is taken to be {value}");
    Some(DumpSkip::new(SkipKind::Port, message))
}

fn advice(cause: &DumpCause, frames: u64, has_stalled: bool) -> Option<String> {
    match cause {
        DumpCause::Hang { .. } => {
            Some("--patience CYCLES allows a slower core more time".to_owned())
        }
        DumpCause::CutShort { .. } if has_stalled => Some(
            "the core has stopped moving, though not yet for so long that it surely hangs"
                .to_owned(),
        ),
        DumpCause::CutShort { .. } if frames > 0 => Some(format!(
            "if the dump is meant to stop here, give --frames {frames}"
        )),
        _ => None,
    }
}
