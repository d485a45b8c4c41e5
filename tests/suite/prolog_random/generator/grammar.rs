//! Grammar rules, and calls of `phrase/2,3`.

use std::fmt::Write;

use super::{Feature, Generator, Use};

const NONTERMINALS: usize = 2;
const WORDS: &[&str] = &["aa", "bb", "aa", "cc"];

impl Generator {
    /// Each nonterminal has one argument, and uses only earlier ones, or itself after a word.
    pub(super) fn grammar(&mut self) -> String {
        let mut text = String::new();
        for number in 0..NONTERMINALS {
            for _ in 0..self.rng.usize(2..4) {
                self.variables.clear();
                let (formal, mut body) = (self.formal(Use::Output, false), self.grammar_body(1));
                let mut pushed_back = "";
                if self.percent(25) {
                    body = format!("in_list, [{}], n{number}({}), {body}", self.word(), self.output(Use::Term));
                } else if self.percent(10) {
                    pushed_back = ", [cc]";
                }
                _ = writeln!(text, "n{number}({formal}){pushed_back} --> {body}.");
            }
            self.nonterminals += 1;
        }
        text + "in_list(Words, Words) :- is_list(Words).\n"
    }

    fn word(&mut self) -> String {
        if self.percent(40) { self.output(Use::Term) } else { self.pick(WORDS).to_string() }
    }

    fn grammar_body(&mut self, depth: u8) -> String {
        let count = self.rng.usize(1..3);
        self.several(count, |this| match this.rng.u8(..14) {
            0..3 if this.nonterminals > 0 => this.nonterminal(),
            3 => "[]".to_string(),
            4 => "!".to_string(),
            5 | 6 => format!("{{{}}}", if this.percent(50) { this.test() } else { this.calculation() }),
            7 | 8 if depth > 0 => {
                let [first, second] = this.near_copies(|this| this.grammar_body(depth - 1));
                format!("({first} {} {second})", this.pick(&[";", "|", "-> [] ;"]))
            }
            9 if depth > 0 => format!("\\+ ({})", this.grammar_body(depth - 1)),
            _ => format!("[{}]", this.word()),
        })
    }

    fn nonterminal(&mut self) -> String {
        let (number, result) = (self.below(self.nonterminals), self.output(Use::Term));
        if self.percent(15) { format!("call(n{number}, {result})") } else { format!("n{number}({result})") }
    }

    /// The lists are often variables that occur just once more in the clause, outside the construct that this is in.
    pub(super) fn phrase(&mut self) -> String {
        let length = self.rng.usize(..4);
        let words = format!("[{}]", self.several(length, |this| this.pick(WORDS).to_string()));
        let (list, before) = match self.rng.u8(..4) {
            0 => (words, String::new()),
            1 if !self.portable => (self.subject(), String::new()),
            _ => {
                let list = self.private();
                (list.clone(), format!("{list} = {words}, "))
            }
        };
        // Any other body is translated at run time.
        let is_plain = !self.has(Feature::LateGoals) || self.percent(50);
        let body = if is_plain { self.nonterminal() } else { format!("({})", self.grammar_body(1)) };
        let rest = if self.percent(70) { format!(", {}", self.fresh(Use::Term)) } else { String::new() };
        let goal = format!("phrase({body}, {list}{rest})");
        match self.rng.u8(..8) {
            0..3 => format!("{before}{}({goal})", self.pick(&["once", "ignore", "call", "not"])),
            3 => format!("{before}findall({}, {goal}, {})", self.term(0), self.fresh(Use::Term)),
            _ => before + &goal,
        }
    }
}
