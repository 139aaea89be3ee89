//! What can be read and assigned at one point of a kernel.

use super::types::Type;

/// A name, or a signal.
#[derive(Clone)]
pub struct Entry {
    /// The expression that reads it.
    pub text: String,
    pub kind: Type,
    /// What stands on the left of an assignment to it.
    pub place: Option<String>,
    /// It depends on no signal.
    pub is_fixed: bool,
    /// For a loop's index, a number that it stays below.
    pub bound: Option<usize>,
    pub is_read: bool,
}

impl Entry {
    pub fn new(text: impl Into<String>, kind: &Type) -> Self {
        Self {
            text: text.into(),
            kind: kind.clone(),
            place: None,
            is_fixed: false,
            bound: None,
            is_read: false,
        }
    }

    pub fn fixed(text: impl Into<String>, kind: &Type) -> Self {
        Self {
            is_fixed: true,
            ..Self::new(text, kind)
        }
    }

    pub fn assignable(text: impl Into<String>, place: impl Into<String>, kind: &Type) -> Self {
        Self {
            place: Some(place.into()),
            ..Self::new(text, kind)
        }
    }
}

#[derive(Clone, Default)]
pub struct Scope {
    pub entries: Vec<Entry>,
    /// So many of the first entries cannot be assigned.
    pub frozen: usize,
}

impl Scope {
    /// The numbers of the entries that are `wanted`, and that no later one hides.
    pub fn find(&self, wanted: impl Fn(&Entry) -> bool) -> Vec<usize> {
        let is_found = |&index: &usize| {
            let (entry, later) = (&self.entries[index], &self.entries[index + 1..]);
            wanted(entry) && later.iter().all(|other| other.text != entry.text)
        };
        (0..self.entries.len()).filter(is_found).collect()
    }

    pub fn assignable(&self, wanted: &dyn Fn(&Type) -> bool) -> Vec<usize> {
        let mut found = self.find(|entry| entry.place.is_some() && entry.kind.holds(wanted));
        found.retain(|&index| index >= self.frozen);
        found
    }

    pub fn read(&mut self, index: usize) -> Entry {
        self.entries[index].is_read = true;
        self.entries[index].clone()
    }
}
