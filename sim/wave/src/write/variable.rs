//! What a dump is to hold.

/// A signal to write.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variable {
    pub(super) scope: Vec<String>,
    pub(super) name: String,
    pub(super) width: usize,
    pub(super) states: Vec<String>,
    pub(super) word: Option<usize>,
}

impl Variable {
    /// `scope` lists the modules around it, the outermost first.
    pub fn new(scope: &[impl AsRef<str>], name: &str, width: usize) -> Self {
        Self {
            scope: scope.iter().map(|name| one_word(name.as_ref())).collect(),
            name: one_word(name),
            width,
            states: Vec::new(),
            word: None,
        }
    }

    /// Names its values from 0 up. FST has a table for that; VCD gets a string `NAME$state` beside it.
    pub fn with_states(mut self, states: &[impl AsRef<str>]) -> Self {
        self.states = states.iter().map(|name| one_word(name.as_ref())).collect();
        self
    }

    /// Says at which word [`Writer::sample`](crate::Writer::sample) finds it. Variables of one width
    /// at one word are aliases: the file holds their changes once.
    pub fn at_word(mut self, word: usize) -> Self {
        self.word = Some(word);
        self
    }
}

fn one_word(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || c.is_control(), "_")
}
