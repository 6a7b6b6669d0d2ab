//! The paper's evaluation (its section 7) over `bench-data/tasks`: `cargo bench --bench paper`.
//!
//! A query is *right* when it finds exactly the marked lines of its example and of the task's
//! second file, which synthesis never sees. Times leave out the extraction of facts.

mod case;
mod variant;

use std::error::Error;
use std::path::Path;
use std::time::Duration;

use squid_dl_synth::Vocabulary;

use case::Case;
use variant::{Outcome, Variant};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// The time that one variant has for one task. The paper allows 30 s, twelve times its mean.
const BUDGET: Duration = Duration::from_secs(1);

fn main() -> Result<()> {
    let vocabulary = Vocabulary::parse(squid_dl_java::VOCABULARY, squid_dl_java::schema())?;
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("bench-data/tasks");
    let cases = Case::read_all(&folder, &vocabulary)?;

    println!(
        "| Variant | Finished | Right | All tied right | Mean time | Explored | Query size \
         | Reduced schema | The paper |"
    );
    println!("{}|", "| --- ".repeat(9));
    let mut wrong = Vec::new();
    for variant in Variant::all() {
        let outcomes = cases.iter().map(|case| variant.run(case, &vocabulary));
        let outcomes: Vec<Option<Outcome>> = outcomes.collect::<Result<_>>()?;
        print_row(&variant, &outcomes.iter().flatten().collect::<Vec<_>>());
        let failed = cases.iter().zip(&outcomes);
        let failed = failed.filter(|(_, outcome)| !outcome.as_ref().is_some_and(|o| o.is_right));
        let numbers: Vec<_> = failed.map(|(case, _)| case.number()).collect();
        if !numbers.is_empty() {
            wrong.push(format!("{}: {}", variant.name, numbers.join(" ")));
        }
    }
    println!("\nTasks that are wrong or unfinished, of {}:", cases.len());
    wrong.iter().for_each(|line| println!("  {line}"));
    Ok(())
}

/// Prints counts and means over the tasks that the variant finished.
fn print_row(variant: &Variant, finished: &[&Outcome]) {
    let count = |holds: fn(&Outcome) -> bool| finished.iter().filter(|o| holds(o)).count();
    let mean = |figure: fn(&Outcome) -> usize| {
        finished.iter().map(|outcome| figure(outcome)).sum::<usize>() as f64 / finished.len() as f64
    };
    let (nodes, edges) = (mean(|o| o.kept_nodes), mean(|o| o.kept_edges));
    let schema = match variant.is_baseline() {
        true => String::new(),
        false => format!("({nodes:.1}, {edges:.1})"),
    };
    println!(
        "| {} | {} | {} | {} | {:.1} ms | {:.0} | ({:.1}, {:.1}, {:.1}) | {schema} | {} |",
        variant.name,
        finished.len(),
        count(|o| o.is_right),
        count(|o| o.are_all_tied_right),
        mean(|o| o.time.as_micros() as usize) / 1000.0,
        mean(|o| o.explored),
        mean(|o| o.size.relations),
        mean(|o| o.size.joins),
        mean(|o| o.size.strings),
        variant.published,
    );
}
