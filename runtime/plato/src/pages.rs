//! The pages that the host itself shows on the screen: the index of lessons, and what signing on is built from.

use std::time::Duration;

use crate::key::Key;
use crate::link::Halt;
use crate::screen::font::ARROWHEAD;
use crate::screen::{Glyph, Point, Screen};
use crate::session::Session;

const LINES_OF_LESSONS: usize = 20;
const LESSONS_ON_A_PAGE: usize = 2 * LINES_OF_LESSONS;

/// The most characters that can be typed at a prompt.
pub(crate) const FIELD: usize = 56;

/// The lower left dot of a cell, with lines and columns counted from 1 as authors do.
fn cell(line: usize, column: usize) -> Point {
    Point::new(8 * (column as i32 - 1), 512 - 16 * line as i32)
}

/// Writes on one line, as much as fits.
pub(crate) fn write(screen: &mut Screen, line: usize, column: usize, text: &str) {
    for (column, character) in (column..=64).zip(text.chars()) {
        screen.character(cell(line, column), Glyph::Standard(character));
    }
}

/// Starts a page with a fresh pen, whatever a lesson left behind.
pub(crate) fn begin(session: &mut Session, title: &str) {
    let screen = session.screen();
    *screen = Screen::default();
    for (index, character) in title.chars().take(28).enumerate() {
        screen.bold_character(cell(3, 5 + 2 * index), Glyph::Standard(character));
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
        session.screen().erase_cells(cell(line, 5), 60, 1);
        write(session.screen(), line, 5, &format!("{ARROWHEAD} {shown}"));
        match session.wait(patience)?.ok_or(Halt::Ended)? {
            Key::Char(character) if text.chars().count() < FIELD => text.push(character),
            Key::Erase => _ = text.pop(),
            Key::Erase1 => text.clear(),
            key @ (Key::Next | Key::Back | Key::Touch(_)) => return Ok((text, key)),
            _ => {}
        }
    }
}

/// Shows the index until the student chooses a lesson by its name, its number or a touch.
pub(crate) fn choose_lesson(session: &mut Session, title: &str, lessons: &[&str]) -> Result<usize, Halt> {
    let pages = lessons.len().div_ceil(LESSONS_ON_A_PAGE).max(1);
    let (mut page, mut complaint) = (0, String::new());
    session.enable_touch(true);
    loop {
        begin(session, title);
        for (index, name) in lessons.iter().enumerate().skip(page * LESSONS_ON_A_PAGE).take(LESSONS_ON_A_PAGE) {
            let is_done = session.record().lessons.get(*name).is_some_and(|progress| progress.done);
            let entry = format!("{:4} {name:.20}{}", index + 1, if is_done { " done" } else { "" });
            let (line, half) = (index % LINES_OF_LESSONS, index % LESSONS_ON_A_PAGE / LINES_OF_LESSONS);
            write(session.screen(), 6 + line, 2 + 31 * half, &entry);
        }
        write(session.screen(), 27, 5, "Type a lesson's name or number, and press NEXT.");
        write(session.screen(), 30, 7, &std::mem::take(&mut complaint));
        if pages > 1 {
            write(session.screen(), 32, 5, &format!("Page {} of {pages}. NEXT and BACK turn the pages.", page + 1));
        }

        let (text, key) = prompt(session, 29, false, None)?;
        let text = text.trim();
        let chosen = match key {
            Key::Touch(Point { x, y }) => {
                let line = (26 - y / 16).try_into().ok().filter(|&line: &usize| line < LINES_OF_LESSONS);
                line.map(|line| page * LESSONS_ON_A_PAGE + usize::from(x >= 256) * LINES_OF_LESSONS + line)
            }
            Key::Next if !text.is_empty() => {
                complaint = format!("There is no lesson \"{text}\".");
                find_lesson(lessons, text).or_else(|| text.parse::<usize>().ok()?.checked_sub(1))
            }
            _ => {
                page = (page + if key == Key::Next { 1 } else { pages - 1 }) % pages;
                None
            }
        };
        if let Some(lesson) = chosen.filter(|&lesson| lesson < lessons.len()) {
            session.enable_touch(false);
            return Ok(lesson);
        }
    }
}

/// The lesson of exactly that name, or else of that name in other capitals.
pub(crate) fn find_lesson(lessons: &[&str], name: &str) -> Option<usize> {
    let exact = lessons.iter().position(|lesson| *lesson == name);
    exact.or_else(|| lessons.iter().position(|lesson| lesson.to_lowercase() == name.to_lowercase()))
}
