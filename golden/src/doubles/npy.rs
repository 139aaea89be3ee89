//! NumPy's `.npy` files.

use std::io::{BufReader, Read};

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::Column;
use crate::io::read_fully;
use crate::{Error, Result};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy itself refuses longer headers by default.
const MAX_HEADER_BYTES: usize = 10_000;
const STRUCTURED: &str = "records (a structured type)";

/// The wanted values of an array, in the order in which they are stored.
pub(super) struct Values<R> {
    input: BufReader<R>,
    is_big_endian: bool,
    count: u64,
    read: u64,
    column: Option<Selection>,
}

/// One column of a two-dimensional array.
struct Selection {
    index: u64,
    columns: u64,
    /// The values stored from one column to the next.
    stride: u64,
}

impl<R: Read> Values<R> {
    pub fn new(column: Option<&Column>, input: R) -> Result<Self> {
        let mut input = BufReader::new(input);
        let header = read_header(&mut input)?;
        let is_big_endian = match header.dtype() {
            DType::Plain(kind) if kind.type_char() == TypeChar::Float && kind.size_field() == 8 => {
                kind.endianness() == Endianness::Big
            }
            other => return Err(wrong_type(&type_name(&other))),
        };
        Ok(Self {
            input,
            is_big_endian,
            count: header.len(),
            read: 0,
            column: select(column, &header)?,
        })
    }

    /// The bits of the next value, which keep a NaN's payload.
    pub fn next_bits(&mut self) -> Result<Option<u64>> {
        loop {
            let (mut bytes, at, count) = ([0; 8], self.read, self.count);
            match (read_fully(&mut self.input, &mut bytes)?, at < count) {
                (8, true) => self.read += 1,
                (0, false) => return Ok(None),
                (_, true) => return Err(fault(&format!("ends after {at} of its {count} values"))),
                (_, false) => {
                    return Err(fault(&format!("has more data after its {count} values")));
                }
            }
            if (self.column.as_ref()).is_none_or(|c| at / c.stride % c.columns == c.index) {
                return Ok(Some(match self.is_big_endian {
                    true => u64::from_be_bytes(bytes),
                    false => u64::from_le_bytes(bytes),
                }));
            }
        }
    }
}

fn fault(cause: &str) -> Error {
    Error::Input(format!("the .npy file {cause}"))
}

fn wrong_type(name: &str) -> Error {
    fault(&format!(
        "holds {name}, but fpc takes float64: save it with astype('float64')"
    ))
}

/// The header parser trusts its input, so what could make it recurse, overflow or allocate is
/// turned away first.
fn read_header(input: &mut impl Read) -> Result<NpyHeader> {
    let mut bytes = Vec::new();
    let mut read_more = |count: usize, bytes: &mut Vec<u8>| {
        let start = bytes.len();
        bytes.resize(start + count, 0);
        match read_fully(input, &mut bytes[start..])? == count {
            true => Ok(start),
            false => Err(fault("ends inside its header")),
        }
    };
    if read_more(MAGIC.len() + 2, &mut bytes).is_err() || !bytes.starts_with(MAGIC) {
        return Err(fault("does not start as NumPy's files do"));
    }
    let length_bytes = if bytes[MAGIC.len()] == 1 { 2 } else { 4 };
    let start = read_more(length_bytes, &mut bytes)?;
    let length = (bytes[start..].iter().rev()).fold(0, |sum, &byte| sum << 8 | usize::from(byte));
    if length > MAX_HEADER_BYTES {
        return Err(fault(&format!("claims a header of {length} bytes")));
    }
    let start = read_more(length, &mut bytes)?;
    let text = String::from_utf8_lossy(&bytes[start..]);
    if text.replace(' ', "").contains(":[(") {
        return Err(wrong_type(STRUCTURED));
    }
    let mut numbers = text
        .split(|c: char| !c.is_ascii_digit())
        .filter(|digits| !digits.is_empty());
    let size = numbers.try_fold(1_u64, |size, digits| {
        size.checked_mul(digits.parse::<u64>().ok()?.max(1))
    });
    let is_tame =
        size.is_some() && text.matches(['(', '[', '{']).count() <= 3 && !text.contains("0x");
    let header = is_tame.then(|| NpyHeader::from_reader(&bytes[..]).ok());
    header
        .flatten()
        .ok_or_else(|| fault("has a damaged header, or a type that is unknown"))
}

/// The name that NumPy gives a type.
fn type_name(dtype: &DType) -> String {
    let DType::Plain(kind) = dtype else {
        return STRUCTURED.to_owned();
    };
    let bits = kind.size_field().saturating_mul(8);
    let name = match kind.type_char() {
        TypeChar::Float => format!("float{bits}"),
        TypeChar::Int => format!("int{bits}"),
        TypeChar::Uint => format!("uint{bits}"),
        TypeChar::Complex => format!("complex{bits}"),
        TypeChar::Bool => "bool".into(),
        TypeChar::DateTime => "datetime64".into(),
        TypeChar::TimeDelta => "timedelta64".into(),
        TypeChar::Object => "Python objects".into(),
        TypeChar::ByteStr | TypeChar::UnicodeStr => "strings".into(),
        _ => "raw data".into(),
    };
    format!("{name} ({kind})")
}

fn select(column: Option<&Column>, header: &NpyHeader) -> Result<Option<Selection>> {
    let shape = header.shape();
    let number = match column {
        Some(Column::Number(number)) => number.get() as u64,
        Some(Column::Name(_)) => return Err(fault("has no column names: give --column a number")),
        None if header.order() == Order::Fortran
            && shape.iter().filter(|&&n| n > 1).count() > 1 =>
        {
            return Err(fault(
                "is stored column by column (Fortran order), so the order of its values is \
                 ambiguous: give --column, or save numpy.ascontiguousarray of it",
            ));
        }
        None => return Ok(None),
    };
    match *shape {
        [] | [_] if number == 1 => Ok(None),
        [_, columns] if number <= columns => Ok(Some(Selection {
            index: number - 1,
            columns,
            stride: header.strides()[1],
        })),
        _ => Err(fault(&format!(
            "has the shape {shape:?}, and so no column {number}"
        ))),
    }
}
