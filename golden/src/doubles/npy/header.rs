//! The header, a Python dictionary of three keys in any order and spelling that NumPy reads.

use std::io::Read;

use super::{MAGIC, fault};
use crate::io::read_fully;
use crate::{Error, Result};

/// NumPy itself refuses longer headers by default.
const MAX_HEADER_BYTES: usize = 10_000;
/// What follows the byte order, if there is one.
const FLOAT64: [&str; 5] = ["f8", "d", "float64", "double", "float"];

pub(super) struct Header {
    pub is_big_endian: bool,
    pub is_fortran: bool,
    pub shape: Vec<u64>,
    pub count: u64,
}

impl Header {
    pub fn read(input: &mut impl Read) -> Result<Self> {
        let mut take = |count: usize| {
            let mut bytes = vec![0; count];
            match read_fully(input, &mut bytes)? == count {
                true => Ok(bytes),
                false => Err(fault("ends inside its header")),
            }
        };
        if !take(MAGIC.len()).is_ok_and(|magic| magic == MAGIC) {
            return Err(fault("does not start as NumPy's files do"));
        }
        let length = match take(2)?[..] {
            [1, 0] => take(2)?,
            [2 | 3, 0] => take(4)?,
            ref version => return Err(fault(&format!("has the unknown version {version:?}"))),
        };
        let length = (length.iter().rev()).fold(0, |sum, &byte| sum << 8 | usize::from(byte));
        if length > MAX_HEADER_BYTES {
            return Err(fault(&format!("claims a header of {length} bytes")));
        }
        let text = take(length)?;
        Literal(&String::from_utf8_lossy(&text))
            .header()
            .unwrap_or_else(|| Err(fault("has a damaged header")))
    }
}

/// What is left of the dictionary's text.
struct Literal<'a>(&'a str);

impl<'a> Literal<'a> {
    fn header(&mut self) -> Option<Result<Header>> {
        let (mut description, mut is_fortran, mut shape) = (None, None, None);
        self.expect("{")?;
        while self.expect("}").is_none() {
            let key = self.string()?;
            self.expect(":")?;
            match key {
                "descr" if self.expect("[").is_some() => {
                    return Some(Err(wrong_type("records (a structured type)")));
                }
                "descr" => description = Some(self.string()?),
                "fortran_order" => is_fortran = Some(self.truth()?),
                "shape" => shape = Some(self.sizes()?),
                _ => return None,
            }
            self.comma_or_before('}')?;
        }
        let (description, shape) = (description?, shape?);
        let kind = description
            .strip_prefix(['<', '>', '=', '|'])
            .unwrap_or(description);
        if !FLOAT64.contains(&kind) {
            return Some(Err(wrong_type(&type_name(kind))));
        }
        self.0.trim().is_empty().then_some(Ok(Header {
            is_big_endian: description.starts_with('>'),
            is_fortran: is_fortran?,
            count: (shape.iter()).try_fold(1_u64, |count, &size| count.checked_mul(size))?,
            shape,
        }))
    }

    fn expect(&mut self, mark: &str) -> Option<()> {
        self.0 = self.0.trim_start().strip_prefix(mark)?;
        Some(())
    }

    fn comma_or_before(&mut self, end: char) -> Option<()> {
        (self.expect(",")).or(self.0.trim_start().starts_with(end).then_some(()))
    }

    fn string(&mut self) -> Option<&'a str> {
        // Python 2 marks its Unicode strings.
        self.expect("u");
        let quote = ["'", "\""]
            .into_iter()
            .find(|quote| self.expect(quote).is_some())?;
        let (inside, rest) = self.0.split_once(quote)?;
        self.0 = rest;
        Some(inside)
    }

    fn truth(&mut self) -> Option<bool> {
        (self.expect("True").map(|()| true)).or_else(|| self.expect("False").map(|()| false))
    }

    fn sizes(&mut self) -> Option<Vec<u64>> {
        let mut sizes = Vec::new();
        self.expect("(")?;
        while self.expect(")").is_none() {
            let text = self.0.trim_start();
            self.0 = text.trim_start_matches(|c: char| c.is_ascii_digit());
            sizes.push(text[..text.len() - self.0.len()].parse().ok()?);
            // And its long integers.
            self.expect("L");
            self.comma_or_before(')')?;
        }
        Some(sizes)
    }
}

fn wrong_type(name: &str) -> Error {
    fault(&format!(
        "holds {name}, but fpc takes float64: save it with astype('float64')"
    ))
}

/// The name that NumPy gives a type such as `i4`.
fn type_name(kind: &str) -> String {
    let (letter, bytes) = kind.split_at_checked(1).unwrap_or_default();
    let bits = bytes.parse::<u16>().ok().map(|bytes| 8 * u32::from(bytes));
    match (letter, bits) {
        ("f", Some(bits)) => format!("float{bits}"),
        ("i", Some(bits)) => format!("int{bits}"),
        ("u", Some(bits)) => format!("uint{bits}"),
        ("c", Some(bits)) => format!("complex{bits}"),
        ("b", Some(_)) => "bool".into(),
        ("M", _) => "datetime64".into(),
        ("m", _) => "timedelta64".into(),
        ("O", _) => "Python objects".into(),
        ("S" | "U", _) => "strings".into(),
        _ => format!("the type '{:.20}'", kind.escape_debug().to_string()),
    }
}
