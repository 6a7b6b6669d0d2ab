//! End-to-end tests: each one writes some files, runs the real binary, and reads what it prints.

mod extract;
mod facts;
mod io;
mod manual;
mod run;
mod sandbox;
mod search;
mod serve;
mod shipped;
mod synth;
