//! Keeps other sites away from a server that any page in the user's browser can reach.

use axum::http::{HeaderMap, Method, StatusCode, header};

/// The largest request body. A whole recipe is a few kilobytes.
pub const MAX_BODY_BYTES: usize = 64 << 10;

/// Sent with every answer: the page runs only its own files, and no other site may frame or embed one.
pub const HEADERS: [(&str, &str); 5] = [
    ("content-security-policy", "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"),
    ("cross-origin-resource-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "no-referrer"),
    ("cache-control", "no-store"),
];

/// Any port will do, as a tunnel may change it. A site that points its own name at this machine still sends that name.
fn is_loopback(host: &str) -> bool {
    let (name, port) = host.rsplit_once(':').unwrap_or((host, "80"));
    port.parse::<u16>().is_ok() && (name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost"))
}

/// Refuses a request that did not come from the viewer's own page or from a program on this machine.
pub fn check(method: &Method, headers: &HeaderMap) -> Result<(), (StatusCode, &'static str)> {
    let text = |name| headers.get(name).map(|value| value.to_str().unwrap_or_default());
    let Some(host) = text(header::HOST).filter(|host| is_loopback(host)) else {
        return Err((StatusCode::FORBIDDEN, "the Host header must be 127.0.0.1 or localhost"));
    };
    if text(header::ORIGIN).is_some_and(|origin| origin.strip_prefix("http://") != Some(host)) {
        return Err((StatusCode::FORBIDDEN, "the Origin header must be the viewer's own"));
    }
    // A form on another site cannot send this type, and a script there must first ask for leave, which is never given.
    let json = text(header::CONTENT_TYPE).is_some_and(|kind| kind.starts_with("application/json"));
    if method != Method::GET && method != Method::HEAD && !json {
        return Err((StatusCode::UNSUPPORTED_MEDIA_TYPE, "the Content-Type header must be application/json"));
    }
    Ok(())
}
