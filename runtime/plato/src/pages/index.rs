//! The index on which an executable with several lessons opens.

use super::{MARGIN, begin, prompt, write};
use crate::key::Key;
use crate::link::Halt;
use crate::screen::Point;
use crate::screen::panel::{COLUMNS, Place};
use crate::session::Session;

/// The lessons are listed in two halves, side by side, on this many lines from this one on.
const LINES_OF_LESSONS: usize = 20;
const FIRST_LINE: usize = 6;
const LESSONS_ON_A_PAGE: usize = 2 * LINES_OF_LESSONS;
const HALF_COLUMNS: [usize; 2] = [2, 33];

/// Shows the index until the student chooses a lesson by its name, its number or a touch.
pub(crate) fn choose_lesson(session: &mut Session, title: &str, lessons: &[&str]) -> Result<usize, Halt> {
    let pages = lessons.len().div_ceil(LESSONS_ON_A_PAGE).max(1);
    let (mut page, mut complaint) = (0, String::new());
    session.enable_touch(true);
    loop {
        begin(session, title);
        list(session, lessons, page);
        write(session.screen(), 27, MARGIN, "Type a lesson's name or number, and press NEXT.");
        write(session.screen(), 30, MARGIN + 2, &std::mem::take(&mut complaint));
        if pages > 1 {
            let advice = format!("Page {} of {pages}. NEXT and BACK turn the pages.", page + 1);
            write(session.screen(), 32, MARGIN, &advice);
        }

        let (text, key) = prompt(session, 29, false, None)?;
        let text = text.trim();
        let chosen = match key {
            Key::Touch(point) => entry_at(point).map(|entry| page * LESSONS_ON_A_PAGE + entry),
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

fn list(session: &mut Session, lessons: &[&str], page: usize) {
    let numbered = (1..).zip(lessons).skip(page * LESSONS_ON_A_PAGE).take(LESSONS_ON_A_PAGE);
    for (entry, (number, name)) in numbered.enumerate() {
        let is_done = session.record().lessons.get(*name).is_some_and(|progress| progress.done);
        let text = format!("{number:4} {name:.20}{}", if is_done { " done" } else { "" });
        write(session.screen(), FIRST_LINE + entry % LINES_OF_LESSONS, HALF_COLUMNS[entry / LINES_OF_LESSONS], &text);
    }
}

/// The entry of a page that a dot is on.
fn entry_at(point: Point) -> Option<usize> {
    let place = Place::of(point);
    let line = (place.line + 1).checked_sub(FIRST_LINE).filter(|&line| line < LINES_OF_LESSONS)?;
    Some(place.column / (COLUMNS / 2) * LINES_OF_LESSONS + line)
}
