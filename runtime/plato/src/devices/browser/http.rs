//! The little HTTP that a browser needs: the page's three files, and the opening of its WebSocket.

use std::net::IpAddr;
use std::sync::Once;

use tungstenite::handshake::server::{Request, create_response, write_response};
use tungstenite::http::header::{HOST, ORIGIN};

use crate::failure::notice;

const MAX_REQUEST_BYTES: usize = 16 << 10;
const MAX_HEADERS: usize = 100;

/// Lets the page load and contact nothing but this server.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; \
                      base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

/// What is served, and to which pages.
pub(crate) struct Site {
    page: String,
    origins: Vec<String>,
    is_on_loopback: bool,
    first_refusal: Once,
}

#[derive(Debug, PartialEq)]
pub(super) enum Answer {
    /// The request is not yet whole.
    Wait,
    Replied,
    /// A WebSocket's frames follow this many bytes.
    Upgraded(usize),
}

impl Site {
    pub fn new(title: &str, origins: &[String], address: IpAddr) -> Site {
        let title = title.replace('&', "&amp;").replace('<', "&lt;");
        Site {
            page: include_str!("../../../web/page.html").replace("{title}", &title),
            origins: origins.into(),
            is_on_loopback: address.is_loopback(),
            first_refusal: Once::new(),
        }
    }

    pub(super) fn answer(&self, bytes: &[u8], outbox: &mut Vec<u8>) -> Answer {
        let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
        let mut request = httparse::Request::new(&mut headers);
        let length = match request.parse(&bytes[..bytes.len().min(MAX_REQUEST_BYTES)]) {
            Ok(httparse::Status::Complete(length)) => length,
            Ok(httparse::Status::Partial) if bytes.len() < MAX_REQUEST_BYTES => return Answer::Wait,
            Ok(_) | Err(httparse::Error::TooManyHeaders) => {
                return refuse("431 Request Header Fields Too Large", outbox);
            }
            Err(_) => return refuse("400 Bad Request", outbox),
        };
        let (kind, body) = match (request.method, request.path.and_then(|path| path.split('?').next())) {
            (Some("GET"), Some("/socket")) => return self.upgrade(&request, length, outbox),
            (Some("GET" | "HEAD"), Some("/")) => ("html", self.page.as_str()),
            (Some("GET" | "HEAD"), Some("/page.css")) => ("css", include_str!("../../../web/page.css")),
            (Some("GET" | "HEAD"), Some("/page.js")) => ("javascript", include_str!("../../../web/page.js")),
            (Some("GET" | "HEAD"), _) => return refuse("404 Not Found", outbox),
            _ => return refuse("501 Not Implemented", outbox),
        };
        head("200 OK", kind, body, outbox);
        if request.method == Some("GET") {
            outbox.extend(body.bytes());
        }
        Answer::Replied
    }

    fn upgrade(&self, request: &httparse::Request, length: usize, outbox: &mut Vec<u8>) -> Answer {
        let builder = request.headers.iter().fold(Request::builder(), |all, one| all.header(one.name, one.value));
        let Ok(request) = builder.body(()) else { return refuse("400 Bad Request", outbox) };
        let header = |name| request.headers().get(name).map(|value| value.to_str().unwrap_or("").to_ascii_lowercase());
        // Only browsers act for other people's pages, and every browser sends an origin.
        if let Some(origin) = header(ORIGIN).filter(|origin| !self.trusts(origin, &header(HOST).unwrap_or_default())) {
            self.first_refusal.call_once(|| {
                notice(&format!("refused a page at {origin:.200}; if that page is yours, allow it with --origin"));
            });
            return refuse("403 Forbidden", outbox);
        }
        match create_response(&request).and_then(|response| write_response(&mut *outbox, &response)) {
            Ok(()) => Answer::Upgraded(length),
            Err(_) => refuse("400 Bad Request", outbox),
        }
    }

