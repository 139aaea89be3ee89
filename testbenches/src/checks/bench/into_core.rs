//! The ways to name a core in a test.

use crate::{Core, CoreKind, Options};

/// A core, a kind of core at its defaults, or a command line such as `"srank-enc --coding hw"`.
pub trait IntoCore {
    /// # Panics
    /// If there is no such core.
    fn into_core(self) -> Core;
}

impl IntoCore for Core {
    fn into_core(self) -> Core {
        self
    }
}

impl IntoCore for &Core {
    fn into_core(self) -> Core {
        self.clone()
    }
}

impl IntoCore for CoreKind {
    fn into_core(self) -> Core {
        let core = self.configure(&Options::default());
        core.unwrap_or_else(|error| panic!("{self}: {error}"))
    }
}

impl IntoCore for &str {
    fn into_core(self) -> Core {
        self.parse()
            .unwrap_or_else(|error| panic!("{self}: {error}"))
    }
}

impl IntoCore for String {
    fn into_core(self) -> Core {
        self.as_str().into_core()
    }
}

impl IntoCore for &String {
    fn into_core(self) -> Core {
        self.as_str().into_core()
    }
}
