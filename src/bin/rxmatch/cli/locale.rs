//! Whether the locale's characters are bytes or UTF-8.

use std::env;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

/// How the names of the other multibyte character sets start, in lower case and with no dashes.
const MULTIBYTE: [&str; 16] = [
    "euc",
    "ujis",
    "sjis",
    "shiftjis",
    "windows31j",
    "pck",
    "gb",
    "big5",
    "johab",
    "uhc",
    "cp932",
    "cp936",
    "cp949",
    "cp950",
    "utf16",
    "utf32",
];

/// Otherwise a character is a byte. A locale in which it is neither is an error.
pub fn is_utf8() -> Result<bool> {
    let mut settings = ["LC_ALL", "LC_CTYPE", "LANG"].into_iter().filter_map(env::var_os);
    let locale = settings.find(|name| !name.is_empty()).unwrap_or_else(|| "C".into());
    let locale = locale.to_string_lossy();
    let without_modifier = locale.split('@').next().unwrap_or_default();
    let charset = match without_modifier.rsplit_once('.') {
        Some((_, charset)) => charset.to_owned(),
        // macOS has a locale that is named for its character set alone.
        None if matches!(without_modifier, "C" | "POSIX" | "UTF-8") => without_modifier.to_owned(),
        None => charset_from_system(),
    };
    let bare = charset.to_ascii_lowercase().replace(['-', '_'], "");
    ensure!(
        !MULTIBYTE.iter().any(|start| bare.starts_with(start)),
        "the locale {locale} is not supported, because its character set is {charset}; \
         set LC_ALL to C or to a UTF-8 locale"
    );
    Ok(bare == "utf8")
}

/// A name such as `en_IN` does not show its character set. The C library, where the locale is
/// unknown, goes by bytes.
fn charset_from_system() -> String {
    let answer = Command::new("locale").arg("charmap").stdin(Stdio::null()).output();
    answer.map_or(String::new(), |it| String::from_utf8_lossy(it.stdout.trim_ascii()).into())
}
