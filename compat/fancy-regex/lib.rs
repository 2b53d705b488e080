//! `rxmatch::fancy` under the name `fancy-regex`, from version 0.19, for `[patch.crates-io]`.

pub use rxmatch::fancy::*;
