//! What `PARAM` and the compiler's flags set.

/// The language of messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    English,
    Danish,
}

impl Language {
    pub fn pick<T>(self, english: T, danish: T) -> T {
        match self {
            Language::English => english,
            Language::Danish => danish,
        }
    }

    fn tag(self) -> &'static str {
        self.pick("en", "da")
    }

    fn from_tag(tag: &str) -> Option<Language> {
        [Language::English, Language::Danish].into_iter().find(|language| tag.eq_ignore_ascii_case(language.tag()))
    }
}

/// Formats the one of two texts, English then Danish, that is in `language`. Arguments are named inside the texts.
#[macro_export]
macro_rules! alice_message {
    ($language:expr, $english:literal, $danish:literal $(,)?) => {
        match $language {
            $crate::alice::settings::Language::English => format!($english),
            $crate::alice::settings::Language::Danish => format!($danish),
        }
    };
}

pub const MAX_WORD_LENGTH: u32 = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settings {
    /// From 1 to [`MAX_WORD_LENGTH`].
    pub word_length: u32,
    pub bit_true: char,
    pub bit_false: char,
    /// Whether `PRINT=text=` prints its blanks.
    pub keep_blanks: bool,
    pub language: Language,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings { word_length: 6, bit_true: '1', bit_false: '0', keep_blanks: false, language: Language::English }
    }
}

impl Settings {
    /// The word with every bit set.
    pub fn mask(&self) -> u64 {
        u64::MAX >> (64 - self.word_length)
    }

    /// Each setting's name and value, as [`Settings::set`] takes them.
    pub fn values(&self) -> [(&'static str, String); 5] {
        [
            ("wordlength", self.word_length.to_string()),
            ("bittrue", self.bit_true.into()),
            ("bitfalse", self.bit_false.into()),
            ("keepblanks", u8::from(self.keep_blanks).to_string()),
            ("messages", self.language.tag().into()),
        ]
    }

    /// The error says what the setting takes.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), String> {
        let language = self.language;
        let bit = || {
            value.parse().ok().filter(|&bit: &char| bit != '/' && !bit.is_control()).ok_or_else(|| {
                alice_message!(
                    language,
                    "a bit is shown as one character other than `/`",
                    "EN BIT VISES SOM ET TEGN, IKKE /"
                )
            })
        };
        match (name, value) {
            ("wordlength", _) => {
                let length = value.parse().ok().filter(|length| (1..=MAX_WORD_LENGTH).contains(length));
                self.word_length = length.ok_or_else(|| {
                    alice_message!(
                        language,
                        "`wordlength` is 1 to {MAX_WORD_LENGTH}",
                        "wordlength ER 1 TIL {MAX_WORD_LENGTH}"
                    )
                })?;
            }
            ("bittrue", _) => self.bit_true = bit()?,
            ("bitfalse", _) => self.bit_false = bit()?,
            ("keepblanks", "0" | "1") => self.keep_blanks = value == "1",
            ("keepblanks", _) => {
                return Err(alice_message!(language, "`keepblanks` is 0 or 1", "keepblanks ER 0 ELLER 1"));
            }
            ("messages", _) => {
                self.language = Language::from_tag(value)
                    .ok_or_else(|| alice_message!(language, "`messages` is en or da", "messages ER en ELLER da"))?;
            }
            _ => {
                return Err(alice_message!(
                    language,
                    "there is no parameter `{name}`",
                    "PARAMETEREN {name} FINDES IKKE"
                ));
            }
        }
        Ok(())
    }

    /// Refuses settings that do not go together.
    pub fn check(&self) -> Result<(), String> {
        let bit = self.bit_true;
        if bit == self.bit_false {
            return Err(alice_message!(
                self.language,
                "both bits would be shown as `{bit}`",
                "BEGGE BIT VISES SOM {bit}"
            ));
        }
        Ok(())
    }
}
