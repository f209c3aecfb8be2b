//! The rule of `src/lib.rs`: a module imports only from those that are declared above it.

use std::fs;
use std::path::{Path, PathBuf};

use regex::Regex;

fn rust_files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| rust_files(&entry.unwrap().path())).collect(),
        Err(_) => [path.with_extension("rs")].into_iter().filter(|file| file.is_file()).collect(),
    }
}

#[test]
fn no_module_imports_upwards() {
    let src = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let lib = fs::read_to_string(src.join("lib.rs")).unwrap();
    let declaration = Regex::new(r"(?m)^(?:pub )?mod (\w+);").unwrap();
    let layers: Vec<_> = declaration.captures_iter(&lib).map(|found| found[1].to_owned()).collect();
    assert!(layers.len() > 10, "{layers:?}");
    // `crate::a::b`, or each of `crate::{a, b}`. What the root re-exports counts as the top layer.
    let import = Regex::new(r"\bcrate::(\w+|\{[^;]*)").unwrap();
    let head = Regex::new(r"(?:^\{?|, )(\w+)").unwrap();
    for (rank, layer) in layers.iter().enumerate() {
        let files = rust_files(&src.join(layer));
        assert!(!files.is_empty(), "{layer}");
        // A unit test may drive its module through the layers that use it.
        for file in files.iter().filter(|file| !file.strip_prefix(&src).unwrap().to_string_lossy().contains("tests")) {
            let text = fs::read_to_string(file).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            for found in import.captures_iter(code) {
                for name in head.captures_iter(&found[1]) {
                    let allowed = layers[..=rank].iter().any(|lower| *lower == name[1]);
                    assert!(allowed, "{} imports crate::{}", file.display(), &name[1]);
                }
            }
        }
    }
}
