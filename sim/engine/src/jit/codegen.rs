//! Hands the ordered steps to Cranelift, and checks that each access stays inside its buffer.

use super::branch::{Arm, RARE};
use super::order::{Step, computed};
use super::place::Place;
use super::word::{Expr, Op, Word, Words};
use crate::Error;
use crate::native::Code;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Block, InstBuilder, MemFlagsData, Type, Value};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext, Switch};
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

/// An arm that is taken this often gets a comparison of its own, ahead of the jump table.
const OFTEN: f32 = 0.2;

/// Makes the steps repeat until one of their exits is taken.
pub(super) struct Repeat<'a> {
    /// A store to one of these places is expected to be of zero, and then does nothing. Any other
    /// value sets its bits in the place, and clears `limit`.
    pub guards: &'a [Place],
    pub limit: Place,
}

/// A finalised `fn(state: *mut u64, pins: *mut u64)` for buffers of these lengths.
pub(super) fn compile(
    words: &Words,
    steps: &[Step],
    repeat: Option<&Repeat>,
    (state_words, pin_words): (usize, usize),
) -> Result<Code, Error> {
    let failure = |error| {
        Error::Design(format!(
            "cannot compile the design for this processor: {error}"
        ))
    };
    let verify = if cfg!(debug_assertions) {
        "true"
    } else {
        "false"
    };
    // The words are simplified already, and Cranelift's optimiser would undo their order by keeping
    // loads and constants in registers, of which there are too few.
    let flags = [("opt_level", "none"), ("enable_verifier", verify)];
    let mut module =
        JITModule::new(JITBuilder::with_flags(&flags, default_libcall_names()).map_err(failure)?);
    if module.target_config().pointer_type() != I64 {
        return Err(Error::Design(
            "the jit engine needs a 64-bit processor".to_owned(),
        ));
    }
    let mut context = module.make_context();
    context.func.signature.params = vec![AbiParam::new(I64); 2];
    let function = module
        .declare_anonymous_function(&context.func.signature)
        .map_err(failure)?;

    let mut scratch = FunctionBuilderContext::new();
    let mut builder = FunctionBuilder::new(&mut context.func, &mut scratch);
    let entry = builder.create_block();
    builder.append_block_params_for_function_params(entry);
    builder.switch_to_block(entry);
    let [state, pins] = [0, 1].map(|index| builder.block_params(entry)[index]);
    let mut emitter = Emitter {
        builder,
        words,
        repeat,
        values: vec![None; words.len()],
        state: (state, state_words),
        pins: (pins, pin_words),
    };
    let top = emitter.builder.create_block();
    emitter.builder.ins().jump(top, &[]);
    emitter.builder.switch_to_block(top);
    emitter.steps(steps);
    match repeat {
        Some(_) => emitter.builder.ins().jump(top, &[]),
        None => emitter.builder.ins().return_(&[]),
    };
    emitter.builder.seal_all_blocks();
    emitter.builder.finalize(module.target_config());

    module
        .define_function(function, &mut context)
        .map_err(failure)?;
    module.finalize_definitions().map_err(failure)?;
    Ok(Code::new(module, function, state_words, pin_words))
}

struct Emitter<'a> {
    builder: FunctionBuilder<'a>,
    words: &'a Words,
    repeat: Option<&'a Repeat<'a>>,
    values: Vec<Option<Value>>,
    /// Each buffer's address and length.
    state: (Value, usize),
    pins: (Value, usize),
}

