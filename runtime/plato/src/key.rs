//! The keys of the PLATO keyset, and their names.

use crate::screen::Point;
use crate::screen::panel::SIDE;

macro_rules! keys {
    ($($key:ident $name:literal)*) => {
        /// One input from a student. A name that ends in 1 is the shifted key.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Key {
            /// A character, never a control character.
            Char(char),
            /// A touch or a click, at a dot of the screen.
            Touch(Point),
            $(
                #[doc = concat!("`@", $name, "` in a key script.")]
                $key,
            )*
        }

        /// Every key that is not a character, by its name in key scripts and in the browser's messages.
        pub(crate) const NAMED_KEYS: &[(&str, Key)] = &[$(($name, Key::$key)),*];
    };
}

keys! {
    Next "next"    Next1 "next1"    Back "back"      Back1 "back1"
    Help "help"    Help1 "help1"    Lab "lab"        Lab1 "lab1"
    Data "data"    Data1 "data1"    Stop "stop"      Stop1 "stop1"
    Erase "erase"  Erase1 "erase1"  Edit "edit"      Edit1 "edit1"
    Copy "copy"    Copy1 "copy1"    Ans "ans"        Term "term"
    Micro "micro"  Font "font"      Super "super"    Super1 "super1"
    Sub "sub"      Sub1 "sub1"      Square "square"  Access "access"
    Tab "tab"      Return "return"  Backspace "backspace"
}

impl Key {
    pub(crate) fn named(name: &str) -> Option<Key> {
        NAMED_KEYS.iter().find(|entry| entry.0.eq_ignore_ascii_case(name)).map(|entry| entry.1)
    }

    /// The key that types a character, if it is one that can be typed.
    pub(crate) fn typing(character: char) -> Option<Key> {
        match character {
            '\t' => Some(Key::Tab),
            '\u{a0}' => Some(Key::Char(' ')),
            _ => (!character.is_control()).then_some(Key::Char(character)),
        }
    }

    /// A touch at `X,Y`, if that is a dot of the screen.
    pub(crate) fn touching(position: &str) -> Option<Key> {
        let (x, y) = position.split_once(',')?;
        let coordinate = |text: &str| text.trim().parse().ok().filter(|value| (0..SIDE).contains(value));
        Some(Key::Touch(Point::new(coordinate(x)?, coordinate(y)?)))
    }
}
