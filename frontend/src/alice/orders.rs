//! Checked programs in, the report's order code out (Punkt IX and X).

use rustc_hash::FxHashMap;
use tercet_abi::alice::characters::{self, BLANK, END_OF_TEXT, NEW_LINE};
use tercet_abi::alice::image::{self, Image};
use tercet_abi::alice::memory::{FIRST_CONSTANT, STACK_TOP};
use tercet_abi::alice::order::{CHARACTERS_IN_ORDER, Code, MAX_OPERAND, Order};
use tercet_abi::alice::settings::Settings;
use tercet_abi::alice_message as message;

use super::ast::{Dyadic, Expr, Form, Monadic, Place, Statement, Text, Variable};
use super::lexer::Dialect;
use super::program::Program;
use crate::diagnostic::Diagnostic;

/// The most different numbers in one program: each needs an address that fits in an operand.
const MAX_CONSTANTS: usize = (MAX_OPERAND + 1 - FIRST_CONSTANT) as usize;

/// Fails only on a program with too many numbers.
pub fn translate(programs: &[Program], dialect: &Dialect) -> Result<Image, Diagnostic> {
    let translated = programs.iter().map(|program| translate_program(program, programs, dialect));
    Ok(Image { settings: dialect.settings, programs: translated.collect::<Result<_, _>>()? })
}

/// The characters that `PRINT=text=` prints.
pub fn text_codes(text: &Text, new_line: bool, settings: &Settings) -> Vec<u8> {
    let codes = text.text.chars().filter_map(characters::code).filter(|&code| settings.keep_blanks || code != BLANK);
    codes.chain(new_line.then_some(NEW_LINE)).collect()
}

fn translate_program(program: &Program, all: &[Program], dialect: &Dialect) -> Result<image::Program, Diagnostic> {
    let mut translator = Translator { settings: dialect.settings, ..Translator::default() };
    let mut starts = Vec::with_capacity(program.lines.len() + 1);
    for (line, &link) in program.lines.iter().zip(&program.links) {
        starts.push(translator.orders.len());
        translator.orders.push(Order::with_field(Code::Line, line.number.into()));
        translator.statement(&line.statement, link, all);
        if translator.constants.len() > MAX_CONSTANTS {
            let problem = message!(
                dialect.settings.language,
                "the program passes the limit of {MAX_CONSTANTS} different numbers",
                "FLERE END {MAX_CONSTANTS} FORSKELLIGE TAL"
            );
            return Err(dialect.error(line.span, line.number, problem));
        }
    }
    starts.push(translator.orders.len());
    if program.lines.last().is_none_or(|line| line.statement != Statement::End) {
        translator.emit(Code::End, 0, 0);
    }
    // The second pass: only now is it known where every line begins.
    let Translator { mut orders, constants, jumps, .. } = translator;
    for (place, line) in jumps {
        orders[place] = Order::with_field(Code::Jump, starts[line] as u64 + 1);
    }
    Ok(image::Program { name: program.name.clone(), number: program.number, orders, constants })
}

#[derive(Default)]
struct Translator {
    settings: Settings,
    orders: Vec<Order>,
    constants: Vec<u64>,
    addresses: FxHashMap<u64, u32>,
    /// The place of each jump, and of the line that it leads to.
    jumps: Vec<(usize, usize)>,
}

impl Translator {
    fn statement(&mut self, statement: &Statement, link: usize, all: &[Program]) {
        match statement {
            Statement::Nothing | Statement::Broken(_) => {}
            Statement::Assign(variable, value) => {
                let (value, place) = (self.operand(value), self.variable(variable));
                self.emit(Code::Store, value, place);
            }
            Statement::Goto(_) | Statement::EndWhile => self.jump(link),
            Statement::If(condition, _) => {
                self.apply(Code::Not, condition);
                self.emit(Code::SkipIf, 0, STACK_TOP);
                self.jump(link);
            }
            Statement::While(condition) => {
                self.apply(Code::SkipIf, condition);
                self.jump(link + 1);
            }
            Statement::End => self.emit(Code::End, 0, 0),
            Statement::Exeq(_) => self.orders.push(Order::with_field(Code::Call, all[link].number.into())),
            Statement::FindOrder(word) => self.apply(Code::FindOrder, word),
            Statement::PrintText { text, new_line } => self.characters(&text_codes(text, *new_line, &self.settings)),
            Statement::Print { form, values, new_line } => {
                for (place, value) in values.iter().enumerate() {
                    if place > 0 && *form == Form::Number {
                        self.characters(&[BLANK]);
                    }
                    self.apply(print_code(*form), value);
                }
                if *new_line {
                    self.characters(&[NEW_LINE]);
                }
            }
            Statement::Input { form, variables } => {
                for variable in variables {
                    let place = self.variable(variable);
                    self.emit(input_code(*form), 0, place);
                }
            }
        }
    }

