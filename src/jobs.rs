//! The `-j` flag, which sizes the thread pool that every library shares.

use std::str::FromStr;

use crate::error::{Error, Result};

/// More threads than this only exhaust the process.
const MAX_THREADS: usize = 1024;

/// A number of threads. As in Soufflé, `auto` and 0 mean one for each core.
#[derive(Clone, Copy)]
pub(crate) struct Jobs(usize);

impl FromStr for Jobs {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(threads) if threads <= MAX_THREADS => Ok(Self(threads)),
            _ if text == "auto" => Ok(Self(0)),
            _ => Err(format!("expected a number up to {MAX_THREADS}, or `auto`")),
        }
    }
}

impl Jobs {
    /// Starts the pool. Without the flag it starts on first use, so small runs never pay for it.
    pub(crate) fn apply(self) -> Result<()> {
        rayon::ThreadPoolBuilder::new()
            .num_threads(self.0)
            .build_global()
            .map_err(|error| Error::message(format!("cannot start {} threads: {error}", self.0)))
    }
}
