//! What `--map` says of each port, and the signal that a name means.

use super::ports::{CLOCK, NAMES, Source};
use crate::{Error, Result};
use gatepress_wave::Signal;

/// What a port is to be taken from.
#[derive(Clone)]
pub(super) enum Wanted {
    /// A signal with the port's own name.
    Namesake,
    /// A signal with this dotted name, or whose name ends so.
    Signal {
        name: String,
        inverted: bool,
    },
    Constant(u128),
}

/// One for the clock and then one for each of [`NAMES`]. The longest prefix that covers a port counts,
/// and its own name is the longest.
pub(super) fn wanted(map: &[(String, String)]) -> Result<Vec<(&'static str, Wanted)>> {
    let ports = || [CLOCK].into_iter().chain(NAMES);
    let refuse = |problem| Err(Error::Option(problem));
    for (index, (prefix, signal)) in map.iter().enumerate() {
        let is_port = ports().any(|port| port == prefix);
        let is_prefix =
            prefix.contains("_axis") && ports().any(|port| port.starts_with(prefix.as_str()));
        if !is_port && !is_prefix {
            let names = NAMES.join(", ");
            return refuse(format!(
                "there is no port `{prefix}`; the ports are {CLOCK}, {names}"
            ));
        }
        if map[..index].iter().any(|(earlier, _)| earlier == prefix) {
            return refuse(format!("{prefix} is mapped twice"));
        }
        let is_plain = matches!(
            parse(signal),
            Wanted::Signal {
                inverted: false,
                ..
            }
        );
        if !is_plain && prefix == CLOCK {
            return refuse(format!("{CLOCK} must be mapped to a plain signal"));
        }
        if !is_plain && !is_port {
            return refuse(format!(
                "the prefix {prefix} must be mapped to a prefix of names"
            ));
        }
    }
    let wanted = |port: &'static str| {
        let covering = map
            .iter()
            .filter_map(|(prefix, signal)| Some((signal, port.strip_prefix(prefix.as_str())?)));
        let closest = covering.min_by_key(|(_, rest)| rest.len());
        (
            port,
            closest.map_or(Wanted::Namesake, |(signal, rest)| {
                parse(&format!("{signal}{rest}"))
            }),
        )
    };
    Ok(ports().map(wanted).collect())
}

fn parse(text: &str) -> Wanted {
    let constant = match text.strip_prefix("0x") {
        Some(digits) => u128::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    };
    if let Some(value) = constant {
        return Wanted::Constant(value);
    }
    let name = text.strip_prefix(['!', '~']);
    let parts = name
        .unwrap_or(text)
        .split(['/', '.'])
        .filter(|part| !part.is_empty());
    Wanted::Signal {
        name: Vec::from_iter(parts).join(".").replace('\\', ""),
        inverted: name.is_some(),
    }
}

/// The scopes that come before `name` in the signal's path, if it ends so. VHDL simulators change the
/// case of names, so case does not count.
pub(super) fn scope_before<'a>(signal: &'a Signal, name: &str) -> Option<&'a str> {
    let path = signal.path();
    let (before, ending) = path.split_at_checked(path.len().checked_sub(name.len())?)?;
    let scope = before
        .strip_suffix('.')
        .or(before.is_empty().then_some(""))?;
    ending.eq_ignore_ascii_case(name).then_some(scope)
}

pub(super) fn is_within(scope: &str, outer: &str) -> bool {
    let rest = scope.strip_prefix(outer);
    outer.is_empty() || rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The one of `namesakes` that `name` means in `scope`: the outermost in that scope or below it, or else
/// that of the nearest scope around it, or else the only one in the dump.
pub(super) fn resolve(
    namesakes: &[&Signal],
    scope: &str,
    name: &str,
    inverted: bool,
) -> std::result::Result<Option<Source>, String> {
    let distance = |signal: &Signal| {
        let home = scope_before(signal, name).unwrap_or_default();
        let depth = home.split_terminator('.').count();
        let place = match (is_within(home, scope), is_within(scope, home)) {
            (true, _) => (0, depth),
            (_, true) => (1, usize::MAX - depth),
            _ => (2, 0),
        };
        (place, !signal.path().ends_with(name))
    };
    let least = namesakes.iter().map(|signal| distance(signal)).min();
    let nearest = Vec::from_iter(
        namesakes
            .iter()
            .filter(|signal| Some(distance(signal)) == least),
    );
    match nearest[..] {
        [] => Ok(None),
        [&first, ..] if nearest.iter().all(|other| other.is_alias_of(first)) => {
            let signal = first.clone();
            Ok(Some(Source::Signal { signal, inverted }))
        }
        _ => {
            let paths = Vec::from_iter(nearest.iter().take(8).map(|signal| signal.path()));
            Err(format!(
                "it has several signals `{name}`: {}",
                paths.join(", ")
            ))
        }
    }
}