    /// Emits the orders that work out `expr`, and gives the operand that then reads it.
    fn operand(&mut self, expr: &Expr) -> u32 {
        match expr {
            Expr::Number(number) => self.constant(number.low & self.settings.mask()),
            Expr::Variable(variable) => self.variable(variable),
            Expr::Monadic(operators, operand) => {
                let innermost = self.operand(operand);
                operators.iter().rfold(innermost, |operand, &operator| {
                    self.emit(monadic_code(operator), 0, operand);
                    STACK_TOP
                })
            }
            Expr::Chain(first, rest) => {
                let first = self.operand(first);
                rest.iter().fold(first, |left, (operator, right)| {
                    let right = self.operand(right);
                    self.emit(dyadic_code(*operator), left, right);
                    STACK_TOP
                })
            }
        }
    }

    fn variable(&mut self, variable: &Variable) -> u32 {
        match variable.place() {
            Place::Fixed(address) => address,
            Place::Computed(base, index) => {
                let index = self.operand(index);
                self.emit(Code::Index, base, index);
                STACK_TOP
            }
        }
    }

    /// Past the limit, which the caller looks at after the line, the address is of no use.
    fn constant(&mut self, value: u64) -> u32 {
        *self.addresses.entry(value).or_insert_with(|| {
            self.constants.push(value);
            (FIRST_CONSTANT + self.constants.len() as u32 - 1).min(MAX_OPERAND)
        })
    }

    fn characters(&mut self, codes: &[u8]) {
        for chunk in codes.chunks(CHARACTERS_IN_ORDER) {
            let padded = chunk.iter().copied().chain([END_OF_TEXT]).chain([0; CHARACTERS_IN_ORDER]);
            let field = padded.take(CHARACTERS_IN_ORDER).fold(0, |all, code| all << characters::BITS | u64::from(code));
            self.orders.push(Order::with_field(Code::PrintCharacters, field));
        }
    }

    fn apply(&mut self, code: Code, expr: &Expr) {
        let operand = self.operand(expr);
        self.emit(code, 0, operand);
    }

    fn jump(&mut self, line: usize) {
        self.jumps.push((self.orders.len(), line));
        self.emit(Code::Jump, 0, 0);
    }

    fn emit(&mut self, code: Code, first: u32, second: u32) {
        self.orders.push(Order::new(code, first, second));
    }
}

fn print_code(form: Form) -> Code {
    match form {
        Form::Bits => Code::PrintBits,
        Form::Number => Code::PrintNumber,
        Form::Text => Code::PrintText,
    }
}

fn input_code(form: Form) -> Code {
    match form {
        Form::Bits => Code::InputBits,
        Form::Number => Code::InputNumber,
        Form::Text => Code::InputText,
    }
}

fn monadic_code(operator: Monadic) -> Code {
    match operator {
        Monadic::Not => Code::Not,
        Monadic::Shift => Code::Shift,
        Monadic::ShiftLeft => Code::ShiftLeft,
    }
}

fn dyadic_code(operator: Dyadic) -> Code {
    match operator {
        Dyadic::And => Code::And,
        Dyadic::Or => Code::Or,
        Dyadic::Nor => Code::Nor,
        Dyadic::Nand => Code::Nand,
        Dyadic::Equi => Code::Equi,
        Dyadic::Nonequi => Code::Nonequi,
        Dyadic::Excl => Code::Excl,
        Dyadic::Incl => Code::Incl,
        Dyadic::Add => Code::Add,
        Dyadic::Sub => Code::Sub,
        Dyadic::Mult => Code::Mult,
        Dyadic::Div => Code::Div,
    }
}
