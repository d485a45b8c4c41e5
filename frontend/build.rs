//! Runs LALRPOP on `src/LANGUAGE/grammar.lalrpop` for each language whose feature is on.

use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    for feature in env::var("CARGO_CFG_FEATURE")?.split(',') {
        // The grammar of standard Prolog is in the reader that the runtime shares.
        let language = if feature == "prolog" { "prolog/nilsson" } else { feature };
        let grammar = format!("src/{language}/grammar.lalrpop");
        println!("cargo::rerun-if-changed={grammar}");
        if fs::exists(&grammar)? {
            fs::create_dir_all(out.join(language))?;
            let folder = format!("src/{language}");
            lalrpop::Configuration::new().set_in_dir(folder).set_out_dir(out.join(language)).process()?;
        }
    }
    Ok(())
}
