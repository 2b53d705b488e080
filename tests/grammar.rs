//! The parser is generated ahead of time, to keep `lalrpop` out of users' builds.

use std::{env, fs, path::Path};

#[test]
fn checked_in_parser_is_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    lalrpop::Configuration::new()
        .force_build(true)
        .set_in_dir(root.join("grammar"))
        .set_out_dir(scratch)
        .process()
        .unwrap();
    let fresh = fs::read_to_string(scratch.join("pattern.rs")).unwrap();
    let parser = root.join("src/generated/parser.rs");
    if env::var_os("UPDATE").is_some() {
        fs::write(&parser, &fresh).unwrap();
    }
    assert!(
        fs::read_to_string(parser).unwrap() == fresh,
        "src/generated/parser.rs is stale: run `UPDATE=1 cargo test --test grammar`"
    );
}
