//! Assignments, printing and reading as IR.

use rustc_hash::FxHashMap;
use tercet_abi::alice::calls;
use tercet_abi::alice::characters::{self, BLANK, NEW_LINE};
use tercet_abi::alice::settings::Settings;
use tercet_ir::DataId;

use super::words::Words;
use crate::alice::ast::{Form, Statement};
use crate::alice::orders::text_codes;

pub struct Statements {
    settings: Settings,
    /// The texts that are in the module already.
    texts: FxHashMap<String, DataId>,
}

impl Statements {
    pub fn new(settings: Settings) -> Statements {
        Statements { settings, texts: FxHashMap::default() }
    }

    /// Works in the same order as the order code, so that an error comes after the same output.
    pub fn lower(&mut self, words: &mut Words, statement: &Statement) {
        match statement {
            Statement::Assign(variable, value) => words.assign(variable, value),
            Statement::PrintText { text, new_line } => self.print(words, &text_codes(text, *new_line, &self.settings)),
            Statement::Print { form, values, new_line } => {
                let print = match form {
                    Form::Bits => calls::print_bits,
                    Form::Number => calls::print_number,
                    Form::Text => calls::print_text,
                };
                for (place, value) in values.iter().enumerate() {
                    if place > 0 && *form == Form::Number {
                        self.print(words, &[BLANK]);
                    }
                    let value = words.value(value);
                    words.call(print, &[value]);
                }
                if *new_line {
                    self.print(words, &[NEW_LINE]);
                }
            }
            Statement::Input { form, variables } => {
                let input = match form {
                    Form::Bits => calls::input_bits,
                    Form::Number => calls::input_number,
                    Form::Text => calls::input_text,
                };
                for variable in variables {
                    words.read_into(variable, input);
                }
            }
            _ => unreachable!("every other statement is an action of its own"),
        }
    }

    fn print(&mut self, words: &mut Words, codes: &[u8]) {
        let text: String = codes.iter().copied().filter_map(characters::character).collect();
        if !text.is_empty() {
            let length = words.builder.word(text.len() as i64);
            let data = *self.texts.entry(text).or_insert_with_key(|text| words.module.bytes("text", text.as_bytes()));
            let address = words.builder.data_address(data);
            words.call(calls::print_bytes, &[address, length]);
        }
    }
}
