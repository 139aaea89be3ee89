//! Times that compare exactly between dumps of any timescale.

use crate::Error;

/// Each unit with its power of ten in zeptoseconds, the finest unit that dumps use.
const UNITS: [(&str, u32); 8] = [
    ("s", 21),
    ("ms", 18),
    ("us", 15),
    ("ns", 12),
    ("ps", 9),
    ("fs", 6),
    ("as", 3),
    ("zs", 0),
];

/// A moment of simulated time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u128);

/// The length of a dump's tick. A dump that states none is taken to count nanoseconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Timescale {
    zeptoseconds: u128,
    stated: bool,
}

impl Timescale {
    pub(crate) const UNSTATED: Self = Self {
        zeptoseconds: 10u128.pow(12),
        stated: false,
    };

    pub(crate) const PICOSECONDS: Self = Self {
        zeptoseconds: 10u128.pow(9),
        stated: true,
    };

    /// From text such as `10 ps`.
    pub(crate) fn parse(text: &str) -> Option<Self> {
        let zeptoseconds = with_unit(text).filter(|&length| length > 0)?;
        Some(Self {
            zeptoseconds,
            stated: true,
        })
    }

    /// A tick of 10 to the `exponent` seconds.
    pub(crate) fn from_exponent(exponent: i8) -> Option<Self> {
        let power = u32::try_from(i32::from(exponent) + 21).ok()?;
        Some(Self {
            zeptoseconds: 10u128.checked_pow(power)?,
            stated: true,
        })
    }

    pub(crate) fn ticks(self, ticks: u64) -> Option<Time> {
        self.zeptoseconds.checked_mul(ticks.into()).map(Time)
    }

    /// The ticks in `time`, if it is a whole number of them.
    pub(crate) fn count(self, time: Time) -> Option<u64> {
        let is_whole = time.0.is_multiple_of(self.zeptoseconds);
        u64::try_from(time.0 / self.zeptoseconds)
            .ok()
            .filter(|_| is_whole)
    }

    /// From a count of ticks such as `10`, `10.5` or `1e+06`.
    pub(crate) fn decimal_ticks(self, text: &[u8]) -> Option<Time> {
        if (1..=19).contains(&text.len()) && text.iter().all(u8::is_ascii_digit) {
            let digits = text.iter().map(|digit| u64::from(digit - b'0'));
            return self.ticks(digits.fold(0, |ticks, digit| ticks * 10 + digit));
        }
        scaled(std::str::from_utf8(text).ok()?, self.zeptoseconds).map(Time)
    }

    /// Reads a time as a user writes it: with a unit, as in `1.5us`, or as a count of ticks.
    pub fn time(self, text: &str) -> Result<Time, Error> {
        let ticks = text.trim().trim_start_matches('#');
        let time = with_unit(text).map(Time);
        time.or_else(|| self.decimal_ticks(ticks.as_bytes()))
            .ok_or_else(|| {
                Error::Request(format!(
                    "`{text}` is not a time; give a count of the dump's ticks, or a unit as in 1.5us"
                ))
            })
    }

    /// The time in the dump's own unit, as a viewer shows it.
    pub fn show(self, time: Time) -> String {
        let fits = |&(_, power): &(&str, u32)| self.zeptoseconds.is_multiple_of(10u128.pow(power));
        let (unit, power) = UNITS.into_iter().find(fits).unwrap_or(("zs", 0));
        let (whole, part) = (time.0 / 10u128.pow(power), time.0 % 10u128.pow(power));
        let fraction = format!(".{part:0digits$}", digits = power as usize);
        let fraction = fraction.trim_end_matches('0').trim_end_matches('.');
        if self.stated {
            format!("{whole}{fraction} {unit}")
        } else {
            format!("#{whole}{fraction}")
        }
    }
}

fn with_unit(text: &str) -> Option<u128> {
    let text = text.trim().to_lowercase().replace(['µ', 'μ'], "u");
    let number = text.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    let (_, power) = UNITS.iter().find(|unit| unit.0 == &text[number.len()..])?;
    scaled(number.trim(), 10u128.pow(*power))
}

/// A decimal number times `unit`, without the rounding of floating point.
fn scaled(number: &str, unit: u128) -> Option<u128> {
    let (mantissa, exponent) = number.split_once(['e', 'E']).unwrap_or((number, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let fraction = fraction.trim_end_matches('0');
    let digits: u128 = format!("{whole}{fraction}").parse().ok()?;
    let exponent = i64::from(exponent.parse::<i16>().ok()?) - fraction.len() as i64;
    let power = 10u128.checked_pow(exponent.unsigned_abs().try_into().ok()?)?;
    let product = digits.checked_mul(unit)?;
    if exponent < 0 {
        Some(product / power)
    } else {
        product.checked_mul(power)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_of_a_time_is_equal() {
        let scale = Timescale::parse("10 ps").unwrap();
        for text in [
            "150", "#150", "150.0", "1.5e+02", "1.5ns", "1500 PS", ".0015µs",
        ] {
            assert_eq!(scale.show(scale.time(text).unwrap()), "1500 ps", "{text}");
        }
    }

    #[test]
    fn fractions_of_a_tick_are_kept() {
        let scale = Timescale::UNSTATED;
        assert_eq!(scale.show(scale.time("3.25").unwrap()), "#3.25");
    }

    #[test]
    fn nonsense_and_overflow_are_refused() {
        for text in ["", "ns", "-1", "1.2.3", "5 minutes", "1e99", "1,5ns"] {
            assert!(Timescale::UNSTATED.time(text).is_err(), "{text}");
        }
    }
}
