//! Reads GHDL's GHW with wellen, which holds the whole run in memory, packed.

mod frame;

use super::decoder::{Decoded, Decoder, Origin, Sender};
use super::format::Opened;
use super::signals::Declaration;
use super::values::real_text;
use crate::patterns::dotted;
use crate::{Error, Kind, Timescale};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use wellen::simple::Waveform;
use wellen::{Hierarchy, SignalEncoding, SignalRef, SignalValueRef};

const FEMTOSECONDS: i8 = -15;

pub(super) fn open(path: &Path, mut file: File) -> Result<Opened, Error> {
    let origin = Origin::new(path, "GHW");
    if let Some(fault) = frame::fault(&mut file).map_err(|cause| origin.unreadable(cause))? {
        return Err(origin.damaged(fault));
    }
    let (waves, declarations, nets) = origin.run(move || {
        let waves = wellen::simple::read_from_reader(BufReader::new(file));
        let waves = waves.map_err(|error| match error {
            wellen::WellenError::FailedToLoad(_, cause) => cause,
            _ => "its header is wrong".into(),
        })?;
        let (declarations, nets) = declarations(waves.hierarchy());
        Ok((waves, declarations, nets))
    })?;
    let timescale = Timescale::from_exponent(FEMTOSECONDS).unwrap_or(Timescale::UNSTATED);
    let end = waves.time_table().last().copied().unwrap_or(0);
    let decoder = Decoder::new(origin, timescale, end, move |codes, sender| {
        decode(waves, codes, &nets, sender)
    });
    Ok(Opened::new(timescale, declarations, decoder))
}

/// The variables, and wellen's signal for each of their codes.
fn declarations(tree: &Hierarchy) -> (Vec<Declaration>, Vec<SignalRef>) {
    let (mut nets, mut codes) = (Vec::new(), FxHashMap::default());
    let mut declarations = Vec::new();
    for variable in tree.all_vars().map(|variable| &tree[variable]) {
        // wellen makes a scope of an array's name.
        let path = variable.full_name(tree).replace(".[", "[");
        let (scope, name) = path.rsplit_once('.').unwrap_or(("", &path));
        let range = variable.index();
        let range = range.map(|range| format!("[{}:{}]", range.msb(), range.lsb()));
        let (kind, width) = match variable.signal_encoding(tree) {
            SignalEncoding::BitVector(width) => (Kind::Bits, width as usize),
            SignalEncoding::Real => (Kind::Real, 0),
            SignalEncoding::String => (Kind::Text, 0),
        };
        let code = *codes.entry(variable.signal_ref()).or_insert_with(|| {
            nets.push(variable.signal_ref());
            nets.len() - 1
        });
        declarations.push(Declaration {
            scope: dotted(scope),
            reference: format!("{name}{}", range.unwrap_or_default()),
            kind,
            width,
            code,
        });
    }
    (declarations, nets)
}

/// wellen keeps each signal's changes apart, so they are merged by time.
fn decode(
    mut waves: Waveform,
    codes: &[usize],
    nets: &[SignalRef],
    sender: &mut Sender,
) -> Decoded<()> {
    let wanted = Vec::from_iter(codes.iter().map(|&code| nets[code]));
    waves.load_signals(&wanted);
    let loaded = |&code: &usize| Some((code, waves.get_signal(nets[code])?));
    let signals = Vec::from_iter(codes.iter().filter_map(loaded));
    let due = |signal: usize, change: usize| {
        let step = *signals[signal].1.time_indices().get(change)?;
        Some(Reverse((step, signal, change)))
    };
    let mut queue = BinaryHeap::from_iter((0..signals.len()).filter_map(|signal| due(signal, 0)));
    while let Some(Reverse((step, signal, change))) = queue.pop() {
        let (code, changes) = signals[signal];
        let value = match changes.data().get_value_at(change) {
            SignalValueRef::BitVec(bits) => bits.bit_string().into_bytes(),
            SignalValueRef::Real(real) => real_text(real),
            SignalValueRef::String(text) => text.into(),
            SignalValueRef::Event => Vec::new(),
        };
        sender.step(waves.time_table()[step as usize])?;
        sender.text(code, &value);
        queue.extend(due(signal, change + 1));
    }
    Ok(())
}
