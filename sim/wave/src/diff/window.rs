//! The part of the first dump that is compared.

use super::options::Options;
use crate::{Error, Time};
use std::ops::RangeInclusive;

pub(super) struct Window {
    pub from: Time,
    pub to: Option<Time>,
    pub cycles: RangeInclusive<u64>,
}

impl Window {
    pub fn new(options: &Options) -> Result<Self, Error> {
        let window = Self {
            from: options.from.unwrap_or_default(),
            to: options.to,
            cycles: options.cycles.clone().unwrap_or(0..=u64::MAX),
        };
        if window.is_over_at(window.from) || window.cycles.is_empty() {
            return Err(Error::Request("the window ends before it starts".into()));
        }
        Ok(window)
    }

    pub fn is_whole(&self) -> bool {
        self.from == Time::default() && self.to.is_none() && self.cycles == (0..=u64::MAX)
    }

    pub fn is_over_at(&self, time: Time) -> bool {
        self.to.is_some_and(|to| time > to)
    }
}
