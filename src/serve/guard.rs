//! Keeps other web pages out.
//!
//! Listening on loopback is not enough: any page that the user has open can send requests here,
//! and one whose name is made to resolve to 127.0.0.1 could read the answers.

use super::http::{Code, Request, Response};

const LOOPBACK_NAMES: [&str; 3] = ["127.0.0.1", "localhost", "[::1]"];

/// Refuses a request that names a foreign host or comes from a foreign page.
pub(super) fn check(request: &Request) -> Result<(), Response> {
    let refuse = |reason| Err(Response::text(Code::Forbidden, reason));
    let hosts: Vec<&str> = request.header("host").collect();
    let host = match hosts[..] {
        [host] if is_loopback(host) => host,
        _ => return refuse("The workbench answers only to 127.0.0.1 and localhost."),
    };
    let is_ours = |origin: &str| origin.strip_prefix("http://") == Some(host);
    if !request.header("origin").all(is_ours) {
        return refuse("The workbench answers only its own page.");
    }
    // A browser asks leave before it sends JSON to another origin, and leave is never given.
    let is_json = |value: &str| value.split(';').next() == Some("application/json");
    if request.method == "POST" && !request.header("content-type").any(is_json) {
        return Err(Response::text(Code::UnsupportedType, "Send application/json."));
    }
    Ok(())
}

/// Any port will do, so that the workbench can be reached through an SSH tunnel.
fn is_loopback(host: &str) -> bool {
    let name = match host.rsplit_once(':') {
        Some((name, port)) if port.parse::<u16>().is_ok() => name,
        _ => host,
    };
    LOOPBACK_NAMES.iter().any(|known| known.eq_ignore_ascii_case(name))
}
