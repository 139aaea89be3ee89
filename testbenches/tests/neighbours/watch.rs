//! A core's output frames, seen beat by beat.

use crate::support::{Bench, prose};
use gatepress_engine::{Engine, Error, Pins};
use gatepress_testbenches::{Core, Direction, Value};
use std::cell::RefCell;
use std::rc::Rc;

/// An output frame, as the block after the core sees it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Seen {
    pub bytes: u32,
    pub last_beat_bytes: u32,
    pub bad: bool,
}

/// An engine that notes each frame that leaves it.
struct Watched {
    engine: Box<dyn Engine>,
    current: Seen,
    frames: Rc<RefCell<Vec<Seen>>>,
}

impl Engine for Watched {
    fn pins(&self) -> &Pins {
        self.engine.pins()
    }

    fn cycle(&mut self, values: &mut [u64]) -> Result<(), Error> {
        self.engine.cycle(values)?;
        let pins = self.engine.pins();
        let value = |name| values[pins.port(name).unwrap().words.start];
        if value("rst") == 1 {
            self.current = Seen::default();
        } else if value("m_axis_tvalid") & value("m_axis_tready") == 1 {
            self.current.last_beat_bytes = value("m_axis_tkeep").count_ones();
            self.current.bytes += self.current.last_beat_bytes;
            self.current.bad = value("m_axis_tuser") == 1;
            if value("m_axis_tlast") == 1 {
                let frame = std::mem::take(&mut self.current);
                self.frames.borrow_mut().push(frame);
            }
        }
        Ok(())
    }
}

/// The output frames of all the runs that `test` makes.
pub fn watch(core: &Core, test: impl FnOnce(&mut Bench)) -> Vec<Seen> {
    let (mut bench, frames) = (Bench::new(core), Rc::default());
    bench.engine = Box::new(Watched {
        engine: bench.engine,
        current: Seen::default(),
        frames: Rc::clone(&frames),
    });
    test(&mut bench);
    frames.take()
}

/// A plain file of `count` beats, which any core can code.
pub fn plain(core: &Core, count: usize) -> Vec<u8> {
    let (input, output) = core.beat_bytes();
    let beat_bytes = match core.kind().direction() {
        Direction::Encode => input,
        Direction::Decode => output,
    };
    let symbols = match core.options().get("symbols") {
        Some(&Value::Number(symbols)) => symbols.min(128) as u8,
        _ => 128,
    };
    let widen = |byte: u8| {
        u64::from(byte % symbols)
            .to_le_bytes()
            .into_iter()
            .take(beat_bytes)
    };
    Vec::from_iter(prose(count as u64, count).into_iter().flat_map(widen))
}
