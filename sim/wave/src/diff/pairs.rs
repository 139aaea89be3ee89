//! Pairs the signals of two dumps by name.

use super::{Options, ShapeDifference};
use crate::error::some_of;
use crate::{Dump, Error, Signal};
use std::collections::HashMap;

#[derive(Default)]
pub(super) struct Pairs {
    pub names: Vec<String>,
    /// For each dump, its signal for each of `names`.
    pub signals: [Vec<Signal>; 2],
    pub clocks: Option<[Signal; 2]>,
    pub misshapen: Vec<ShapeDifference>,
    pub unpaired: [Vec<String>; 2],
}

/// The signals of one dump, named from its scope.
struct Side<'a> {
    signals: Vec<(&'a str, &'a Signal)>,
    clock: Option<Signal>,
}

impl<'a> Side<'a> {
    fn new(dump: &'a Dump, scope: Option<&str>, options: &Options) -> Result<Self, Error> {
        let scope = scope.map(|name| dump.find_scope(name)).transpose()?;
        let scope = scope.unwrap_or_default();
        let named = |signal: &'a Signal| Some((signal.path_in(&scope)?, signal));
        let clock = options
            .clock
            .as_ref()
            .map(|name| dump.find_in(&scope, name));
        Ok(Self {
            signals: dump.signals().iter().filter_map(named).collect(),
            clock: clock.transpose()?.cloned(),
        })
    }

    fn is_clock(&self, signal: &Signal) -> bool {
        self.clock.iter().any(|clock| clock.is_alias_of(signal))
    }

    fn some_names(&self) -> String {
        match self.signals.first() {
            Some(_) => some_of(self.signals.iter().take(2).map(|(name, _)| (*name).into())),
            None => "none".into(),
        }
    }
}

impl Pairs {
    pub fn new(dump_a: &Dump, dump_b: &Dump, options: &Options) -> Result<Self, Error> {
        let mut a = Side::new(dump_a, options.scope_a.as_deref(), options)?;
        let mut b = Side::new(dump_b, options.scope_b.as_deref(), options)?;
        let all = a.signals.iter().chain(&b.signals);
        let paths: Vec<_> = all.map(|(_, signal)| signal.path()).collect();
        options.signals.require_matches(&paths)?;
        for side in [&mut a, &mut b] {
            side.signals.retain(|(_, signal)| {
                let wanted = options.signals.is_empty() || options.signals.matches(signal.path());
                wanted && !options.ignore.matches(signal.path())
            });
        }

        let mut pairs = Self::default();
        let mut left_in_b: HashMap<_, _> = b.signals.iter().copied().collect();
        for &(name, in_a) in &a.signals {
            match left_in_b.remove(name) {
                None => pairs.unpaired[0].push(name.into()),
                // A clock is always low at its own edge, so it could never differ.
                Some(in_b) if a.is_clock(in_a) && b.is_clock(in_b) => {}
                Some(in_b) => pairs.add(name, in_a, in_b),
            }
        }
        let only_in_b = b
            .signals
            .iter()
            .filter(|(name, _)| left_in_b.contains_key(name));
        pairs.unpaired[1] = only_in_b.map(|(name, _)| (*name).into()).collect();
        if pairs.names.is_empty() && pairs.misshapen.is_empty() {
            return Err(Error::Request(format!(
                "{} and {} have no signal in common to compare: the first has {}, the second {}; \
                 --scope-a and --scope-b line up their hierarchies",
                dump_a.path().display(),
                dump_b.path().display(),
                a.some_names(),
                b.some_names(),
            )));
        }
        pairs.clocks = a.clock.zip(b.clock).map(Into::into);
        Ok(pairs)
    }

    fn add(&mut self, name: &str, a: &Signal, b: &Signal) {
        if (a.kind(), a.width()) == (b.kind(), b.width()) {
            self.names.push(name.into());
            self.signals[0].push(a.oriented_like(b));
            self.signals[1].push(b.oriented_like(a));
        } else {
            self.misshapen.push(ShapeDifference {
                signal: name.into(),
                a: a.shape(),
                b: b.shape(),
            });
        }
    }
}
