//! Runs LALRPOP on `src/LANGUAGE/grammar.lalrpop` for each language whose feature is on, and lists the
//! Prolog libraries in `library/`.

use std::{
    env,
    error::Error,
    fs,
    path::{Path, PathBuf},
};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var("OUT_DIR")?);
    // The grammars of Prolog are in the readers that the runtimes share.
    for language in env::var("CARGO_CFG_FEATURE")?.split(',').filter(|feature| ["alice", "tutor"].contains(feature)) {
        println!("cargo::rerun-if-changed=src/{language}/grammar.lalrpop");
        fs::create_dir_all(out.join(language))?;
        lalrpop::Configuration::new()
            .set_in_dir(format!("src/{language}"))
            .set_out_dir(out.join(language))
            .process()?;
    }
    println!("cargo::rerun-if-changed=library");
    let folder = Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("library");
    Ok(fs::write(out.join("libraries.rs"), format!("&[{}]", libraries(&folder, "")?))?)
}

/// A pair of a name and a text for each `.pl` file, as Rust. Those of Nilsson's dialect are not libraries.
fn libraries(folder: &Path, prefix: &str) -> Result<String, Box<dyn Error>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>, std::io::Error>>()?;
    paths.sort();
    let mut code = String::new();
    for path in paths {
        let name = format!("{prefix}{}", path.file_stem().unwrap_or_default().display());
        if path.is_dir() && name != "nilsson" {
            code += &libraries(&path, &format!("{name}/"))?;
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            code += &format!("({name:?}, include_str!({path:?})),\n");
        }
    }
    Ok(code)
}
