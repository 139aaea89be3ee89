//! The verdict on each point, and the figures that they sum to.

use super::hits::{COVERED, FELL, Hits, ROSE};
use super::waivers::{self, Waiver};
use crate::{Error, Result};
use gatepress_hdl::internal::{BranchKind, Place, SourceFile};
use gatepress_netlist::Netlist;
use gatepress_netlist::internal::{Point, Target};
use serde::{Serialize, Serializer};
use std::fmt;

/// What a regression reached of a design. It serializes as the `coverage` of `regress --json`.
#[derive(Clone, Debug)]
pub struct Coverage {
    pub(super) module: String,
    /// In the order of the source.
    pub(super) points: Vec<(Point, Status)>,
    pub(super) waivers: Vec<Waiver>,
    pub(super) files: Vec<SourceFile>,
    stock_blocks: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Status {
    Covered,
    /// With the marks that it has.
    Missed(u8),
    /// With the index of its waiver.
    Waived(usize),
    WaivedButHit(usize),
    TiedOff,
}

/// The points of one kind that are neither waived nor tied off.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Covered {
    pub hit: usize,
    pub total: usize,
}

/// Something to say of a line of Rust.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Remark {
    /// `package/path:line`. There is none in a design that is wholly on rust-hdl's own macros.
    pub source: Option<String>,
    pub text: String,
}

impl Covered {
    /// One, where there is nothing to cover.
    pub fn fraction(self) -> f64 {
        match self.total {
            0 => 1.0,
            total => self.hit as f64 / total as f64,
        }
    }
}

impl fmt::Display for Covered {
    /// Rounds down, so that 100% means all.
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { hit, total } = *self;
        match (1000 * hit).checked_div(total) {
            Some(share) => write!(f, "{}.{}% ({hit} of {total})", share / 10, share % 10),
            None => write!(f, "none to cover"),
        }
    }
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.source {
            Some(source) => write!(f, "{source}: {}", self.text),
            None => write!(f, "{}", self.text),
        }
    }
}

impl Coverage {
    pub(crate) fn new(netlist: &Netlist, hits: &Hits) -> Result<Self> {
        let (survey, files) = (netlist.survey(), netlist.source_files());
        if survey.points.len() != hits.0.len() {
            return Err(Error::Measure(
                "this coverage is of another design".to_owned(),
            ));
        }
        let waivers = waivers::read(&files)?;
        let judge = |(point, &marks): (Point, &u8)| {
            let status = match waivers.iter().position(|own| own.applies_to(&point)) {
                _ if point.is_tied_off => Status::TiedOff,
                Some(waiver) if marks == COVERED => Status::WaivedButHit(waiver),
                Some(waiver) => Status::Waived(waiver),
                None if marks == COVERED => Status::Covered,
                None => Status::Missed(marks),
            };
            (point, status)
        };
        let mut points = Vec::from_iter(survey.points.into_iter().zip(&hits.0).map(judge));
        points.sort_by_key(|(point, _)| point.place);
        Ok(Self {
            module: netlist.name().to_owned(),
            stock_blocks: survey.stock_blocks,
            points,
            waivers,
            files,
        })
    }

    /// The arms of `if` and `match` that were taken.
    pub fn branches(&self) -> Covered {
        figures(&self.points)[0]
    }

    /// The bits of registers and top ports that both rose and fell.
    pub fn toggles(&self) -> Covered {
        figures(&self.points)[1]
    }

    /// The values of enum registers that were held.
    pub fn states(&self) -> Covered {
        figures(&self.points)[2]
    }

    /// How many points are waived in the source, hit or not.
    pub fn waived(&self) -> usize {
        let is_waived = |status| matches!(status, Status::Waived(_) | Status::WaivedButHit(_));
        self.points.iter().filter(|own| is_waived(own.1)).count()
    }

    /// How many points the design's constants and options put out of reach.
    pub fn tied_off(&self) -> usize {
        let points = self.points.iter();
        points.filter(|own| own.1 == Status::TiedOff).count()
    }

    /// What was not reached: branches and states first, since each says more than a toggle.
    pub fn missed(&self) -> Vec<Remark> {
        let is_toggle = |point: &Point| matches!(point.target, Target::Toggle { .. });
        let of = |toggles| {
            self.remarks(|point, status| {
                matches!(status, Status::Missed(_)) && is_toggle(point) == toggles
            })
        };
        [of(false), of(true)].concat()
    }

