//! The page's files, embedded in the binary. No request is ever answered from the disk by name.

use super::http::Response;

macro_rules! embed {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("page/", $name)))),*]
    };
}

const FILES: &[(&str, &str)] = embed![
    "index.html",
    "icon.svg",
    "code.css",
    "layout.css",
    "theme.css",
    "api.js",
    "dom.js",
    "editor.js",
    "example-panel.js",
    "graph.js",
    "highlight.js",
    "main.js",
    "matches-panel.js",
    "positions.js",
    "query-panel.js",
    "work.js",
    "workbench.js",
];

pub(super) fn find(path: &str) -> Option<Response> {
    let wanted = match path.strip_prefix('/')? {
        "" => "index.html",
        name => name,
    };
    let (name, text) = FILES.iter().find(|(name, _)| *name == wanted)?;
    let content_type = match name.rsplit('.').next()? {
        "html" => "text/html",
        "svg" => "image/svg+xml",
        "css" => "text/css",
        _ => "text/javascript",
    };
    Some(Response::ok(content_type, *text))
}
