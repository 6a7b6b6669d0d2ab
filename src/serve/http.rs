//! As much HTTP as the page needs: one request for each connection, bounded in size and time.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const MAX_HEAD_BYTES: usize = 32 << 10;
const MAX_HEADERS: usize = 64;
const MAX_BODY_BYTES: usize = 1 << 20;
/// How long a client may take to send its request, or to accept a part of the response.
const PATIENCE: Duration = Duration::from_secs(10);

/// The page may load and contact nothing but this server, and no other page may embed it.
const SAFETY_HEADERS: &str = "\
Content-Security-Policy: default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'\r\n\
Cross-Origin-Resource-Policy: same-origin\r\n\
X-Content-Type-Options: nosniff\r\n\
Cache-Control: no-store\r\n";

#[derive(Clone, Copy)]
pub(super) enum Code {
    Ok,
    BadRequest,
    Forbidden,
    NotFound,
    MethodNotAllowed,
    LengthRequired,
    TooLarge,
    UnsupportedType,
    ServerError,
}

impl Code {
    fn line(self) -> &'static str {
        match self {
            Self::Ok => "200 OK",
            Self::BadRequest => "400 Bad Request",
            Self::Forbidden => "403 Forbidden",
            Self::NotFound => "404 Not Found",
            Self::MethodNotAllowed => "405 Method Not Allowed",
            Self::LengthRequired => "411 Length Required",
            Self::TooLarge => "413 Content Too Large",
            Self::UnsupportedType => "415 Unsupported Media Type",
            Self::ServerError => "500 Internal Server Error",
        }
    }
}

pub(super) struct Request {
    pub(super) method: String,
    /// Without any query string.
    pub(super) path: String,
    headers: Vec<(String, String)>,
    pub(super) body: Vec<u8>,
}

impl Request {
    /// Reads a request, or gives the response that refuses it.
    pub(super) fn read(stream: &TcpStream) -> Result<Self, Response> {
        let mut input = Input::new(stream, PATIENCE);
        let mut request = loop {
            input.fill()?;
            if let Some(request) = Self::parse_head(&mut input.bytes)? {
                break request;
            }
        };
        let length = request.body_length()?;
        while input.bytes.len() < length {
            input.fill()?;
        }
        input.bytes.truncate(length);
        request.body = input.bytes;
        Ok(request)
    }

    /// Takes the request line and the headers out of `bytes`, once they are all there.
    fn parse_head(bytes: &mut Vec<u8>) -> Result<Option<Self>, Response> {
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut head = httparse::Request::new(&mut headers);
        let length = match head.parse(&bytes[..bytes.len().min(MAX_HEAD_BYTES)]) {
            Ok(httparse::Status::Complete(length)) => length,
            Ok(httparse::Status::Partial) if bytes.len() < MAX_HEAD_BYTES => return Ok(None),
            Ok(_) => return Err(Response::text(Code::TooLarge, "The headers are too long.")),
            Err(error) => return Err(Response::text(Code::BadRequest, error.to_string())),
        };
        let target = head.path.unwrap_or_default();
        let request = Self {
            method: head.method.unwrap_or_default().to_owned(),
            path: target.split('?').next().unwrap_or_default().to_owned(),
            headers: (head.headers.iter())
                .map(|header| {
                    (
                        header.name.to_ascii_lowercase(),
                        String::from_utf8_lossy(header.value).into_owned(),
                    )
                })
                .collect(),
            body: Vec::new(),
        };
        bytes.drain(..length);
        Ok(Some(request))
    }

    fn body_length(&self) -> Result<usize, Response> {
        if self.header("transfer-encoding").next().is_some() {
            return Err(Response::text(Code::LengthRequired, "Send a Content-Length."));
        }
        match self.header("content-length").next().map_or(Ok(0), str::parse) {
            Ok(length) if length <= MAX_BODY_BYTES => Ok(length),
            Ok(_) => Err(Response::text(
                Code::TooLarge,
                format!(
                    "The request is larger than {} MB. Shorten the example or the query.",
                    MAX_BODY_BYTES >> 20
                ),
            )),
            Err(_) => Err(Response::text(Code::BadRequest, "Invalid Content-Length.")),
        }
    }

    /// Every value of the header `name`, given in lower case.
    pub(super) fn header(&self, name: &str) -> impl Iterator<Item = &str> {
        (self.headers.iter())
            .filter_map(move |(key, value)| (key == name).then_some(value.as_str()))
    }
}

/// What a client has sent so far, and until when it may go on.
struct Input<'a> {
    stream: &'a TcpStream,
    deadline: Instant,
    bytes: Vec<u8>,
}

impl<'a> Input<'a> {
    fn new(stream: &'a TcpStream, patience: Duration) -> Self {
        Self { stream, deadline: Instant::now() + patience, bytes: Vec::new() }
    }

    fn fill(&mut self) -> Result<(), Response> {
        let mut chunk = [0; 16 << 10];
        let left = self.deadline.saturating_duration_since(Instant::now());
        // A timeout of zero is refused, which ends the request as it should.
        let read =
            (self.stream.set_read_timeout(Some(left))).and_then(|()| self.stream.read(&mut chunk));
        match read {
            Ok(0) | Err(_) => Err(Response::text(Code::BadRequest, "The request is incomplete.")),
            Ok(length) => {
                self.bytes.extend_from_slice(&chunk[..length]);
                Ok(())
            }
        }
    }
}

pub(super) struct Response {
    code: Code,
    content_type: &'static str,
    body: String,
}

impl Response {
    pub(super) fn ok(content_type: &'static str, body: impl Into<String>) -> Self {
        Self { code: Code::Ok, content_type, body: body.into() }
    }

    pub(super) fn text(code: Code, body: impl Into<String>) -> Self {
        Self { code, content_type: "text/plain", body: body.into() }
    }

    /// Sends the response and ends the connection.
    pub(super) fn send(self, mut stream: &TcpStream) -> io::Result<()> {
        let message = format!(
            "HTTP/1.1 {}\r\nContent-Type: {}; charset=utf-8\r\nContent-Length: {}\r\n\
             Connection: close\r\n{SAFETY_HEADERS}\r\n{}",
            self.code.line(),
            self.content_type,
            self.body.len(),
            self.body
        );
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all(message.as_bytes())?;
        stream.shutdown(Shutdown::Write)?;
        // Closing with a refused body still unread would reset the connection and lose the reason.
        let mut rest = Input::new(stream, Duration::from_secs(1));
        while rest.fill().is_ok() {
            rest.bytes.clear();
        }
        Ok(())
    }
}

/// Whether the client has gone away, which it is given a moment to do.
pub(super) fn has_hung_up(mut stream: &TcpStream) -> bool {
    let moment = Some(Duration::from_millis(1));
    match (stream.set_read_timeout(moment)).and_then(|()| stream.read(&mut [0; 64])) {
        Ok(length) => length == 0,
        Err(error) => !matches!(
            error.kind(),
            io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut | io::ErrorKind::Interrupted
        ),
    }
}
