//! Writes VCD with the `vcd` crate.

use super::{Entry, VERSION, Variable, hierarchy};
use std::io::{self, BufWriter, Write};
use vcd::{IdCode, ReferenceIndex, SimulationCommand, TimescaleUnit, Value, VarType};

#[derive(Clone)]
struct Declared {
    id: IdCode,
    /// The string variable that shows an enum's state, and the names of the states.
    states: Option<(IdCode, Vec<String>)>,
}

pub(super) struct Encoder<W: Write> {
    out: vcd::Writer<BufWriter<W>>,
    variables: Vec<Declared>,
    steps: u64,
}

impl<W: Write> Encoder<W> {
    pub fn new(out: W, variables: &[Variable]) -> io::Result<Self> {
        let mut out = vcd::Writer::new(BufWriter::with_capacity(1 << 16, out));
        out.version(VERSION)?;
        out.timescale(1, TimescaleUnit::NS)?;
        let unused = Declared {
            id: IdCode::FIRST,
            states: None,
        };
        let mut declared = vec![unused; variables.len()];
        for entry in hierarchy(variables) {
            match entry {
                Entry::Enter(name) => out.add_module(name)?,
                Entry::Leave => out.upscope()?,
                Entry::Variable(index, variable) => declared[index] = declare(&mut out, variable)?,
            }
        }
        out.enddefinitions()?;
        Ok(Self {
            out,
            variables: declared,
            steps: 0,
        })
    }

    /// The first step's values stand in a `$dumpvars` block.
    pub fn step(&mut self, time: u64) -> io::Result<()> {
        if self.steps == 1 {
            self.out.end()?;
        }
        self.out.timestamp(time)?;
        if self.steps == 0 {
            self.out.begin(SimulationCommand::Dumpvars)?;
        }
        self.steps += 1;
        Ok(())
    }

    pub fn change(&mut self, variable: usize, bits: &[u8]) -> io::Result<()> {
        let Declared { id, states } = &self.variables[variable];
        let value = |&bit: &u8| match bit {
            b'0' => Value::V0,
            b'1' => Value::V1,
            _ => Value::X,
        };
        if let [bit] = bits {
            self.out.change_scalar(*id, value(bit))?;
        } else {
            // The zero before an X stays, or a reader would fill the left with X.
            let can_go = |pair: &&[u8]| pair[0] == b'0' && pair[1] != b'x';
            let short = &bits[bits.windows(2).take_while(can_go).count()..];
            self.out.change_vector(*id, short.iter().map(value))?;
        }
        if let Some((id, names)) = states {
            let number = usize::from_str_radix(&String::from_utf8_lossy(bits), 2).ok();
            let name = number.and_then(|number| names.get(number));
            self.out
                .change_string(*id, name.map_or("?", String::as_str))?;
        }
        Ok(())
    }

    pub fn finish(mut self) -> io::Result<()> {
        if self.steps == 1 {
            self.out.end()?;
        }
        self.out.flush()
    }
}

fn declare(out: &mut vcd::Writer<impl Write>, variable: &Variable) -> io::Result<Declared> {
    let Variable { name, width, .. } = variable;
    let range = (*width > 1).then(|| ReferenceIndex::Range(*width as i32 - 1, 0));
    let id = out.add_var(VarType::Wire, *width as u32, name, range)?;
    let mut states = None;
    if !variable.states.is_empty() {
        let text = out.add_var(VarType::String, 1, &format!("{name}$state"), None)?;
        states = Some((text, variable.states.clone()));
    }
    Ok(Declared { id, states })
}
