//! The names that `--encoding` takes.

use encoding_rs::Encoding;

/// Names without their punctuation, and the labels that the web has for them.
const SPELLINGS: [(&str, &str); 22] = [
    ("utf8sig utf8bom cp65001", "utf-8"),
    ("utf16 utf16le utf16lebom ucs2 ucs2le cp1200", "utf-16le"),
    ("utf16be utf16bebom ucs2be cp1201", "utf-16be"),
    ("usascii", "ascii"),
    ("latin7", "iso-8859-13"),
    ("latin8", "iso-8859-14"),
    ("latin9 latin0", "iso-8859-15"),
    ("latin10", "iso-8859-16"),
    ("koi8r cp20866", "koi8-r"),
    ("koi8u koi8ru cp21866", "koi8-u"),
    ("dos866", "ibm866"),
    ("cp874 tis620", "windows-874"),
    ("macroman", "macintosh"),
    ("maccyrillic", "x-mac-cyrillic"),
    ("shiftjis cp932 windows31j windows932", "shift_jis"),
    ("eucjp ujis", "euc-jp"),
    ("iso2022jp jis", "iso-2022-jp"),
    ("cp936 ms936 windows936 euccn", "gbk"),
    ("cp950 ms950 windows950 big5hkscs", "big5"),
    ("euckr uhc", "euc-kr"),
    ("cp949 ms949 windows949", "euc-kr"),
    ("iso885916", "iso-8859-16"),
];

/// Takes the labels of the web, and common spellings of them such as `latin-1` and `cp932`.
pub fn encoding(name: &str) -> Result<&'static Encoding, &'static str> {
    let bare = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
    let listed = SPELLINGS.iter().find(|(names, _)| names.split(' ').any(|it| it == bare));
    let number = ["windows", "win", "cp"].iter().find_map(|start| bare.strip_prefix(start));
    let code_page = number.map(|number| format!("windows-{number}"));
    let labels = [Some(name), Some(&bare), listed.map(|&(_, label)| label), code_page.as_deref()];
    let known = labels
        .into_iter()
        .flatten()
        .find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()));
    known.ok_or("unknown encoding; try latin1, cp1251, koi8-r, shift_jis, gbk, utf-16le or another WHATWG label")
}
