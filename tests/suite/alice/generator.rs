//! Seeded random programs that always end.
//!
//! A loop counts down in a word of row Æ. Each jump back and each call that may recurse uses up a bit of Ø. Nothing else
//! touches those rows, and a jump leads only to the start of such a group of lines.

use fastrand::Rng;

const DYADIC: [&str; 11] = ["AND", "OR", "NOR", "NAND", "EQUI", "NONEQUI", "EXCL", "INCL", "ADD", "SUB", "MULT"];
/// With no blanks, these letters run into keywords.
const LETTERS: [&str; 10] = ["A", "N", "R", "E", "S", "T", "L", "O", "REG", "Å"];
const FORMS: [&str; 4] = ["BIT", "TEXT", "INTEGER", "TAL"];
const CALLEES: usize = 3;
/// The main program begins with at least this many orders that neither jump nor call.
const STRAIGHT_ORDERS: u64 = 24;

pub struct Sample {
    /// Each file's name and text. The main program is `p0.alice`.
    pub files: Vec<(String, String)>,
    pub input: String,
}

pub fn sample(seed: u64, word_length: u32) -> Sample {
    let mut rng = Rng::with_seed(seed);
    let (finds_orders, recurses) = (word_length >= 40 && rng.u8(..3) == 0, rng.u8(..3) == 0);
    let long = seed % 16 == 15;
    let mut generator = Generator { rng, word_length, finds_orders, recurses, program: 0, lines: Vec::new() };
    let files = (0..=CALLEES).map(|program| (format!("p{program}.alice"), generator.program(program, long))).collect();
    let word =
        |_| (0..word_length).map(|_| if generator.rng.bool() { '1' } else { '0' }).chain(['\n']).collect::<String>();
    Sample { files, input: (0..600).map(word).collect() }
}

struct Generator {
    rng: Rng,
    word_length: u32,
    finds_orders: bool,
    recurses: bool,
    program: usize,
    lines: Vec<Line>,
}

struct Line {
    text: String,
    may_be_target: bool,
    jump: Option<Jump>,
}

#[derive(Clone, Copy)]
enum Jump {
    Over(usize),
    Forward,
    Back,
}

impl Generator {
    fn program(&mut self, program: usize, long: bool) -> String {
        self.program = program;
        if program == 0 {
            self.push("Ø = 255".into(), false, None);
            for letter in LETTERS.iter().chain(&["A(1)", "N(2)", "REG(3)"]) {
                self.push(format!("INPUTBIT {letter}"), false, None);
            }
            for callee in 1..=CALLEES {
                self.push(format!("EXEQ P{callee}"), false, None);
            }
        }
        self.block(
            if program > 0 {
                6
            } else if long {
                400
            } else {
                20
            },
            0,
        );
        if program == 0 {
            for letter in LETTERS {
                self.push(format!("PRINTTAL {letter} , {letter}(1) , {letter}(2) , {letter}(3)"), true, None);
            }
        }
        self.push("END".into(), true, None);
        let lines = std::mem::take(&mut self.lines);
        let mut text = String::new();
        for (place, line) in lines.iter().enumerate() {
            let usable = |&other: &usize| lines[other].may_be_target;
            let target = line.jump.and_then(|jump| match jump {
                Jump::Over(count) => Some(place + 1 + count),
                Jump::Forward if long && self.rng.u8(..50) == 0 => {
                    (self.rng.usize(place + 1..lines.len())..).find(usable)
                }
                Jump::Forward => self.rng.choice((place + 1..lines.len()).filter(usable).take(4).collect::<Vec<_>>()),
                Jump::Back => (self.rng.usize(..place)..).find(usable),
            });
            let target = target.map_or(String::new(), |target| format!(" {}", 10 * target));
            text += &format!("{} {}{target}\n", 10 * place, line.text);
        }
        text
    }