    /// The waived points that were reached after all, so that their reasons are wrong.
    pub fn waived_but_hit(&self) -> Vec<Remark> {
        self.remarks(|_, status| matches!(status, Status::WaivedButHit(_)))
    }

    /// The instances whose branches were not measured, being on rust-hdl's own `hdl_gen`.
    pub fn stock_blocks(&self) -> &[String] {
        &self.stock_blocks
    }

    fn remarks(&self, is_wanted: impl Fn(&Point, Status) -> bool) -> Vec<Remark> {
        let remark = |run: &[(Point, Status)]| Remark {
            source: run[0].0.place.as_ref().map(Place::to_string),
            text: self.describe(run),
        };
        let wanted = runs(&self.points).filter(|run| is_wanted(&run[0].0, run[0].1));
        wanted.map(remark).collect()
    }

    /// A sentence on one of the [`runs`].
    pub(super) fn describe(&self, run: &[(Point, Status)]) -> String {
        let (point, status) = &run[0];
        let (subject, does, never) = match &point.target {
            Target::Branch { kind, .. } => {
                let arm = match kind {
                    BranchKind::If => "the `if`",
                    BranchKind::Else => "the `else`",
                    BranchKind::Arm => "the arm",
                };
                (arm.to_owned(), "is taken", "is never taken")
            }
            Target::Toggle { signal, bit } => {
                let bits = match *bit {
                    None => String::new(),
                    Some(bit) if run.len() == 1 => format!("[{bit}]"),
                    Some(bit) => format!("[{bit}..{}]", bit + run.len()),
                };
                (format!("{signal}{bits}"), "toggles", "never changes")
            }
            Target::State { signal, name } => (
                format!("state {name} of {signal}"),
                "is reached",
                "is never reached",
            ),
        };
        let reason = |waiver: usize| &self.waivers[waiver].reason;
        match *status {
            Status::Covered => format!("{subject} {does}"),
            Status::Missed(ROSE) => format!("{subject} never falls"),
            Status::Missed(FELL) => format!("{subject} never rises"),
            Status::Missed(_) => format!("{subject} {never}"),
            Status::Waived(waiver) => format!("{subject} is waived: {}", reason(waiver)),
            Status::WaivedButHit(waiver) => {
                format!("{subject} {does}, though it is waived: {}", reason(waiver))
            }
            Status::TiedOff => format!("{subject} is tied off"),
        }
    }

    pub(super) fn points_in(&self, file: Option<&str>) -> &[(Point, Status)] {
        let file_of = |(point, _): &(Point, Status)| point.place.map(|place| place.file);
        let start = self.points.partition_point(|own| file_of(own) < file);
        let end = self.points.partition_point(|own| file_of(own) <= file);
        &self.points[start..end]
    }
}

/// Of branches, toggles and states.
pub(super) fn figures(points: &[(Point, Status)]) -> [Covered; 3] {
    let mut figures = [Covered::default(); 3];
    for (point, status) in points {
        let figure = &mut figures[match point.target {
            Target::Branch { .. } => 0,
            Target::Toggle { .. } => 1,
            Target::State { .. } => 2,
        }];
        figure.hit += usize::from(*status == Status::Covered);
        figure.total += usize::from(matches!(status, Status::Covered | Status::Missed(_)));
    }
    figures
}

/// Each point alone, but for neighbouring bits of a signal that fared alike.
pub(super) fn runs(points: &[(Point, Status)]) -> impl Iterator<Item = &[(Point, Status)]> {
    points.chunk_by(
        |(a, a_status), (b, b_status)| match (&a.target, &b.target) {
            (Target::Toggle { signal, .. }, Target::Toggle { signal: next, .. }) => {
                signal == next && a_status == b_status
            }
            _ => false,
        },
    )
}

impl Serialize for Coverage {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        let [branches, toggles, states] = figures(&self.points);
        let is_measured = branches.total > 0 || self.stock_blocks.is_empty();
        let whole = serde_json::json!({
            "branch": is_measured.then(|| branches.fraction()),
            "toggle": toggles.fraction(),
            "state": states.fraction(),
            "waived": self.waived(),
            "tied_off": self.tied_off(),
            "points": { "branch": branches, "toggle": toggles, "state": states },
            "missed": self.missed(),
            "waived_but_hit": self.waived_but_hit(),
            "stock_blocks": self.stock_blocks,
        });
        whole.serialize(serializer)
    }
}
