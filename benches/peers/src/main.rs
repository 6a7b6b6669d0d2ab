//! `squid-dl-peers PEER WORKLOAD FACTS` prints the sizes of the results, as `.printsize` does.

use std::path::Path;
use std::process::ExitCode;

use squid_dl_peers::{Job, solver};

// The engine's allocator, so that the comparison is of the engines.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The status by which the benchmark knows that a peer has no such workload.
const NOT_WRITTEN: u8 = 3;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [peer, workload, facts] = &arguments[..] else {
        eprintln!("usage: squid-dl-peers PEER WORKLOAD FACTS");
        return ExitCode::FAILURE;
    };
    let Some(solve) = solver(peer, workload) else {
        return ExitCode::from(NOT_WRITTEN);
    };
    let mut job = Job::counting(Path::new(facts));
    solve(&mut job);
    for outcome in job.outcomes() {
        println!("{}\t{}", outcome.relation, outcome.size);
    }
    ExitCode::SUCCESS
}
