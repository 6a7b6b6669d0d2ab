//! A progress line on stderr, drawn only on a terminal and only once work has taken a while.

use std::io::IsTerminal;
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner than this shows nothing, so quick commands do not flicker.
const PATIENCE: Duration = Duration::from_millis(300);

/// One line of progress, which any thread may update. Dropping it clears the line.
pub(crate) struct Progress {
    label: &'static str,
    /// `None` when stderr is no terminal.
    started: Option<Instant>,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    /// A line that starts with `label`, such as "Indexing".
    pub(crate) fn new(label: &'static str) -> Self {
        Self {
            label,
            started: std::io::stderr().is_terminal().then(Instant::now),
            bar: OnceLock::new(),
        }
    }

    /// Shows a bar with `done` of `total` steps.
    pub(crate) fn count(&self, done: usize, total: usize) {
        if let Some(bar) = self.bar("{prefix:.bold} [{bar:30}] {pos}/{len} {wide_msg}") {
            bar.set_length(total as u64);
            bar.set_position(done as u64);
        }
    }

    /// Shows what is going on, for work whose size is unknown.
    pub(crate) fn status(&self, text: impl FnOnce() -> String) {
        if let Some(bar) = self.bar("{prefix:.bold} {elapsed} {wide_msg}") {
            bar.set_message(text());
        }
    }

    fn bar(&self, template: &str) -> Option<&ProgressBar> {
        let elapsed = self.started?.elapsed();
        (elapsed >= PATIENCE).then(|| {
            self.bar.get_or_init(|| {
                let style = ProgressStyle::with_template(template)
                    .expect("the templates above are valid")
                    .progress_chars("=> ");
                ProgressBar::no_length()
                    .with_style(style)
                    .with_prefix(self.label)
                    .with_elapsed(elapsed)
            })
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}
