//! The writing position, and how text moves it.

use tercet_abi::tutor::characters::{
    self, BACKSPACE, FONT, LOCKING_SUBSCRIPT, LOCKING_SUPERSCRIPT, SUBSCRIPT, SUPERSCRIPT,
};
use tercet_abi::tutor::screen;
use tercet_abi::tutor::word::Words;
use tercet_plato::{Glyph, Mode, Point, Screen, Transform};

pub const SIDE: f64 = screen::SIDE as f64;
pub const CELL_WIDTH: f64 = screen::CELL_WIDTH as f64;
pub const CELL_HEIGHT: f64 = screen::CELL_HEIGHT as f64;
/// How far a superscript is raised.
const LIFT: f64 = 5.0;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Size {
    #[default]
    Normal,
    Bold,
    /// Drawn with lines at this scale.
    Lines(f64, f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Pen {
    pub x: f64,
    pub y: f64,
    /// Where the present line began.
    margin: (f64, f64),
    pub size: Size,
    pub degrees: f64,
    /// Set by `altfont`.
    pub alternate: bool,
    /// The font code toggles this until the end of the line.
    toggled: bool,
    /// How far the next character alone is raised.
    lift: f64,
    /// How many cells of this line lie ahead that were written already.
    backed_over: u32,
    /// The slots of the loadable font that have a shape.
    pub loaded: u128,
}

/// A character as it was drawn, so that it can be erased.
#[derive(Clone, Copy, Debug)]
pub struct Stroke {
    x: f64,
    y: f64,
    glyph: Glyph,
    size: Size,
    transform: Transform,
}

impl Default for Pen {
    fn default() -> Pen {
        let top = SIDE - CELL_HEIGHT;
        Pen {
            x: 0.0,
            y: top,
            margin: (0.0, top),
            size: Size::Normal,
            degrees: 0.0,
            alternate: false,
            toggled: false,
            lift: 0.0,
            backed_over: 0,
            loaded: 0,
        }
    }
}

impl Pen {
    pub fn position(&self) -> Point {
        dot(self.x, self.y)
    }

    pub fn move_to(&mut self, point: Point) {
        (self.x, self.y, self.backed_over) = (point.x.into(), point.y.into(), 0);
    }

    pub fn start_at(&mut self, point: Point) {
        self.move_to(point);
        self.margin = (self.x, self.y);
    }

    /// A pen for ordinary text at `point`.
    pub fn plain_at(point: Point) -> Pen {
        let mut pen = Pen::default();
        pen.start_at(point);
        pen
    }

    /// The scale and turn of relative figures.
    pub fn transform(&self) -> Transform {
        let (scale_x, scale_y) = match self.size {
            Size::Normal => (1.0, 1.0),
            Size::Bold => (2.0, 2.0),
            Size::Lines(x, y) => (x, y),
        };
        Transform { scale_x, scale_y, degrees: self.degrees }
    }

    /// The offset that spans so many dots of unscaled text.
    pub fn offset(&self, dx: f64, dy: f64) -> (f64, f64) {
        match self.size {
            Size::Normal => (dx, dy),
            Size::Bold => (2.0 * dx, 2.0 * dy),
            Size::Lines(..) => self.transform().apply(dx, dy),
        }
    }

    pub fn advance(&mut self, dx: f64, dy: f64) {
        let (dx, dy) = self.offset(dx, dy);
        (self.x, self.y) = (self.x + dx, self.y + dy);
    }

    pub fn end_statement(&mut self) {
        self.toggled = false;
    }

    /// Obeys a control character, or moves past any other and tells how to draw it.
    pub fn put(&mut self, words: Words, character: char) -> Option<Stroke> {
        match character {
            '\n' => {
                self.new_line();
                self.toggled = false;
            }
            BACKSPACE => {
                self.advance(-CELL_WIDTH, 0.0);
                self.backed_over += 1;
            }
            SUPERSCRIPT => self.lift += LIFT,
            SUBSCRIPT => self.lift -= LIFT,
            LOCKING_SUPERSCRIPT => self.advance(0.0, LIFT),
            LOCKING_SUBSCRIPT => self.advance(0.0, -LIFT),
            FONT => self.toggled ^= true,
            '\u{300}'..='\u{36f}' => {
                self.advance(-CELL_WIDTH, 0.0);
                return Some(self.place(Glyph::Standard(character)));
            }
            _ => {
                let text = if character.is_control() || characters::is_nameless(character) { ' ' } else { character };
                if self.alternate == self.toggled {
                    return Some(self.place(Glyph::Standard(text)));
                }
                // A stand-in from the built-in font would spoil the text that the missing shape was to decorate.
                let slot = characters::key_code(words, character) & 127;
                let spoils = self.backed_over > 0 && self.loaded >> slot & 1 == 0;
                return Some(self.place(Glyph::Loaded { slot, text })).filter(|_| !spoils);
            }
        }
        None
    }

    /// As [`Pen::put`], for typing that may run leftward. That goes on in a new line at the left edge.
    pub fn echo(&mut self, words: Words, character: char, is_leftward: bool) -> Option<Stroke> {
        if !is_leftward {
            return self.put(words, character);
        }
        if self.x < 0.0 && !self.is_turned() {
            self.new_line();
        }
        let x = self.x;
        let stroke = self.put(words, character);
        if character != '\n' && !self.is_turned() {
            self.x = x - (self.x - x);
        }
        stroke
    }

    pub fn place(&mut self, glyph: Glyph) -> Stroke {
        // Only the built-in characters have a form that is drawn with lines.
        if let (Glyph::Loaded { .. }, size @ Size::Lines(..)) = (glyph, self.size) {
            self.size = Size::Normal;
            let stroke = self.place(glyph);
            self.size = size;
            return stroke;
        }
        let width = self.offset(CELL_WIDTH, 0.0).0;
        if !self.is_turned() && self.x + width > SIDE && self.x > self.margin.0 {
            self.new_line();
        }
        let lift = std::mem::take(&mut self.lift);
        let (dx, dy) = self.offset(0.0, lift);
        let stroke = Stroke { x: self.x + dx, y: self.y + dy, glyph, size: self.size, transform: self.transform() };
        self.advance(CELL_WIDTH, 0.0);
        self.backed_over = self.backed_over.saturating_sub(1);
        stroke
    }

    fn is_turned(&self) -> bool {
        matches!(self.size, Size::Lines(..)) && self.degrees != 0.0
    }

    fn new_line(&mut self) {
        (self.x, self.y) = if self.is_turned() { self.margin } else { (self.margin.0, self.y) };
        self.advance(0.0, -CELL_HEIGHT);
        if !self.is_turned() && self.y < 0.0 {
            self.y = self.y.rem_euclid(SIDE);
        }
        (self.margin, self.backed_over) = ((self.x, self.y), 0);
    }
}

impl Stroke {
    pub fn position(&self) -> Point {
        dot(self.x, self.y)
    }

    pub fn draw(&self, screen: &mut Screen) {
        match self.size {
            Size::Normal => screen.character(self.position(), self.glyph),
            Size::Bold => screen.bold_character(self.position(), self.glyph),
            Size::Lines(..) => screen.sized_character(self.x, self.y, self.glyph, self.transform),
        }
    }
}

/// Draws `text`, and adds what was drawn to `strokes`.
pub fn write(screen: &mut Screen, pen: &mut Pen, words: Words, text: &str, strokes: &mut Vec<Stroke>) {
    for stroke in text.chars().filter_map(|character| pen.put(words, character)) {
        stroke.draw(screen);
        strokes.push(stroke);
    }
}

/// Runs `draw` in `mode`, whatever the lesson's own is.
pub fn in_mode(screen: &mut Screen, mode: Mode, draw: impl FnOnce(&mut Screen)) {
    let former = screen.mode();
    screen.set_mode(mode);
    draw(screen);
    screen.set_mode(former);
}

/// Draws the strokes again in erase mode, and forgets them.
pub fn erase(screen: &mut Screen, strokes: &mut Vec<Stroke>) {
    in_mode(screen, Mode::Erase, |screen| strokes.drain(..).rev().for_each(|stroke| stroke.draw(screen)));
}

/// The nearest dot. Points far off the screen are drawn in, so that no sum of two overflows.
pub fn dot(x: f64, y: f64) -> Point {
    let near = |value: f64| (value + 0.5f64.copysign(value)).clamp(-1e6, 1e6) as i32;
    Point::new(near(x), near(y))
}
