//! The workbench's server, spoken to over a plain socket. `tests/browser` drives the page.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use crate::sandbox::Sandbox;
use crate::shop::{METHODS, project};

const RUNAWAY: &str = ".decl n(x: number)\nn(0).\nn(x + 1) :- n(x).\n.output n";

struct Server {
    process: Child,
    address: String,
    sandbox: Sandbox,
}

impl Server {
    fn start(flags: &[&str]) -> Self {
        let sandbox = project();
        sandbox.write("secret/Key.java", "class Key { void hunter2() { } }");
        sandbox.write("secret/words.facts", "hunter2\n");
        sandbox.write("secret/words.dl", "hunter2");
        let args = [&["serve", "src", "--port", "0"], flags].concat();
        let mut process = sandbox.command(&args).spawn().unwrap();
        let mut url = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let address = url.trim_start_matches("http://").trim_end_matches("/\n").to_owned();
        assert!(address.starts_with("127.0.0.1:"), "{url}");
        Self { process, address, sandbox }
    }

    fn connect(&self, head: &str, body: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let head = head.replace("HERE", &self.address).replace('\n', "\r\n");
        write!(stream, "{head}\r\n\r\n{body}").unwrap();
        stream
    }

    /// Sends a request, in whose head HERE stands for the server's address.
    fn send(&self, head: &str, body: &str) -> (u16, String) {
        let mut response = String::new();
        self.connect(head, body).read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        assert!(head.contains("Content-Security-Policy: default-src 'self'"));
        (head[9..12].parse().unwrap(), body.to_owned())
    }

    fn post(&self, route: &str, body: &Value) -> (u16, String) {
        let body = body.to_string();
        self.send(&post_head(route, body.len()), &body)
    }

    fn call(&self, route: &str, body: Value) -> Value {
        let (status, text) = self.post(route, &body);
        assert_eq!(status, 200, "{text}");
        serde_json::from_str(&text).unwrap()
    }

    #[track_caller]
    fn assert_alive(&self) {
        assert_eq!(self.call("run", json!({"datalog": METHODS}))["results"]["total"], 5);
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.process.kill();
        let _ = self.process.wait();
    }
}

fn post_head(route: &str, length: usize) -> String {
    format!(
        "POST /api/{route} HTTP/1.1\nHost: HERE\nContent-Type: application/json\nContent-Length: {length}"
    )
}

#[test]
fn every_file_of_the_page_is_served_and_no_other() {
    let server = Server::start(&[]);
    let get = |path: &str| server.send(&format!("GET {path} HTTP/1.1\nHost: HERE"), "");
    assert!(get("/").1.contains("<title>squid-dl"));
    for entry in std::fs::read_dir("src/serve/page").unwrap().flatten() {
        let name = entry.file_name().into_string().unwrap();
        let is_for_the_type_checker = ["types.js", "tsconfig.json"].contains(&name.as_str());
        assert_eq!(get(&format!("/{name}")).0 == 200, !is_for_the_type_checker, "{name}");
    }
    for path in ["/src/Shop.java", "/../secret/Key.java", "/%2e%2e/secret/Key.java"] {
        assert_eq!(get(path).0, 404, "{path}");
    }
}

#[test]
fn a_foreign_host_or_origin_is_refused() {
    let server = Server::start(&[]);
    for (headers, status) in [
        ("\nHost: HERE", 200),
        ("\nHost: localhost:9000", 200),
        ("\nHost: HERE\nOrigin: http://HERE", 200),
        ("", 403),
        ("\nHost: example.test", 403),
        ("\nHost: localhost.example.test:80", 403),
        ("\nHost: HERE\nHost: example.test", 403),
        ("\nHost: HERE\nOrigin: http://example.test", 403),
        ("\nHost: HERE\nOrigin: http://127.0.0.1:1", 403),
        ("\nHost: HERE\nOrigin: null", 403),
    ] {
        assert_eq!(server.send(&format!("GET / HTTP/1.1{headers}"), "").0, status, "{headers}");
    }
    let form = post_head("project", 2).replace("application/json", "text/plain");
    assert_eq!(server.send(&form, "{}").0, 415);
}

#[test]
fn oversized_and_malformed_requests_are_refused() {
    let server = Server::start(&[]);
    assert_eq!(server.post("run", &json!({"datalog": " ".repeat(2 << 20)})).0, 413);
    assert_eq!(server.send(&post_head("run", usize::MAX), "").0, 413);
    assert_eq!(
        server.send(&format!("GET / HTTP/1.1\nHost: HERE\nA: {}", "a".repeat(1 << 16)), "").0,
        413
    );
    assert_eq!(
        server.send("POST /api/run HTTP/1.1\nHost: HERE\nTransfer-Encoding: chunked", "").0,
        411
    );
    assert_eq!(server.send("not http", "").0, 400);
    assert_eq!(server.post("run", &json!({"datalog": 1})).0, 400);
    server.assert_alive();
}