    fn block(&mut self, length: usize, depth: usize) {
        for _ in 0..length {
            match self.rng.u8(..28) {
                24 => self.test_bits(),
                25 => {
                    let (letter, number) = (self.pick(&LETTERS[..2]), self.rng.u8(..4));
                    self.push(format!("{letter} = {number}"), true, None);
                }
                26 => {
                    let (letter, table) = (self.pick(&LETTERS[..4]), self.pick(&LETTERS));
                    let (value, limit) =
                        (self.expression(1), self.pick(&["AND 15 ADD 10", "AND 255 DIV 11", "AND 5 MULT 5"]));
                    self.push(format!("{letter} = {value} {limit}"), true, None);
                    self.push(format!("{table}({letter}) = {table}({letter}) ADD {letter}"), false, None);
                }
                0..=2 if depth < 2 => self.repeat(depth),
                3..=5 => self.choose(),
                6 | 7 => {
                    let condition = self.expression(2);
                    self.push(format!("IF {condition} THEN"), true, Some(Jump::Forward));
                }
                8 if self.rng.u8(..4) == 0 => self.rationed("GOTO".into(), Some(Jump::Back)),
                9 | 10 if self.program < CALLEES => {
                    let callee = self.rng.usize(self.program + 1..=CALLEES);
                    self.push(format!("UDFØR P{callee}"), true, None);
                }
                11 if self.recurses => {
                    let callee = self.rng.usize(1..=CALLEES);
                    self.rationed(format!("EXEQ P{callee}"), None);
                }
                12 | 13 if self.finds_orders => self.find_order(),
                14 | 15 => {
                    let (form, first, second) = (self.pick(&FORMS), self.expression(2), self.expression(0));
                    let end = self.pick(&["", "", " ,"]);
                    self.push(format!("PRINT{form} {first} , {second}{end}"), true, None);
                }
                16 if depth == 0 => {
                    let variable = self.variable(1);
                    let line = self.pick(&[&format!("INPUTBIT {variable}"), "PRINT = A 1,Ø. =", "REM A = (", ""]);
                    self.push(line, true, None);
                }
                _ => {
                    let (variable, value) = (self.variable(1), self.expression(3));
                    self.push(format!("{variable} = {value}"), true, None);
                }
            }
        }
    }

    fn repeat(&mut self, depth: usize) {
        let counter = format!("Æ({})", 2 * self.program + depth);
        self.push(format!("{counter} = 7"), true, None);
        self.push(format!("WHILE {counter}"), true, None);
        self.push(format!("{counter} = SHIFT ({counter} EXCL 1)"), false, None);
        let length = self.rng.usize(1..6);
        self.block(length, depth + 1);
        self.push("ENDWHILE".into(), true, None);
    }

    /// An `IF` over one assignment, or with one on either way.
    fn choose(&mut self) {
        let (condition, both_ways) = (self.expression(1), self.rng.bool());
        self.push(format!("IF {condition} THEN"), true, Some(Jump::Over(if both_ways { 2 } else { 1 })));
        for way in 0..=usize::from(both_ways) {
            if way == 1 {
                self.push("GOTO".into(), false, Some(Jump::Over(1)));
            }
            let (letter, value) = (self.pick(&LETTERS[..4]), self.expression(1));
            self.push(format!("{letter} = {value}"), false, None);
        }
    }

    /// Tests of single bits that jump over the setting of a flag, which is then tested.
    fn test_bits(&mut self) {
        let (flag, word, not) = (self.pick(&LETTERS[..2]), self.pick(&LETTERS[..4]), self.pick(&["", "NOT "]));
        self.push(format!("{flag} = 0"), true, None);
        for left in (1..=self.rng.usize(1..5)).rev() {
            let shifts = self.pick(&["SHIFT ", "SHIFT LEFT "]).repeat(self.rng.usize(..4));
            self.push(format!("IF {not}{shifts}{word} THEN"), left == 2, Some(Jump::Over(left)));
        }
        self.push(format!("{flag} = 1"), false, None);
        if self.rng.bool() {
            let (letter, value) = (self.pick(&LETTERS[..4]), self.expression(1));
            self.push(format!("{letter} = {value}"), true, None);
        }
        if self.rng.u8(..4) > 0 {
            self.push(format!("IF {not}{flag} THEN"), true, Some(Jump::Forward));
        }
    }

