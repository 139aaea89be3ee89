//! NumPy's `.npy` files.

mod header;

use std::io::{BufReader, Read};

use super::Column;
use crate::io::read_fully;
use crate::{Error, Result};
use header::Header;

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// The wanted values of an array, row by row.
pub(super) struct Values<R> {
    input: BufReader<R>,
    header: Header,
    read: u64,
    order: Order,
}

enum Order {
    Stored,
    /// One column of two dimensions, with `stride` values stored from one column to the next.
    Column {
        index: u64,
        stride: u64,
    },
    /// An array that is stored column by column, and how many of its values were given.
    Transposed {
        stored: Vec<u64>,
        given: u64,
    },
}

fn fault(cause: &str) -> Error {
    Error::Input(format!("the .npy file {cause}"))
}

impl<R: Read> Values<R> {
    pub fn new(column: Option<&Column>, input: R) -> Result<Self> {
        let mut input = BufReader::new(input);
        let header = Header::read(&mut input)?;
        let order = select(column, &header)?;
        let long_axes = header.shape.iter().filter(|&&size| size > 1).count();
        let must_transpose = column.is_none() && header.is_fortran && long_axes > 1;
        let mut values = Self {
            input,
            header,
            read: 0,
            order,
        };
        if must_transpose {
            let stored = values.all_stored()?;
            values.order = Order::Transposed { stored, given: 0 };
        }
        Ok(values)
    }

    /// The bits of the next value, which keep a NaN's payload.
    pub fn next_bits(&mut self) -> Result<Option<u64>> {
        match &mut self.order {
            Order::Stored => self.next_stored(),
            &mut Order::Column { index, stride } => {
                while let Some(bits) = self.next_stored()? {
                    if (self.read - 1) / stride % self.header.shape[1] == index {
                        return Ok(Some(bits));
                    }
                }
                Ok(None)
            }
            Order::Transposed { given, .. } if *given == self.header.count => Ok(None),
            Order::Transposed { stored, given } => {
                let (mut rest, mut at) = (*given, 0);
                for size in self.header.shape.iter().rev() {
                    (rest, at) = (rest / size, at * size + rest % size);
                }
                *given += 1;
                Ok(Some(stored[at as usize]))
            }
        }
    }

    fn next_stored(&mut self) -> Result<Option<u64>> {
        let (mut bytes, at, count) = ([0; 8], self.read, self.header.count);
        match (read_fully(&mut self.input, &mut bytes)?, at < count) {
            (8, true) => self.read += 1,
            (0, false) => return Ok(None),
            (_, true) => return Err(fault(&format!("ends after {at} of its {count} values"))),
            (_, false) => return Err(fault(&format!("has more data after its {count} values"))),
        }
        Ok(Some(match self.header.is_big_endian {
            true => u64::from_be_bytes(bytes),
            false => u64::from_le_bytes(bytes),
        }))
    }

    /// Memory follows the values that are there, not the count that the header claims.
    fn all_stored(&mut self) -> Result<Vec<u64>> {
        let mut stored = Vec::new();
        while let Some(bits) = self.next_stored()? {
            stored.try_reserve(1).map_err(|_| Error::OutOfMemory {
                purpose: "a NumPy array in Fortran order".into(),
                bytes: self.header.count.saturating_mul(8),
            })?;
            stored.push(bits);
        }
        Ok(stored)
    }
}

fn select(column: Option<&Column>, header: &Header) -> Result<Order> {
    let number = match column {
        Some(Column::Number(number)) => number.get() as u64,
        Some(Column::Name(_)) => return Err(fault("has no column names: give --column a number")),
        None => return Ok(Order::Stored),
    };
    match header.shape[..] {
        [] | [_] if number == 1 => Ok(Order::Stored),
        [rows, columns] if number <= columns => Ok(Order::Column {
            index: number - 1,
            stride: if header.is_fortran { rows } else { 1 },
        }),
        ref shape => Err(fault(&format!(
            "has the shape {shape:?}, and so no column {number}"
        ))),
    }
}
