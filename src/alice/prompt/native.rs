//! `NATIVE`: each line, with its orders beside the machine instructions that Cranelift makes of them.
//!
//! The code is that of `-O0`. Optimised code moves and merges the work of several lines, and would show nothing under
//! many of them.

use std::collections::BTreeMap;

use iced_x86::{Decoder, DecoderOptions, FastFormatter};
use tercet_backend::{MachineCode, Options};
use tercet_frontend::alice;
use tercet_ir::Module;

use super::translator::Translated;

/// The width of the column of orders.
const ORDERS_WIDTH: usize = 22;

pub fn listing(Translated { sources, linked }: &Translated) -> Result<String, String> {
    let mut module = alice::lower(linked, sources, false, true);
    let program = &linked.programs[0];
    let file = module.file(sources.name(program.file));
    let options = Options { optimize: false, ..Options::default() };
    let mut by_line: BTreeMap<u32, Vec<String>> = BTreeMap::new();
    for code in tercet_backend::machine_code(&module, &options).map_err(|error| error.to_string())? {
        for (offset, text) in instructions(&code, &module) {
            // The entry and the jumps that Cranelift adds have no line, and go with the one before them.
            let after = code.positions.partition_point(|(range, _)| range.start <= offset);
            if let Some((_, position)) = code.positions.get(after.saturating_sub(1))
                && position.file == file
            {
                by_line.entry(position.line).or_default().push(format!("{offset:04x}  {text}"));
            }
        }
    }
    let mut text = String::new();
    let mut numbers = 1..;
    for (line, orders) in program.lines.iter().zip(linked.image.programs[0].lines()) {
        text += &format!("{}\n", sources.slice(line.span));
        let orders: Vec<String> =
            orders.iter().zip(&mut numbers).map(|(order, at)| format!("{at:5} {order}")).collect();
        let instructions = by_line.remove(&sources.line(line.span)).unwrap_or_default();
        for row in 0..orders.len().max(instructions.len()) {
            let [order, instruction] =
                [&orders, &instructions].map(|column| column.get(row).map_or("", String::as_str));
            text += format!("{order:ORDERS_WIDTH$} | {instruction}").trim_end();
            text.push('\n');
        }
    }
    Ok(text)
}

/// Each instruction's offset and text. One that refers to a symbol shows its name for the address to come.
fn instructions(code: &MachineCode, module: &Module) -> Vec<(u32, String)> {
    let references: BTreeMap<u32, &str> = code.references().map(|(at, symbol)| (at, module.name(symbol))).collect();
    let decoded = if cfg!(target_arch = "x86_64") { x86_instructions(&code.bytes) } else { words(&code.bytes) };
    let named = |(start, length, text): (u32, u32, String)| match references.range(start..start + length).next() {
        Some((_, name)) => {
            let before_address = text.rfind([' ', ',']).map_or(&text[..], |at| &text[..=at]);
            (start, format!("{before_address}{}", name.trim_start_matches("tercet_alice_")))
        }
        None => (start, text),
    };
    // Constants follow the last instruction that has a line.
    let end = code.positions.last().map_or(0, |(range, _)| range.end);
    decoded.into_iter().take_while(|&(start, ..)| start < end).map(named).collect()
}

fn x86_instructions(bytes: &[u8]) -> Vec<(u32, u32, String)> {
    let mut formatter = FastFormatter::new();
    formatter.options_mut().set_space_after_operand_separator(true);
    formatter.options_mut().set_use_hex_prefix(true);
    formatter.options_mut().set_uppercase_hex(false);
    let describe = |instruction: iced_x86::Instruction| {
        let mut text = String::new();
        formatter.format(&instruction, &mut text);
        (instruction.ip() as u32, instruction.len() as u32, text)
    };
    Decoder::new(64, bytes, DecoderOptions::NONE).into_iter().map(describe).collect()
}

/// AArch64's instructions are one word each, and are shown as numbers.
fn words(bytes: &[u8]) -> Vec<(u32, u32, String)> {
    let words = (0..).step_by(4).zip(bytes.as_chunks().0);
    words.map(|(offset, &word)| (offset, 4, format!("{:08x} ", u32::from_le_bytes(word)))).collect()
}