    fn find_order(&mut self) {
        let order = |number: u64, first: u64, second: u64| format!("FINDORDER {}", number << 34 | first << 17 | second);
        let [first, second] = [(); 2].map(|()| self.rng.choice([0, 1, 26, 27, 130, 364]).unwrap());
        match self.rng.u8(..6) {
            0 if self.program == 0 => {
                // Orders 1 and 2 are the line that fills Ø, and an odd order after them begins a line.
                let target = self.rng.u64(3..STRAIGHT_ORDERS);
                self.rationed(order(11, 0, target), None);
            }
            1 => {
                let number = self.rng.choice([1, 3, 5]).unwrap();
                self.rationed(order(10, 0, number), None);
            }
            2 => {
                let number = self.rng.choice([3, 4, 5, 12]).unwrap();
                self.push(order(number, 0, second), true, None);
            }
            _ => {
                let number = self.rng.choice([13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 25, 27, 28, 29]).unwrap();
                self.push(order(number, first, second), true, None);
                self.push(order(23, 999, first), false, None);
            }
        }
    }

    /// A line that runs only while Ø has bits left.
    fn rationed(&mut self, text: String, jump: Option<Jump>) {
        self.push("IF NOT Ø THEN".into(), true, Some(Jump::Over(2)));
        self.push("Ø = SHIFT (Ø EXCL 1)".into(), false, None);
        self.push(text, false, jump);
    }

    fn expression(&mut self, depth: u32) -> String {
        let mut text = self.operand(depth);
        for _ in 0..self.rng.u32(..=depth) {
            let operand = self.operand(depth - 1);
            text += &match self.rng.u16(..2000) {
                0 => format!(" DIV {operand}"),
                1..100 => format!(" DIV ({operand} OR 1)"),
                100..200 => format!(" DIV {}", self.rng.u64(1..20) | u64::from(self.word_length < 5)),
                _ => format!(" {} {operand}", self.pick(&DYADIC)),
            };
        }
        text
    }

    fn operand(&mut self, depth: u32) -> String {
        let count = if self.rng.bool() { 0 } else { self.rng.usize(1..5) };
        let operators: String = (0..count).map(|_| self.pick(&["NOT ", "SHIFT ", "SHIFT LEFT "])).collect();
        let primary = match self.rng.u8(..10) {
            0 => (self.rng.u64(..) >> self.rng.u32(..64)).to_string(),
            1 => (u128::from(self.rng.u8(1..4)) << self.rng.u32(..=self.word_length))
                .saturating_sub(self.rng.u128(..2))
                .to_string(),
            2 | 3 if depth > 0 => format!("( {} )", self.expression(depth - 1)),
            _ => self.variable(depth),
        };
        operators + &primary
    }

    fn variable(&mut self, depth: u32) -> String {
        let letters = if self.rng.bool() { &LETTERS[..4] } else { &LETTERS[..] };
        let letter = self.pick(letters);
        match self.rng.u16(..4000) {
            0 if depth > 0 => format!("{letter}(( {} ))", self.expression(depth - 1)),
            1..300 if depth > 0 => {
                format!("{letter}( {} AND {} )", self.expression(depth - 1), self.pick(&["3", "25"]))
            }
            300..1000 => format!("{letter}({})", self.rng.u8(..4)),
            _ => letter,
        }
    }

    fn pick(&mut self, choices: &[&str]) -> String {
        choices[self.rng.usize(..choices.len())].to_owned()
    }

    fn push(&mut self, text: String, may_be_target: bool, jump: Option<Jump>) {
        self.lines.push(Line { text, may_be_target, jump });
    }
}
