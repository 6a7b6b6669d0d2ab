//! Synthesis over any fact directory, from labelled rows.
//!
//! A [`Problem`] is a task with its facts. Solving it gives a [`Solution`], or says why the task
//! is [`Unsolved`].
//!
//! ```
//! use squid_dl_synth::{Options, relational::Problem, task::Task};
//!
//! let directory = tempfile::tempdir()?;
//! std::fs::write(directory.path().join("calls.facts"), "main\tparse\nparse\tlex\nlex\tread\n")?;
//! let text = "facts: .\ntarget: two_steps\npositive: [[main, lex], [parse, read]]\n";
//! let task = Task::parse(text, directory.path().join("task.yaml"))?;
//!
//! let problem = Problem::load(&task).expect("the task is well formed");
//! let solution = problem.solve(&Options::default())?;
//! assert_eq!(solution.best().datalog().matches("calls(").count(), 3, "a declaration and two atoms");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod derive;
mod directory;
mod hints;
mod keys;
mod problem;
mod rows;
mod search;
mod solution;
mod solve;
mod written;

pub use directory::{FactDirectory, SchemaSource, dbscheme_of, empty_inputs};
pub use problem::Problem;
pub use solution::{Found, Solution, Unsolved};
