//! IR text: what verifies is printed so that it parses back, and still verifies after the passes.

#![cfg_attr(fuzzing, no_main)]

mod entry;

#[cfg(not(fuzzing))]
use entry::main;
use tercet_ir::{optimize, parse, verify};

fn check(input: &[u8]) {
    let Some(mut module) = str::from_utf8(input).ok().and_then(|text| parse(text).ok()) else { return };
    if verify(&module).is_ok() {
        let text = module.to_string();
        assert_eq!(parse(&text).unwrap().to_string(), text);
        optimize(&mut module);
        assert_eq!(verify(&module), Ok(()));
    }
}
