//! Pairs the signals of two dumps by name.
//!
//! Names that stand for the same two nets share one pair, so a walk never pays for an alias.

use super::options::Options;
use super::report::ShapeDifference;
use crate::error::some_of;
use crate::{Dump, Error, Signal};
use std::collections::HashMap;

pub(super) struct Pairs {
    /// In the order of the first dump.
    pub names: Vec<String>,
    /// For each pair, its places in `names`.
    pub names_of: Vec<Vec<usize>>,
    pub sides: [Side; 2],
    pub misshapen: Vec<ShapeDifference>,
    /// The scopes or the patterns keep some signal from being paired.
    pub leaves_some_out: bool,
}

/// What one dump brings.
pub(super) struct Side {
    /// Its signal in each pair.
    pub signals: Vec<Signal>,
    pub clock: Option<Signal>,
    /// With the level at which it is active.
    pub reset: Option<(Signal, bool)>,
    pub unpaired: Vec<String>,
}

/// The signals of one dump, named from its scope.
type Named<'a> = Vec<(&'a str, &'a Signal)>;

impl Side {
    fn new<'a>(
        dump: &'a Dump,
        scope: Option<&str>,
        options: &Options,
    ) -> Result<(Self, Named<'a>), Error> {
        let scope = scope.map(|name| dump.find_scope(name)).transpose()?;
        let scope = scope.unwrap_or_default();
        let clock = match options
            .clock
            .as_ref()
            .map(|name| dump.find_in(&scope, name))
        {
            Some(Err(_)) if dump.is_capture() => None,
            found => found.transpose()?.cloned(),
        };
        let reset = |text: &String| {
            let low = text.strip_prefix(['!', '~']);
            let signal = dump.find_in(&scope, low.unwrap_or(text))?;
            dump.require_bit(signal, "reset")?;
            Ok::<_, Error>((signal.clone(), low.is_none()))
        };
        let side = Self {
            signals: Vec::new(),
            clock,
            reset: options.align_reset.as_ref().map(reset).transpose()?,
            unpaired: Vec::new(),
        };
        let named = |signal: &'a Signal| Some((signal.path_in(&scope)?, signal));
        Ok((side, dump.signals().iter().filter_map(named).collect()))
    }

    fn is_clock(&self, signal: &Signal) -> bool {
        self.clock.iter().any(|clock| clock.is_alias_of(signal))
    }
}

impl Pairs {
    pub fn new(dump_a: &Dump, dump_b: &Dump, options: &Options) -> Result<Self, Error> {
        let (side_a, mut a) = Side::new(dump_a, options.scope_a.as_deref(), options)?;
        let (side_b, mut b) = Side::new(dump_b, options.scope_b.as_deref(), options)?;
        let paths = Vec::from_iter(a.iter().chain(&b).map(|(_, signal)| signal.path()));
        options.signals.require_matches(&paths)?;
        for named in [&mut a, &mut b] {
            named.retain(|(_, signal)| {
                let wanted = options.signals.is_empty() || options.signals.matches(signal.path());
                wanted && !options.ignore.matches(signal.path())
            });
        }
        let all = dump_a.signals().len() + dump_b.signals().len();
        let mut pairs = Self {
            names: Vec::new(),
            names_of: Vec::new(),
            sides: [side_a, side_b],
            misshapen: Vec::new(),
            leaves_some_out: a.len() + b.len() < all,
        };
        pairs.add_all(&a, &b);
        if pairs.names.is_empty() && pairs.misshapen.is_empty() {
            let some_names = |named: &Named<'_>| match named.first() {
                Some(_) => some_of(named.iter().take(2).map(|(name, _)| (*name).into())),
                None => "none".into(),
            };
            return Err(Error::Request(format!(
                "{} and {} have no signal in common to compare: the first has {}, the second {}; \
                 --scope-a and --scope-b line up their hierarchies",
                dump_a.path().display(),
                dump_b.path().display(),
                some_names(&a),
                some_names(&b),
            )));
        }
        Ok(pairs)
    }

    fn add_all(&mut self, a: &Named<'_>, b: &Named<'_>) {
        let [side_a, side_b] = &mut self.sides;
        let mut left_in_b: HashMap<_, _> = b.iter().copied().collect();
        let mut pair_of = HashMap::new();
        for &(name, a) in a {
            match left_in_b.remove(name) {
                None => side_a.unpaired.push(name.into()),
                // A clock is always low at its own edge, so it could never differ.
                Some(b) if side_a.is_clock(a) && side_b.is_clock(b) => {}
                Some(b) if (a.kind(), a.width()) != (b.kind(), b.width()) => {
                    self.misshapen.push(ShapeDifference {
                        signal: name.into(),
                        a: a.shape(),
                        b: b.shape(),
                    });
                }
                Some(b) => {
                    let (a, b) = (a.oriented_like(b), b.oriented_like(a));
                    let pair = *pair_of.entry((a.net(), b.net())).or_insert_with(|| {
                        side_a.signals.push(a);
                        side_b.signals.push(b);
                        self.names_of.push(Vec::new());
                        self.names_of.len() - 1
                    });
                    self.names_of[pair].push(self.names.len());
                    self.names.push(name.into());
                }
            }
        }
        let only_in_b = b.iter().filter(|(name, _)| left_in_b.contains_key(name));
        side_b.unpaired = only_in_b.map(|(name, _)| (*name).into()).collect();
    }
}
