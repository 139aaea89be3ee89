//! Reads FST with `fst-reader`, the decoder inside wellen.
//!
//! wellen itself keeps every time of the dump in memory.

use super::decoder::{Decoded, Decoder, Origin, Sender};
use super::format::Opened;
use super::fst_frame;
use super::signals::{Declaration, Scopes};
use super::values::real_text;
use crate::{Error, Kind, Timescale};
use fst_reader::{
    FstFilter, FstHierarchyEntry, FstReader, FstSignalHandle, FstSignalValue, FstVarType,
    ReadSignalsError, ReaderError,
};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;

type Reader = FstReader<BufReader<File>>;

pub(super) fn open(path: &Path, file: File) -> Result<Opened, Error> {
    let (origin, mut file) = (Origin::new(path, "FST"), BufReader::new(file));
    if let Some(fault) = fst_frame::fault(&mut file).map_err(|cause| origin.unreadable(cause))? {
        return Err(origin.damaged(fault));
    }
    let (reader, declarations) = origin.run(move || {
        let mut reader = FstReader::open(file).map_err(explain)?;
        let declarations = declarations(&mut reader).map_err(explain)?;
        Ok((reader, declarations))
    })?;
    let header = reader.get_header();
    if declarations
        .iter()
        .any(|one| one.code >= declarations.len())
    {
        return Err(origin.damaged("a name refers to no signal"));
    }
    let timescale = Timescale::from_exponent(header.timescale_exponent)
        .ok_or_else(|| origin.damaged("its timescale is out of range"))?;
    let decoder = Decoder::new(origin, timescale, header.end_time, |codes, sender| {
        decode(reader, codes, sender)
    });
    Ok(Opened::new(timescale, declarations, decoder))
}

fn declarations(reader: &mut Reader) -> Result<Vec<Declaration>, ReaderError> {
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

fn decode(mut reader: Reader, codes: &[usize], sender: &mut Sender) -> Decoded<()> {
    let handles = codes.iter().copied().map(FstSignalHandle::from_index);
    let filter = FstFilter::filter_signals(handles.collect());
    let result = reader.read_signals(&filter, |ticks, handle, value| match value {
        FstSignalValue::String(bytes) => sender.change(ticks, handle.get_index(), bytes),
        FstSignalValue::Real(real) => sender.change(ticks, handle.get_index(), &real_text(real)),
    });
    match result {
        Err(ReadSignalsError::ReadError(error)) => Err(explain(error)),
        _ => Ok(()),
    }
}

fn explain(error: ReaderError) -> String {
    match error {
        ReaderError::MissingGeometry() | ReaderError::MissingHierarchy() => {
            "its simulator did not close it".into()
        }
        _ => error.to_string().lines().take(1).collect(),
    }
}
