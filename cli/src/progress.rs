//! A progress bar that shows only on a terminal, and only once a run has proved long.

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use std::io::{self, IsTerminal};
use std::ops::Deref;
use std::thread;
use std::time::Duration;

const DELAY: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

/// Clears itself when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    /// Counts bytes, towards `total` if that is known.
    pub fn bytes(label: impl Into<String>, total: Option<u64>) -> Self {
        let template = match total {
            Some(_) => "{msg} {wide_bar} {bytes}/{total_bytes}, {elapsed}",
            None => "{msg} {spinner} {bytes}, {elapsed}",
        };
        Self::new(label, total, template)
    }

    /// For work whose length is not known.
    pub fn spinner(label: impl Into<String>) -> Self {
        Self::new(label, None, "{msg} {spinner} {elapsed}")
    }

    pub fn new(label: impl Into<String>, total: Option<u64>, template: &str) -> Self {
        let style =
            ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden())
            .with_style(style)
            .with_message(label.into());
        if io::stderr().is_terminal() {
            let bar = bar.downgrade();
            thread::spawn(move || {
                thread::sleep(DELAY);
                if let Some(bar) = bar.upgrade().filter(|bar| !bar.is_finished()) {
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                    bar.enable_steady_tick(TICK);
                }
            });
        }
        Self(bar)
    }
}

impl Deref for Progress {
    type Target = ProgressBar;

    fn deref(&self) -> &ProgressBar {
        &self.0
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.finish_and_clear();
    }
}
