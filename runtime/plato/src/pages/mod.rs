//! What the host's own pages are built from: a title, lines of text and a prompt.

pub(crate) mod index;

use std::time::Duration;

use crate::key::Key;
use crate::link::Halt;
use crate::screen::font::ARROWHEAD;
use crate::screen::panel::{COLUMNS, Place};
use crate::screen::{Glyph, Point, Screen};
use crate::session::Session;

/// The column at which the pages' text starts.
pub(crate) const MARGIN: usize = 5;

/// The most characters that can be typed at a prompt.
pub(crate) const FIELD: usize = 56;

/// The lower left dot of a cell, with lines and columns counted from 1 as authors do.
fn cell(line: usize, column: usize) -> Point {
    Place { line: line - 1, column: column - 1 }.corner()
}

/// Writes on one line, as much as fits.
pub(crate) fn write(screen: &mut Screen, line: usize, column: usize, text: &str) {
    for (column, character) in (column..=COLUMNS).zip(text.chars()) {
        screen.character(cell(line, column), Glyph::Standard(character));
    }
}

/// Starts a page with a fresh pen, whatever a lesson left behind.
pub(crate) fn begin(session: &mut Session, title: &str) {
    let screen = session.screen();
    *screen = Screen::default();
    for (column, character) in (MARGIN..=COLUMNS - MARGIN).step_by(2).zip(title.chars()) {
        screen.bold_character(cell(3, column), Glyph::Standard(character));
    }
    screen.line(Point::new(32, 458), Point::new(479, 458));
}

/// Takes typing at an arrow, until a key that is not for editing. Gives the text and that key.
pub(crate) fn prompt(
    session: &mut Session,
    line: usize,
    is_secret: bool,
    patience: Option<Duration>,
) -> Result<(String, Key), Halt> {
    let mut text = String::new();
    loop {
        let shown: String = text.chars().map(|character| if is_secret { '*' } else { character }).collect();
        session.screen().erase_cells(cell(line, MARGIN), (COLUMNS + 1 - MARGIN) as i32, 1);
        write(session.screen(), line, MARGIN, &format!("{ARROWHEAD} {shown}"));
        match session.wait(patience)?.ok_or(Halt::Ended)? {
            Key::Char(character) if text.chars().count() < FIELD => text.push(character),
            Key::Erase => _ = text.pop(),
            Key::Erase1 => text.clear(),
            key @ (Key::Next | Key::Back | Key::Touch(_)) => return Ok((text, key)),
            _ => {}
        }
    }
}