impl Emitter<'_> {
    fn steps(&mut self, steps: &[Step]) {
        for step in steps {
            match step {
                Step::Compute(word) => self.values[word.index()] = Some(self.value(*word)),
                Step::Store(update) => {
                    let value = self.value(update.value);
                    match self.repeat {
                        Some(repeat) if repeat.guards.contains(&update.place) => {
                            self.guard(update.place, value, repeat.limit);
                        }
                        _ => self.store(update.place, update.index, value),
                    }
                }
                Step::Exit(word) => {
                    let condition = self.value(*word);
                    let after = self.seldom(condition);
                    self.builder.ins().return_(&[]);
                    self.builder.switch_to_block(after);
                }
                Step::Branch(subject, arms) => self.branch(*subject, arms),
            }
        }
        computed(steps).for_each(|word| self.values[word.index()] = None);
    }

    /// Starts a block that runs if `condition` is not zero, and gives the one that runs otherwise.
    fn seldom(&mut self, condition: Value) -> Block {
        let [taken, after] = [(); 2].map(|()| self.builder.create_block());
        self.builder.ins().brif(condition, taken, &[], after, &[]);
        self.builder.set_cold_block(taken);
        self.builder.switch_to_block(taken);
        after
    }

    fn guard(&mut self, place: Place, bits: Value, limit: Place) {
        let after = self.seldom(bits);
        let held = self.load(place, None);
        let all = self.builder.ins().bor(held, bits);
        self.store(place, None, all);
        let zero = self.builder.ins().iconst(I64, 0);
        self.store(limit, None, zero);
        self.builder.ins().jump(after, &[]);
        self.builder.switch_to_block(after);
    }

    fn store(&mut self, place: Place, index: Option<Word>, mut value: Value) {
        let (base, offset, kind) = self.locate(place, index);
        if kind != I64 {
            value = self.builder.ins().ireduce(kind, value);
        }
        let flags = MemFlagsData::trusted();
        self.builder.ins().store(flags, value, base, offset);
    }

    fn branch(&mut self, subject: Word, arms: &[Arm<Vec<Step>>]) {
        let after = self.builder.create_block();
        let start = |arm: &Arm<Vec<Step>>| {
            if arm.body.is_empty() {
                after
            } else {
                self.builder.create_block()
            }
        };
        let starts: Vec<_> = arms.iter().map(start).collect();
        if self.words.is_bit(subject) {
            let condition = self.value(subject);
            self.builder
                .ins()
                .brif(condition, starts[0], &[], starts[1], &[]);
        } else {
            let subject = self.value(subject);
            let mut labelled: Vec<_> = arms
                .iter()
                .zip(&starts)
                .filter_map(|(arm, &start)| Some((arm.chance, arm.label?, start)))
                .collect();
            labelled.sort_by(|a, b| b.0.total_cmp(&a.0));
            let mut switch = Switch::new();
            for (chance, label, start) in labelled {
                if chance < OFTEN {
                    switch.set_entry(label.into(), start);
                    continue;
                }
                let others = self.builder.create_block();
                let matches = self
                    .builder
                    .ins()
                    .icmp_imm_u(IntCC::Equal, subject, label as i64);
                self.builder.ins().brif(matches, start, &[], others, &[]);
                self.builder.switch_to_block(others);
            }
            switch.emit(&mut self.builder, subject, starts[starts.len() - 1]);
        }
        for (arm, start) in arms
            .iter()
            .zip(starts)
            .filter(|(arm, _)| !arm.body.is_empty())
        {
            self.builder.switch_to_block(start);
            if arm.chance < RARE {
                self.builder.set_cold_block(start);
            }
            self.steps(&arm.body);
            self.builder.ins().jump(after, &[]);
        }
        self.builder.switch_to_block(after);
    }

    /// The base address, offset and type of `place`, or of its entry `index`.
    fn locate(&mut self, place: Place, index: Option<Word>) -> (Value, i32, Type) {
        let ((mut base, length), first, count) = match place {
            Place::Pin(word) => (self.pins, word, 1),
            Place::Register(word) => (self.state, word, 1),
            Place::Table(table) => (self.state, table.start, table.words()),
        };
        assert!(first + count <= length, "{place:?} is outside its buffer");
        let mut kind = I64;
        if let (Place::Table(table), Some(index)) = (place, index) {
            assert!(
                self.words.most(index) <= table.entries as u64,
                "an index can leave {table:?}"
            );
            let index = self.value(index);
            let scaled = self
                .builder
                .ins()
                .ishl_imm_u(index, i64::from(table.entry_bytes().ilog2()));
            base = self.builder.ins().iadd(base, scaled);
            kind = Type::int_with_byte_size(table.entry_bytes() as u16)
                .expect("an entry has 1 to 8 bytes");
        }
        (base, (first * 8) as i32, kind)
    }

    fn load(&mut self, place: Place, index: Option<Word>) -> Value {
        let (base, offset, kind) = self.locate(place, index);
        let value = self
            .builder
            .ins()
            .load(kind, MemFlagsData::trusted(), base, offset);
        if kind == I64 {
            value
        } else {
            self.builder.ins().uextend(I64, value)
        }
    }

    fn value(&mut self, word: Word) -> Value {
        if let Some(value) = self.values[word.index()] {
            return value;
        }
        match self.words.expr(word) {
            Expr::Constant(value) => self.builder.ins().iconst(I64, value as i64),
            Expr::Load(place) => self.load(place, None),
            Expr::Fetch(table, index) => self.load(Place::Table(table), Some(index)),
            Expr::Select(condition, a, b) => {
                let (condition, a, b) = (self.value(condition), self.value(a), self.value(b));
                self.builder.ins().select(condition, a, b)
            }
            Expr::Binary(op, a, b) => {
                let (a, b) = (self.value(a), self.value(b));
                let ins = self.builder.ins();
                let comparison = match op {
                    Op::Add => return ins.iadd(a, b),
                    Op::Sub => return ins.isub(a, b),
                    Op::Mul => return ins.imul(a, b),
                    Op::And => return ins.band(a, b),
                    Op::Or => return ins.bor(a, b),
                    Op::Xor => return ins.bxor(a, b),
                    Op::Shl => return ins.ishl(a, b),
                    Op::Shr => return ins.ushr(a, b),
                    Op::Equal => ins.icmp(IntCC::Equal, a, b),
                    Op::Less => ins.icmp(IntCC::UnsignedLessThan, a, b),
                };
                self.builder.ins().uextend(I64, comparison)
            }
        }
    }
}
