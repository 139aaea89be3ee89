//! What the caller has chosen for a check.

use crate::{Core, Options, Vectors};

#[derive(Clone)]
pub(super) struct Settings<'a> {
    pub core: Core,
    pub given: Options,
    pub vectors: Option<&'a Vectors>,
    pub scope: Option<String>,
    pub map: Vec<(String, String)>,
    pub from: Option<String>,
    pub frames: Option<u64>,
    pub patience: Option<u64>,
    pub always_draw: bool,
}

impl<'a> Settings<'a> {
    pub fn new(core: Core, given: &Options, vectors: Option<&'a Vectors>) -> Self {
        Self {
            core,
            given: given.clone(),
            vectors,
            scope: None,
            map: Vec::new(),
            from: None,
            frames: None,
            patience: None,
            always_draw: false,
        }
    }
}
