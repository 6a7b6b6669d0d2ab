//! `squid-dl serve`: the workbench, one page and the few routes behind it, on loopback.
//!
//! The server keeps no state but the project's index. The page holds the work and sends it whole
//! with each request, and hanging up on a request cancels it.

mod assets;
mod guard;
mod http;
mod protocol;
mod results;
mod workbench;

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;
use std::{io, thread};

use squid_dl_facts::Diagnostic;

use self::http::{Code, Request, Response};
use self::workbench::Workbench;
use crate::error::{Result, Status};
use crate::java_args::JavaArgs;
use crate::task::SynthesisArgs;
use crate::{quantities, terminal};

/// The port that is tried first. Browsers keep work by port, so it should not change between runs.
const USUAL_PORT: u16 = 7411;
const MAX_CONNECTIONS: usize = 64;
/// How often a request under way looks whether its client is still there.
const WATCH_INTERVAL: Duration = Duration::from_millis(20);
/// As much as the main thread has, for which the libraries' nesting limits are set.
const STACK_BYTES: usize = 8 << 20;

/// Open a workbench in the browser, to build a query by marking examples
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  squid-dl serve src/
  squid-dl serve app/ lib/ --port 8080 --classpath build/libs/deps.jar")]
pub(crate) struct Args {
    /// Java files and source trees
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,

    /// The port on 127.0.0.1; 0 picks a free one [default: 7411, or a free one if that is taken]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    /// Stop a query that needs more memory than this
    #[arg(long, value_name = "SIZE", default_value = "2G", value_parser = quantities::bytes)]
    max_memory: usize,

    #[command(flatten)]
    synthesis: SynthesisArgs,

    #[command(flatten)]
    java: JavaArgs,
}

pub(crate) fn run(args: Args) -> Result<Status> {
    let (listener, port) = listen(args.port)?;
    let workbench = Workbench::open(args)?;
    terminal::print(format!("http://127.0.0.1:{port}/\n"))?;
    terminal::tell("The workbench is ready at that address. Ctrl-C stops it.");

    let open = AtomicUsize::new(0);
    thread::scope(|scope| {
        for stream in listener.incoming().flatten() {
            if open.load(Ordering::Relaxed) >= MAX_CONNECTIONS {
                continue;
            }
            open.fetch_add(1, Ordering::Relaxed);
            let (workbench, open) = (&workbench, &open);
            scope.spawn(move || {
                let response = respond(&stream, workbench).unwrap_or_else(|refusal| refusal);
                // A client that has left has no use for the answer.
                let _ = response.send(&stream);
                open.fetch_sub(1, Ordering::Relaxed);
            });
        }
    });
    Ok(Status::Done)
}

fn listen(port: Option<u16>) -> Result<(TcpListener, u16), Diagnostic> {
    let bind = |port: u16| -> io::Result<_> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let port = listener.local_addr()?.port();
        Ok((listener, port))
    };
    let bound = match port {
        Some(port) => bind(port),
        None => bind(USUAL_PORT).or_else(|_| bind(0)),
    };
    bound.map_err(|error| {
        Diagnostic::error(format!("cannot listen on port {}: {error}", port.unwrap_or(USUAL_PORT)))
            .with_help("choose another with --port; 0 picks a free one")
    })
}

fn respond(stream: &TcpStream, workbench: &Workbench) -> Result<Response, Response> {
    let request = Request::read(stream)?;
    guard::check(&request)?;
    match (request.method.as_str(), request.path.strip_prefix("/api/")) {
        ("GET", None) => assets::find(&request.path)
            .ok_or_else(|| Response::text(Code::NotFound, "No such page.")),
        ("POST", Some(route)) => {
            while_connected(stream, |cancel| workbench.handle(route, &request.body, cancel))
        }
        _ => Err(Response::text(Code::MethodNotAllowed, "GET the page, and POST to /api/.")),
    }
}

/// Runs `work` on a thread of its own, and raises its flag if the client hangs up meanwhile.
fn while_connected(
    stream: &TcpStream,
    work: impl FnOnce(Arc<AtomicBool>) -> Result<Response, Response> + Send,
) -> Result<Response, Response> {
    let cancel = Arc::new(AtomicBool::new(false));
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || {
            let _dropped_at_the_end = running;
            work(Arc::clone(&cancel))
        });
        while ended.recv_timeout(WATCH_INTERVAL) == Err(mpsc::RecvTimeoutError::Timeout) {
            if http::has_hung_up(stream) {
                cancel.store(true, Ordering::Relaxed);
                break;
            }
        }
        let outcome = worker.ok().and_then(|worker| worker.join().ok());
        outcome.unwrap_or_else(|| {
            Err(Response::text(
                Code::ServerError,
                "The request failed. The server's terminal says why.",
            ))
        })
    })
}
