//! The WebSocket, frame by frame. The frames and the closing codes are those of RFC 6455, sections 5 and 7.4.

use super::*;

const TEXT: u8 = 0x81;
const CLOSE: u8 = 0x88;

/// A client's frame, under a mask of zeroes.
fn frame(first: u8, payload: &[u8]) -> Vec<u8> {
    let length = match u8::try_from(payload.len()) {
        Ok(short @ ..126) => vec![0x80 | short],
        _ => [&[0x80 | 126][..], &(payload.len() as u16).to_be_bytes()].concat(),
    };
    [&[first][..], &length, &[0; 4], payload].concat()
}

/// What a browser that has said hello asks for and is sent, which must be the same however the input is cut.
fn exchange(input: &[u8]) -> (Vec<Request>, Vec<u8>) {
    let in_pieces = |size| {
        let mut browser = Browser::new(Rc::new(Site::new("test", &[], [127, 0, 0, 1].into())));
        let handshake = b"GET /socket HTTP/1.1\r\nConnection: Upgrade\r\nUpgrade: websocket\r\n\
            Sec-WebSocket-Version: 13\r\nSec-WebSocket-Key: AAAAAAAAAAAAAAAAAAAAAA==\r\n\r\n";
        let opening = [&handshake[..], &frame(TEXT, b"hello 1 ")].concat();
        assert_eq!(browser.receive(&opening, &mut Vec::new()), [Request::Session(None)]);
        let (mut requests, mut outbox) = (Vec::new(), Vec::new());
        for piece in input.chunks(size) {
            if requests.last() != Some(&Request::Close) {
                requests.extend(browser.receive(piece, &mut outbox));
            }
        }
        (requests, outbox)
    };
    assert_eq!(in_pieces(1), in_pieces(input.len()));
    in_pieces(3)
}

#[test]
fn a_ping_is_answered_at_once_even_inside_a_message() {
    let ping = frame(0x89, b"hi");
    assert_eq!(exchange(&ping), (vec![], b"\x8a\x02hi".into()));
    let input = [frame(0x01, b"type \xc3"), ping, frame(0x80, b"\xa9")].concat();
    assert_eq!(exchange(&input), (vec![Request::Press(Key::Char('é'))], b"\x8a\x02hi".into()));
}

#[test]
fn a_browser_that_goes_away_gets_its_own_code_back_and_no_farewell() {
    let input = [frame(TEXT, b"key next"), frame(CLOSE, &1001u16.to_be_bytes())].concat();
    assert_eq!(exchange(&input), (vec![Request::Press(Key::Next), Request::Close], b"\x88\x02\x03\xe9".into()));
}

#[test]
fn each_fault_closes_with_its_code() {
    let longest = format!("touch 1,{:>1$}", 2, MAX_MESSAGE_BYTES - "touch 1,".len());
    assert_eq!(exchange(&frame(TEXT, longest.as_bytes())).0, [Request::Press(Key::touching("1,2").unwrap())]);
    for (input, code) in [
        (frame(TEXT, format!("{longest} ").as_bytes()), 1009u16),
        ([frame(0x01, longest.as_bytes()), frame(0x80, b" ")].concat(), 1009),
        (b"\x81\xff\x7f\xff\xff\xff\xff\xff\xff\xff\0\0\0\0".into(), 1009),
        (frame(TEXT, b"jump"), 1008),
        (frame(TEXT, b"type \xff"), 1007),
        (frame(0x82, b"type a"), 1003),
        (b"\x81\x06type a".into(), 1002),
    ] {
        let (requests, sent) = exchange(&input);
        assert_eq!(requests, [Request::Close]);
        assert_eq!(sent[sent.len() - 4..], [&[CLOSE, 2][..], &code.to_be_bytes()].concat(), "{}", input.escape_ascii());
    }
}
