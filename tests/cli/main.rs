//! End-to-end tests: each one writes some files, runs the real binary, and reads what it prints.

mod answers;
#[cfg(unix)]
mod docs;
mod extract;
mod facts;
mod formats;
#[cfg(unix)]
mod interruptions;
mod io;
mod manual;
mod odd_files;
mod round_trips;
mod run;
mod sandbox;
mod search;
mod serve;
mod shipped;
mod shop;
mod synth;
