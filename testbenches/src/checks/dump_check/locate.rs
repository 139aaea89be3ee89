//! Finds a core's ports in a dump's hierarchy.

use super::ports::{Candidate, NAMES, Ports, Source};
use crate::{Core, Error, Result};
use gatepress_wave::{Dump, Signal};
use std::collections::BTreeMap;
use std::path::Path;

const CLOCK: &str = "clk";

/// What the search needs to know.
struct Search<'a> {
    dump: &'a Dump,
    /// Each port, the clock first, with its width and what the user mapped it to.
    wanted: Vec<(&'static str, usize, Option<&'a str>)>,
}

/// How far one scope is from having the ports.
struct Attempt {
    scope: String,
    sources: Vec<Source>,
    missing: Vec<&'static str>,
    problems: Vec<String>,
}

pub(super) fn ports(
    dump: &Dump,
    core: &Core,
    scope: Option<&str>,
    map: &[(String, String)],
) -> Result<Ports> {
    let search = Search::new(dump, core, map)?;
    let root = scope.map(|name| dump.find_scope(name)).transpose()?;
    let attempts = search.attempts(root.as_deref().unwrap_or_default());
    let mut found = Vec::from_iter(attempts.iter().filter_map(Attempt::candidate));
    if found.is_empty() {
        return Err(not_found(dump, core, &attempts));
    }

    // Mapped ports can complete any scope that has a clock, so prefer the scope that they sit in.
    let most = found.iter().map(ports_at_home).max();
    found.retain(|candidate| Some(ports_at_home(candidate)) == most);
    found.dedup_by(|a, b| a.sources == b.sources);
    let module = core.kind().module();
    let is_named = |candidate: &Candidate| match &root {
        Some(root) => candidate.scope == *root,
        None => candidate.scope.rsplit('.').next() == Some(&module),
    };
    let is_nested = found
        .windows(2)
        .all(|pair| is_within(&pair[1].scope, &pair[0].scope));
    if (is_nested || root.is_some())
        && let Some(named) = found.iter().position(is_named)
    {
        return Ok(Ports::new(found.swap_remove(named), &[]));
    }
    if !is_nested {
        let scopes = Vec::from_iter(found.into_iter().map(|candidate| candidate.scope));
        return Err(doubt(dump.path(), core, &scopes));
    }
    let innermost = found.remove(found.len() - 1);
    Ok(Ports::new(innermost, &found))
}

pub(super) fn doubt(path: &Path, core: &Core, scopes: &[String]) -> Error {
    let mut scopes = scopes.to_vec();
    scopes.sort();
    Error::Dump(format!(
        "{} has the ports of {} in several scopes: {}; choose one with --scope",
        path.display(),
        core.kind(),
        scopes.join(", ")
    ))
}

fn not_found(dump: &Dump, core: &Core, attempts: &[Attempt]) -> Error {
    let faults = |attempt: &&Attempt| 2 * attempt.missing.len() + attempt.problems.len();
    let closest = attempts.iter().min_by_key(faults);
    let detail = match closest.filter(|attempt| attempt.missing.len() < NAMES.len()) {
        None => "no scope has signals of those names".to_owned(),
        Some(attempt) => {
            let mut faults = Vec::from_iter(attempt.problems.first().cloned());
            if !attempt.missing.is_empty() {
                let missing = attempt.missing.join(", ");
                faults.push(format!(
                    "the closest scope, `{}`, lacks {missing}",
                    attempt.scope
                ));
            }
            faults.join("; ")
        }
    };
    Error::Dump(format!(
        "cannot find the ports of {} in {}: {detail}; --map PORT=SIGNAL names a port's signal",
        core.kind(),
        dump.path().display()
    ))
}

