//! `rxmatch::lite` under the name `regex-lite`, for `[patch.crates-io]`.

pub use rxmatch::lite::*;
