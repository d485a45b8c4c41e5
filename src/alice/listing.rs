//! A program's order code and syntax tree as text.

use tercet_abi::alice::image::{Image, Program};
use tercet_frontend::alice::Linked;

/// What `TRANSLATE` shows: number, order, variable 1 and variable 2.
pub fn orders(program: &Program) -> String {
    (1..).zip(&program.orders).map(|(number, order)| format!("{number:5} {order}\n")).collect()
}

/// The main program, and then each other under its name and number.
pub fn all_orders(image: &Image) -> String {
    let titled = |program: &Program| format!("\n{} ({})\n{}", program.name, program.number, orders(program));
    orders(&image.programs[0]) + &image.programs[1..].iter().map(titled).collect::<String>()
}

pub fn syntax_trees(linked: &Linked) -> String {
    let mut text = String::new();
    for program in &linked.programs {
        text += &format!("{}\n", program.name);
        text.extend(program.lines.iter().map(|line| format!("{:5} {}\n", line.number, line.statement)));
    }
    text
}