fn is_within(scope: &str, outer: &str) -> bool {
    let rest = scope.strip_prefix(outer);
    outer.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

fn ports_at_home(candidate: &Candidate) -> usize {
    let is_at_home = |source: &&Source| match source {
        Source::Signal { signal, .. } => signal.scope() == candidate.scope,
        Source::Constant(_) => false,
    };
    candidate.sources.iter().filter(is_at_home).count()
}

impl<'a> Search<'a> {
    fn new(dump: &'a Dump, core: &Core, map: &'a [(String, String)]) -> Result<Self> {
        let pins = core.pins();
        let port = |name| (name, pins.port(name).map_or(1, |pin| pin.width), None);
        let mut wanted = Vec::from_iter([CLOCK].into_iter().chain(NAMES).map(port));
        for (port, signal) in map {
            let Some((.., mapped)) = wanted.iter_mut().find(|(name, ..)| name == port) else {
                let names = NAMES.join(", ");
                let problem = format!("there is no port `{port}`; the ports are {CLOCK}, {names}");
                return Err(Error::Option(problem));
            };
            if mapped.replace(signal.as_str()).is_some() {
                return Err(Error::Option(format!("{port} is mapped twice")));
            }
            if port == CLOCK && (signal.starts_with(['!', '~']) || constant(signal).is_some()) {
                return Err(Error::Option(format!(
                    "{CLOCK} must be mapped to a plain signal"
                )));
            }
        }
        Ok(Self { dump, wanted })
    }

    /// One for each scope in `root` that has a signal with the name of a port, the outermost first.
    fn attempts(&self, root: &str) -> Vec<Attempt> {
        let is_wanted = |signal: &&Signal| {
            self.wanted.iter().any(|(port, _, mapped)| {
                let name = mapped.map_or(*port, |name| name.trim_start_matches(['!', '~']));
                name.rsplit('.')
                    .next()
                    .is_some_and(|name| signal.name().eq_ignore_ascii_case(name))
            })
        };
        let mut scopes = BTreeMap::<&str, Vec<&Signal>>::new();
        for signal in self.dump.signals().iter().filter(is_wanted) {
            if is_within(signal.scope(), root) {
                scopes.entry(signal.scope()).or_default().push(signal);
            }
        }
        scopes.entry(root).or_default();
        scopes
            .iter()
            .map(|(scope, signals)| self.attempt(scope, signals))
            .collect()
    }

    fn attempt(&self, scope: &str, signals: &[&Signal]) -> Attempt {
        let mut attempt = Attempt {
            scope: scope.to_owned(),
            sources: Vec::new(),
            missing: Vec::new(),
            problems: Vec::new(),
        };
        for &(port, width, mapped) in &self.wanted {
            // VHDL simulators change the case of names.
            let by_name = signals
                .iter()
                .find(|signal| signal.name().eq_ignore_ascii_case(port));
            let source = match (mapped, by_name) {
                (Some(mapped), _) => self.mapped(scope, mapped),
                (None, Some(&signal)) => Ok(Source::Signal {
                    signal: signal.clone(),
                    inverted: false,
                }),
                (None, None) => {
                    attempt.missing.push(port);
                    continue;
                }
            };
            match source.and_then(|source| fitting(source, port, width)) {
                Ok(source) => attempt.sources.push(source),
                Err(problem) => attempt.problems.push(problem),
            }
        }
        attempt
    }

    fn mapped(&self, scope: &str, text: &str) -> std::result::Result<Source, String> {
        if let Some(value) = constant(text) {
            return Ok(Source::Constant(value));
        }
        let name = text.strip_prefix(['!', '~']);
        let signal = self.dump.find_in(scope, name.unwrap_or(text));
        Ok(Source::Signal {
            signal: signal.map_err(|error| error.to_string())?.clone(),
            inverted: name.is_some(),
        })
    }
}

impl Attempt {
    fn candidate(&self) -> Option<Candidate> {
        match &self.sources[..] {
            [Source::Signal { signal, .. }, sources @ ..] if sources.len() == NAMES.len() => {
                Some(Candidate {
                    scope: self.scope.clone(),
                    clock: signal.clone(),
                    sources: sources.to_vec(),
                })
            }
            _ => None,
        }
    }
}

fn constant(text: &str) -> Option<u128> {
    match text.strip_prefix("0x") {
        Some(digits) => u128::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

fn fitting(source: Source, port: &str, width: usize) -> std::result::Result<Source, String> {
    match &source {
        Source::Signal { signal, .. } if signal.width() != width => Err(format!(
            "{} has {} bits, but {port} must have {width}",
            signal.path(),
            signal.width()
        )),
        Source::Constant(value) if value.checked_shr(width as u32).unwrap_or(0) != 0 => {
            Err(format!("{value} is too wide for {port}"))
        }
        _ => Ok(source),
    }
}
