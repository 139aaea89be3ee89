//! Reads FST.
//!
//! `fst-reader`, the decoder inside wellen, reads the header and the names. It spells each value as
//! text, bit by bit, which would take most of a comparison's time, so the changes are decoded here.

mod block;
mod bytes;
mod changes;
mod frame;
mod unpack;

use super::decoder::{Decoder, Origin};
use super::format::Opened;
use super::signals::{Declaration, Scopes};
use crate::{Error, Kind, Timescale};
use fst_reader::{FstHierarchyEntry, FstReader, FstVarType, ReaderError};
use std::fs::File;
use std::io::{BufReader, Seek};
use std::path::Path;

type Reader<'a> = FstReader<BufReader<&'a File>>;

pub(super) fn open(path: &Path, file: File) -> Result<Opened, Error> {
    let origin = Origin::new(path, "FST");
    let (frame, header, declarations) = origin.run(move || {
        let mut frame = frame::Frame::read(file)?;
        frame.file.rewind().map_err(|error| error.to_string())?;
        let mut reader = FstReader::open(BufReader::new(&frame.file)).map_err(explain)?;
        let declarations = declarations(&mut reader).map_err(explain)?;
        let header = reader.get_header();
        Ok((frame, header, declarations))
    })?;
    if declarations
        .iter()
        .any(|one| one.code >= frame.shapes.len())
    {
        return Err(origin.damaged("a name refers to no signal"));
    }
    let timescale = Timescale::from_exponent(header.timescale_exponent)
        .ok_or_else(|| origin.damaged("its timescale is out of range"))?;
    let decoder = Decoder::new(origin, timescale, header.end_time, move |codes, sender| {
        changes::decode(&frame, codes, sender)
    });
    Ok(Opened::new(timescale, declarations, decoder))
}

fn declarations(reader: &mut Reader<'_>) -> Result<Vec<Declaration>, ReaderError> {
    let mut scopes = Scopes::default();
    let mut declarations = Vec::new();
    reader.read_hierarchy(|entry| match entry {
        FstHierarchyEntry::Scope { name, .. } => scopes.enter(&name),
        FstHierarchyEntry::UpScope => scopes.leave(),
        FstHierarchyEntry::Var {
            tpe,
            name,
            length,
            handle,
            ..
        } => declarations.push(Declaration {
            scope: scopes.path(),
            reference: name,
            kind: match tpe {
                FstVarType::GenericString => Kind::Text,
                FstVarType::Event => Kind::Event,
                FstVarType::Parameter if length == 0 => Kind::Real,
                _ if tpe.is_real() => Kind::Real,
                _ => Kind::Bits,
            },
            width: length as usize,
            code: handle.get_index(),
        }),
        _ => {}
    })?;
    Ok(declarations)
}

fn explain(error: ReaderError) -> String {
    match error {
        ReaderError::MissingGeometry() | ReaderError::MissingHierarchy() => {
            "its simulator did not close it".into()
        }
        _ => error.to_string().lines().take(1).collect(),
    }
}
