//! Finds a core's ports in a dump's hierarchy.

use super::mapping::{self, Wanted, is_within, resolve, scope_before};
use super::ports::{CLOCK, Candidate, Ports, Source};
use crate::{Core, Error, Result};
use gatepress_wave::{Dump, Signal};
use std::collections::BTreeSet;
use std::path::Path;

/// The usual names of a reset that is active low.
const LOW_RESETS: [&str; 6] = ["rst_n", "rstn", "rst_ni", "resetn", "reset_n", "aresetn"];

/// What the search needs to know.
struct Search<'a> {
    is_capture: bool,
    /// The clock comes first.
    ports: Vec<Port<'a>>,
}

struct Port<'a> {
    name: &'static str,
    width: usize,
    wanted: Wanted,
    /// The dump's signals that have the wanted name.
    namesakes: Vec<&'a Signal>,
}

/// How far one scope is from having the ports.
struct Attempt {
    scope: String,
    clock: Option<Signal>,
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
    // The cores in a shape or behind `--max-frame` have such ports too, but not the whole's frames.
    let scopes = Vec::from_iter(found.iter().map(|candidate| candidate.scope.clone()));
    found.retain(|Candidate { scope, .. }| {
        let mut around = scopes.iter().filter(|outer| is_within(scope, outer));
        !around.any(|outer| scope[outer.len()..].split('.').any(|name| name == "socket"))
    });
    if found.is_empty() {
        return Err(not_found(dump, core, &attempts));
    }

    // Mapped ports can complete any scope that has a clock, so prefer the scope that they sit in.
    let most = found.iter().map(ports_at_home).max();
    found.retain(|candidate| Some(ports_at_home(candidate)) == most);
    found.dedup_by(|a, b| a.sources == b.sources);
    let module = core.module();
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
    let detail =
        match closest.filter(|attempt| !attempt.problems.is_empty() || attempt.sources.len() > 1) {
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
    let is_low_reset = |signal: &&Signal| {
        LOW_RESETS
            .iter()
            .any(|name| signal.name().eq_ignore_ascii_case(name))
    };
    let lacks_reset = closest.is_some_and(|attempt| attempt.missing.contains(&"rst"));
    let example = match dump.signals().iter().find(is_low_reset) {
        Some(reset) if lacks_reset => format!("'rst=!{}'", reset.name()),
        _ => "s_axis_=in_ for a prefix".to_owned(),
    };
    Error::Dump(format!(
        "cannot find the ports of {} in {}: {detail}; --map PORT=SIGNAL names a port's signal, as in --map {example}",
        core.kind(),
        dump.path().display()
    ))
}

fn ports_at_home(candidate: &Candidate) -> usize {
    let is_at_home = |source: &&Source| match source {
        Source::Signal { signal, .. } => signal.scope() == candidate.scope,
        Source::Constant(_) => false,
    };
    candidate.sources.iter().filter(is_at_home).count()
}

impl<'a> Search<'a> {
    fn new(dump: &'a Dump, core: &Core, map: &[(String, String)]) -> Result<Self> {
        let pins = core.pins();
        let port = |(name, wanted): (&'static str, Wanted)| {
            let has_name = |signal: &&Signal| match &wanted {
                Wanted::Namesake => signal.name().eq_ignore_ascii_case(name),
                Wanted::Signal { name, .. } => scope_before(signal, name).is_some(),
                Wanted::Constant(_) => false,
            };
            Port {
                name,
                width: pins.port(name).map_or(1, |pin| pin.width),
                namesakes: dump.signals().iter().filter(has_name).collect(),
                wanted,
            }
        };
        Ok(Self {
            is_capture: dump.is_capture(),
            ports: mapping::wanted(map)?.into_iter().map(port).collect(),
        })
    }

    /// One for each scope in `root` that has a signal with the name of a port, the outermost first.
    fn attempts(&self, root: &str) -> Vec<Attempt> {
        let signals = self.ports.iter().flat_map(|port| &port.namesakes);
        let scopes = signals.map(|signal| signal.scope()).chain([root]);
        let scopes = BTreeSet::from_iter(scopes.filter(|scope| is_within(scope, root)));
        scopes
            .into_iter()
            .map(|scope| self.attempt(scope))
            .collect()
    }

    fn attempt(&self, scope: &str) -> Attempt {
        let mut attempt = Attempt {
            scope: scope.to_owned(),
            clock: None,
            sources: Vec::new(),
            missing: Vec::new(),
            problems: Vec::new(),
        };
        for port in &self.ports {
            let source = self.source(port, scope).transpose();
            match source.map(|source| fitting(source?, port.name, port.width)) {
                Some(Ok(Source::Signal { signal, .. })) if port.name == CLOCK => {
                    attempt.clock = Some(signal)
                }
                Some(Ok(source)) => attempt.sources.push(source),
                Some(Err(problem)) => attempt.problems.push(problem),
                // An analyser takes a sample at each edge of the clock, and few probe the reset.
                None if self.is_capture && port.name == CLOCK => {}
                None if self.is_capture && port.name == "rst" => {
                    attempt.sources.push(Source::Constant(0))
                }
                None => attempt.missing.push(port.name),
            }
        }
        attempt
    }

    fn source(&self, port: &Port, scope: &str) -> std::result::Result<Option<Source>, String> {
        match &port.wanted {
            Wanted::Constant(value) => Ok(Some(Source::Constant(*value))),
            Wanted::Signal { name, inverted } => resolve(&port.namesakes, scope, name, *inverted)?
                .map(Some)
                .ok_or_else(|| format!("it has no signal `{name}`")),
            // Synthesis names a probed net after any one of the scopes that it passes through.
            Wanted::Namesake if self.is_capture && port.name != CLOCK => {
                let is_in_line = |signal: &&Signal| {
                    is_within(signal.scope(), scope) || is_within(scope, signal.scope())
                };
                let in_line = Vec::from_iter(port.namesakes.iter().copied().filter(is_in_line));
                resolve(&in_line, scope, port.name, false)
            }
            Wanted::Namesake => {
                let is_here = |signal: &&Signal| signal.scope() == scope;
                let here = Vec::from_iter(port.namesakes.iter().copied().filter(is_here));
                resolve(&here, scope, port.name, false)
            }
        }
    }
}

impl Attempt {
    fn candidate(&self) -> Option<Candidate> {
        (self.missing.is_empty() && self.problems.is_empty()).then(|| Candidate {
            scope: self.scope.clone(),
            clock: self.clock.clone(),
            sources: self.sources.clone(),
        })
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