#[test]
fn a_typed_query_touches_no_file() {
    let server = Server::start(&[]);
    for datalog in [
        ".decl w(x: symbol)\n.input w(filename=\"secret/words.facts\")\n.output w",
        ".decl w(x: symbol)\n.input w(\"fact-dir\"=\"secret\")\n.output w",
        ".decl w(x: symbol)\n.input w(IO=stdin)\n.output w",
        ".decl w(x: symbol)\nw(\"a\").\n.output w(filename=\"w.csv\")",
        "#include \"secret/words.dl\"",
        ".include \"secret/words.dl\"",
        ".pragma \"fact-dir\" \"secret\"\n.decl words(x: symbol)\n.input words\n.output words",
    ] {
        let outcome = server.call("run", json!({"datalog": datalog}));
        assert!(outcome["results"].is_null(), "{outcome}");
        assert!(!outcome.to_string().contains("hunter2"), "{outcome}");
    }
    let outcome =
        server.call("run", json!({"datalog": ".decl w(x: symbol)\nw(\"a\").\n.output w"}));
    assert_eq!(outcome["results"]["tables"][0]["rows"], json!([["a"]]));
    assert!(!server.sandbox.path("w.csv").exists());
}

#[test]
fn no_file_outside_the_searched_paths_is_shown() {
    let server = Server::start(&[]);
    let absolute = server.sandbox.path("secret/Key.java");
    for path in ["secret/Key.java", "src/../secret/Key.java", absolute.to_str().unwrap()] {
        let place = json!({"path": path, "kind": "method", "line": 1, "column": 13, "end_line": 1, "end_column": 31});
        let (status, text) = server.post("answer", &json!({"place": place, "wanted": true}));
        assert_eq!((status, text.contains("hunter2")), (400, false), "{text}");

        let answer = json!({"wanted": true, "file": path, "kind": "method", "code": "void hunter2() { }", "context": null, "occurrence": 1});
        let task = json!({"description": "Methods", "source": "// Target\nvoid f() { }", "marks": [], "answers": [answer]});
        let outcome = server.call("synthesize", task).to_string();
        assert!(outcome.contains("no longer"), "{outcome}");
    }

    // A query may define a relation that has the name of the one that holds the paths.
    let forged = format!(
        "{METHODS}.decl has_path(file: Node, path: symbol)\nhas_path(as(f, Node), \"secret/Key.java\") :- f = range(0, 99)."
    );
    assert!(!server.call("run", json!({"datalog": forged})).to_string().contains("Key"));
}

#[cfg(unix)]
#[test]
fn links_lead_nowhere_outside_the_searched_paths() {
    let server = Server::start(&[]);
    for (target, link) in [("secret/Key.java", "src/Key.java"), ("secret", "src/linked")] {
        std::os::unix::fs::symlink(server.sandbox.path(target), server.sandbox.path(link)).unwrap();
    }
    let names = ".type Node <: number\n.decl has_name(node: Node, name: symbol)\n.input has_name\n.output has_name";
    let outcome = server.call("run", json!({"datalog": format!("{names}\n.decl n(name: symbol)\n.output n\nn(x) :- has_name(_, x).")}));
    let outcome = outcome.to_string();
    assert!(outcome.contains("greet") && !outcome.contains("hunter2"), "{outcome}");
}

#[test]
fn a_runaway_query_is_stopped_at_the_time_limit() {
    let server = Server::start(&["--timeout", "1"]);
    let outcome = server.call("run", json!({"datalog": RUNAWAY}));
    assert!(outcome["results"].is_null());
    assert!(outcome["problems"].to_string().contains("`n`"), "{outcome}");
    server.assert_alive();
}

#[test]
fn a_greedy_query_is_stopped_at_the_memory_limit() {
    let server = Server::start(&["--max-memory", "64M"]);
    let doubling = ".decl s(x: symbol)\ns(\"a\").\ns(cat(x, x)) :- s(x).\n.output s";
    let outcome = server.call("run", json!({"datalog": doubling}));
    assert!(outcome["results"].is_null(), "{outcome}");
    server.assert_alive();
}

#[test]
fn hanging_up_cancels_a_query() {
    let server = Server::start(&["--timeout", "600"]);
    let body = json!({"datalog": RUNAWAY}).to_string();
    let mut stream = server.connect(&post_head("run", body.len()), &body);
    stream.shutdown(std::net::Shutdown::Write).unwrap();
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    assert!(response.contains("cancelled"), "{response}");
    server.assert_alive();
}

#[test]
fn edits_to_the_project_are_seen() {
    let server = Server::start(&[]);
    server.assert_alive();
    server.sandbox.write("src/More.java", "class More {\r\n\tvoid é() {\r\n\t\tint a;\r\n\t}\r\n}");
    let results = &server.call("run", json!({"datalog": METHODS}))["results"];
    assert_eq!(results["total"], 6);
    assert_eq!(
        results["matches"][0]["excerpt"],
        json!(["class More {\n\t", "void é() {\n\t\tint a;\n\t}", ""])
    );
}
