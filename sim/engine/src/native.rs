//! Calls into compiled code. This is the only module with `unsafe`.
#![allow(unsafe_code)]

use crate::Error;
use cranelift_jit::JITModule;
use cranelift_module::FuncId;
use libloading::Library;
use memmap2::{Mmap, MmapMut};
use std::ffi::{CStr, c_char, c_void};
use std::path::Path;

/// A function that Cranelift compiled.
pub(crate) struct Code {
    module: Option<JITModule>,
    entry: unsafe extern "C" fn(*mut u64, *mut u64),
    state_words: usize,
    pin_words: usize,
}

impl Code {
    /// `function` must be finalised, and take pointers to the state and to the pins' words. Code
    /// generation checks every access against these lengths.
    pub fn new(module: JITModule, function: FuncId, state_words: usize, pin_words: usize) -> Self {
        let code = module.get_finalized_function(function);
        // SAFETY: the function was declared with this signature and the host's C convention.
        let entry = unsafe {
            std::mem::transmute::<*const u8, unsafe extern "C" fn(*mut u64, *mut u64)>(code)
        };
        Self {
            module: Some(module),
            entry,
            state_words,
            pin_words,
        }
    }

    #[inline]
    pub fn run(&self, state: &mut [u64], pins: &mut [u64]) {
        let (state, pins) = (&mut state[..self.state_words], &mut pins[..self.pin_words]);
        // SAFETY: the code lives as long as its module, and both buffers have the lengths it assumes.
        unsafe { (self.entry)(state.as_mut_ptr(), pins.as_mut_ptr()) }
    }
}

impl Drop for Code {
    fn drop(&mut self) {
        if let Some(module) = self.module.take() {
            // SAFETY: `entry` is the only pointer into the module, and is not used again.
            unsafe { module.free_memory() }
        }
    }
}

/// A cycle of all lanes as machine code, with the memory that it works on.
pub(crate) struct VectorCode {
    code: Mmap,
    rows: MmapMut,
    tables: MmapMut,
}

impl VectorCode {
    /// `code` must be a function for this processor that takes pointers to the rows and the tables, and
    /// stays within them.
    pub fn new(code: &[u8], rows: &[u8], table_bytes: usize) -> std::io::Result<Self> {
        let copy = |bytes: &[u8]| {
            let mut map = MmapMut::map_anon(bytes.len())?;
            map.copy_from_slice(bytes);
            std::io::Result::Ok(map)
        };
        let tables = MmapMut::map_anon(table_bytes)?;
        // Only speed depends on this advice.
        #[cfg(target_os = "linux")]
        let _ = tables.advise(memmap2::Advice::HugePage);
        Ok(Self {
            code: copy(code)?.make_exec()?,
            rows: copy(rows)?,
            tables,
        })
    }

    #[inline(always)]
    pub fn rows(&mut self) -> &mut [u8] {
        &mut self.rows
    }

    pub fn tables(&mut self) -> &mut [u8] {
        &mut self.tables
    }

    #[inline(always)]
    pub fn run(&mut self) {
        type Entry = unsafe extern "C" fn(*mut u8, *mut u8);
        // SAFETY: the code has this signature, and reaches the rows only at offsets that were given out
        // of their image. Compilation checks the largest value of every index into a table.
        unsafe {
            let entry = std::mem::transmute::<*const u8, Entry>(self.code.as_ptr());
            entry(self.rows.as_mut_ptr(), self.tables.as_mut_ptr());
        }
    }
}

/// A Verilated model in a shared library, behind the three functions of `harness.cpp`.
pub(crate) struct VerilatedModel {
    model: *mut c_void,
    open: unsafe extern "C" fn(i32) -> *mut c_void,
    cycle: unsafe extern "C" fn(*mut c_void, *mut u64, bool) -> *const c_char,
    close: unsafe extern "C" fn(*mut c_void),
    pin_words: usize,
    _library: Library,
}

impl VerilatedModel {
    /// `library` must have been built around a harness of `pin_words` words. A seed of 0 starts the
    /// model from zeros.
    pub fn open(library: &Path, pin_words: usize, seed: i32) -> Result<Self, Error> {
        let failure = |error: libloading::Error| Error::Tool {
            program: "verilator",
            message: format!("its model does not load: {error}"),
        };
        // SAFETY: this crate has just built the library, and the signatures are those of `harness.cpp`.
        unsafe {
            let library = Library::new(library).map_err(failure)?;
            let open: unsafe extern "C" fn(i32) -> *mut c_void =
                *library.get(b"gatepress_open").map_err(failure)?;
            Ok(Self {
                cycle: *library.get(b"gatepress_cycle").map_err(failure)?,
                close: *library.get(b"gatepress_close").map_err(failure)?,
                model: open(seed),
                open,
                pin_words,
                _library: library,
            })
        }
    }

    /// Starts the model afresh.
    pub fn reopen(&mut self, seed: i32) {
        // SAFETY: the model is open, and a new one takes its place before anything else can use it.
        unsafe {
            (self.close)(self.model);
            self.model = (self.open)(seed);
        }
    }

    /// The error is the reason that the design gave for stopping.
    pub fn run(&mut self, values: &mut [u64], clock_rises: bool) -> Result<(), String> {
        let values = &mut values[..self.pin_words];
        // SAFETY: the model is open, the buffer has the harness's length, and a reason is a C string
        // that lives as long as the model.
        unsafe {
            let reason = (self.cycle)(self.model, values.as_mut_ptr(), clock_rises);
            match reason.is_null() {
                true => Ok(()),
                false => Err(CStr::from_ptr(reason).to_string_lossy().into_owned()),
            }
        }
    }
}

impl Drop for VerilatedModel {
    fn drop(&mut self) {
        // SAFETY: the model is open, and its library is unloaded only after this.
        unsafe { (self.close)(self.model) }
    }
}