    /// Any site can point a name of its own at 127.0.0.1, so on loopback a page's own host must be a local one.
    fn trusts(&self, origin: &str, host: &str) -> bool {
        let name = host.rsplit_once(':').filter(|(_, port)| !port.ends_with(']')).map_or(host, |(name, _)| name);
        let is_local = name == "localhost" || name.trim_matches(['[', ']']).parse::<IpAddr>().is_ok();
        self.origins.iter().any(|allowed| allowed == origin)
            || origin.strip_prefix("http://") == Some(host) && (is_local || !self.is_on_loopback)
    }
}

fn refuse(status: &str, outbox: &mut Vec<u8>) -> Answer {
    head(status, "plain", status, outbox);
    outbox.extend(status.bytes());
    Answer::Replied
}

fn head(status: &str, kind: &str, body: &str, outbox: &mut Vec<u8>) {
    let head = format!(
        "HTTP/1.1 {status}\r\nContent-Type: text/{kind}; charset=utf-8\r\nContent-Length: {}\r\n\
         Content-Security-Policy: {POLICY}\r\nX-Content-Type-Options: nosniff\r\nCache-Control: no-cache\r\n\
         Connection: close\r\n\r\n",
        body.len()
    );
    outbox.extend(head.bytes());
}

#[cfg(test)]
mod tests {
    use super::*;

    fn site(address: [u8; 4]) -> Site {
        Site::new("<b>&", &["https://school.example".into()], address.into())
    }

    fn reply(request: &str) -> String {
        let mut outbox = Vec::new();
        site([127, 0, 0, 1]).answer(request.as_bytes(), &mut outbox);
        String::from_utf8(outbox).unwrap()
    }

    #[test]
    fn only_our_own_page_and_named_origins_are_trusted() {
        for (origin, host, on_loopback, on_a_network) in [
            ("http://127.0.0.1:8080", "127.0.0.1:8080", true, true),
            ("http://localhost:8080", "localhost:8080", true, true),
            ("http://[::1]", "[::1]", true, true),
            ("https://school.example", "127.0.0.1:8080", true, true),
            ("http://desk.example:8080", "desk.example:8080", false, true),
            ("http://127.0.0.1:9", "127.0.0.1:8080", false, false),
            ("https://school.example.other.example", "127.0.0.1:8080", false, false),
            ("null", "127.0.0.1:8080", false, false),
        ] {
            let trusted = [[127, 0, 0, 1], [0; 4]].map(|address| site(address).trusts(origin, host));
            assert_eq!(trusted, [on_loopback, on_a_network], "{origin}");
        }
    }

    #[test]
    fn each_request_gets_its_status() {
        let endless = format!("GET / HTTP/1.1\r\nCookie: {}", "a".repeat(MAX_REQUEST_BYTES));
        for (request, status) in [
            ("GET /?from=home HTTP/1.1\r\n\r\n", "200"),
            ("GET /../class.db HTTP/1.1\r\n\r\n", "404"),
            ("POST / HTTP/1.1\r\n\r\n", "501"),
            ("GET /socket HTTP/1.1\r\n\r\n", "400"),
            ("\x16\x03\x01", "400"),
            (&endless, "431"),
        ] {
            assert_eq!(&reply(request)[9..12], status, "{request:.40}");
        }
        assert_eq!(reply("GET / HTTP/1.1\r\n"), "");
        assert!(reply("GET / HTTP/1.1\r\n\r\n").contains("<title>&lt;b>&amp;</title>"));
    }

    /// The key and its answer are the example in section 1.3 of RFC 6455.
    #[test]
    fn the_handshake_is_answered() {
        let reply = reply(
            "GET /socket HTTP/1.1\r\nConnection: keep-alive, Upgrade\r\nUpgrade: websocket\r\n\
             Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==\r\n\r\n",
        );
        assert!(reply.starts_with("HTTP/1.1 101") && reply.contains("s3pPLMBiTxaQ9kYGzzhZRbK+xOo="), "{reply}");
    }
}
