//! Gathers the first difference of each signal.

use super::options::Options;
use super::pairs::Pairs;
use super::report::{Difference, EarlyEnd};
use crate::{Dump, Time, Timescale, Value};

/// Where in the two dumps a comparison is made.
#[derive(Clone, Copy)]
pub(super) struct Moment {
    pub times: [Time; 2],
    pub cycles: Option<[u64; 2]>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Equal,
    EqualWhereKnown,
    Different,
}

/// It counts in pairs of nets, and turns to their names only to report.
pub(super) struct Findings<'a> {
    pairs: &'a Pairs,
    timescales: [Timescale; 2],
    /// The one side, if only one, whose reals have been rounded.
    rounding_side: Option<usize>,
    options: &'a Options,
    standings: Vec<Standing>,
    /// The pairs that first differ at this moment.
    fresh: Vec<usize>,
    pub differing: usize,
    pub differences: Vec<Difference>,
    pub early_end: Option<EarlyEnd>,
    pub offset: Option<i64>,
    pub notes: Vec<String>,
}

impl<'a> Findings<'a> {
    pub fn new(pairs: &'a Pairs, dumps: [&Dump; 2], options: &'a Options) -> Self {
        let [a, b] = dumps;
        Self {
            pairs,
            timescales: dumps.map(Dump::timescale),
            rounding_side: (a.rounds_reals != b.rounds_reals)
                .then_some(usize::from(b.rounds_reals)),
            options,
            standings: vec![Standing::Equal; pairs.names_of.len()],
            fresh: Vec::new(),
            differing: 0,
            differences: Vec::new(),
            early_end: None,
            offset: None,
            notes: [a.notes(), b.notes()].concat(),
        }
    }

    /// Compares the pairs in `due`, or all of them if it is `None`.
    #[inline]
    pub fn compare<'v>(
        &mut self,
        moment: Moment,
        due: Option<[&[usize]; 2]>,
        values: impl Fn(usize) -> [Value<'v>; 2],
    ) {
        let all = Vec::from_iter(0..due.map_or(self.standings.len(), |_| 0));
        for pairs in due.unwrap_or([&all, &[]]) {
            for &pair in pairs {
                let [a, b] = values(pair);
                if a != b && self.standings[pair] != Standing::Different {
                    self.judge(pair, a, b);
                }
            }
        }
        if !self.fresh.is_empty() {
            self.record(moment, &values);
        }
    }

    #[cold]
    fn judge(&mut self, pair: usize, a: Value<'_>, b: Value<'_>) {
        const ROUNDED: &str = "reals were compared to the 16 digits that VCD gives them";
        let is_rounded = |side: usize| [a, b][side].is_rounding_of([b, a][side]);
        if self.rounding_side.is_some_and(is_rounded) {
            if !self.notes.iter().any(|note| note == ROUNDED) {
                self.notes.push(ROUNDED.into());
            }
        } else if self.options.ignore_x && a.is_equal_where_known(b) {
            self.standings[pair] = Standing::EqualWhereKnown;
        } else {
            self.standings[pair] = Standing::Different;
            self.fresh.push(pair);
        }
    }

    #[cold]
    fn record<'v>(&mut self, moment: Moment, values: &dyn Fn(usize) -> [Value<'v>; 2]) {
        let names = |pair: usize| {
            self.pairs.names_of[pair]
                .iter()
                .map(move |&name| (name, pair))
        };
        let mut found = Vec::from_iter(self.fresh.drain(..).flat_map(names));
        self.differing += found.len();
        found.sort_unstable();
        found.truncate(self.options.limit - self.differences.len());
        for (name, pair) in found {
            let [a, b] = values(pair).map(|value| value.to_string());
            self.differences.push(Difference {
                signal: self.pairs.names[name].clone(),
                cycle: moment.cycles.map(|[a, _]| a),
                cycle_b: moment.cycles.map(|[_, b]| b),
                time_a: self.show(0, moment),
                time_b: self.show(1, moment),
                a,
                b,
            });
        }
    }

    pub fn has_differed(&self, pair: usize) -> bool {
        self.standings[pair] == Standing::Different
    }

    /// `side` ended at `last`, and `pair` changes after that in the other dump.
    pub fn end_early(&mut self, side: usize, last: Moment, pair: usize) {
        self.early_end = Some(EarlyEnd {
            side: ['a', 'b'][side],
            time: self.show(side, last),
            cycle: last.cycles.map(|cycles| cycles[side]),
            signal: self.pairs.names[self.pairs.names_of[pair][0]].clone(),
        });
    }

    /// `side` ended at `last`, and the other dump goes on without a change.
    pub fn end_idle(&mut self, side: usize, last: Moment) {
        let ([short, long], time) = ([['A', 'B'], ['B', 'A']][side], self.show(side, last));
        let note =
            format!("{short} ends at {time}, and the rest of {long} is idle and was not compared");
        self.notes.push(note);
    }

    /// The signals that are equal only because their unknown bits were ignored.
    pub fn ignored_x(&self) -> Vec<String> {
        let pairs = self.standings.iter().zip(&self.pairs.names_of);
        let excused = pairs.filter(|&(&standing, _)| standing == Standing::EqualWhereKnown);
        let mut names = Vec::from_iter(excused.flat_map(|(_, names)| names));
        names.sort_unstable();
        names
            .iter()
            .map(|&&name| self.pairs.names[name].clone())
            .collect()
    }

    fn show(&self, side: usize, moment: Moment) -> String {
        self.timescales[side].show(moment.times[side])
    }
}
