//! The Rust program and the shell command that do what the view *Match* shows.

use crate::matching::Request;

/// A longer text is read from a file.
const MAX_INLINE_TEXT: usize = 600;

const OPTIONS: [(char, &str); 5] = [
    ('i', "case_insensitive"),
    ('m', "multi_line"),
    ('s', "dot_matches_new_line"),
    ('x', "ignore_whitespace"),
    ('U', "swap_greed"),
];

pub struct Program<'a> {
    /// In the default syntax, or else Perl's.
    pub pattern: &'a str,
    pub flags: &'a str,
    pub is_perl: bool,
    pub backtracks: bool,
    pub request: &'a Request,
}

/// `pattern` with its flags written into it.
pub fn flagged(pattern: &str, flags: &str) -> String {
    let flags: String = OPTIONS.iter().map(|it| it.0).filter(|&it| flags.contains(it)).collect();
    if flags.is_empty() { pattern.to_owned() } else { format!("(?{flags}){pattern}") }
}

/// `groups` counts the whole match too.
pub fn rust(program: &Program<'_>, groups: usize) -> String {
    let &Program { pattern, flags, is_perl, backtracks, request } = program;
    let set = OPTIONS.iter().filter(|it| flags.contains(it.0) && !backtracks).map(|it| it.1);
    let options: String = (is_perl.then_some("perl").into_iter().chain(set))
        .map(|option| format!("\n        .{option}(true)"))
        .collect();
    let pattern = literal(&flagged(pattern, if backtracks { flags } else { "" }));
    let (name, build) = match options.is_empty() {
        true => ("Regex", String::new()),
        false => ("RegexBuilder", options + "\n        .build()"),
    };
    let text = match request.text.len() <= MAX_INLINE_TEXT {
        true => format!("{:?}", request.text),
        false => r#"&std::fs::read_to_string("text.txt")?"#.to_owned(),
    };
    let (module, tried) =
        if backtracks { ("::fancy", "        let found = found?;\n") } else { ("", "") };
    let each = |method: &str, body: &str| {
        format!("for found in regex.{method}(text) {{\n{tried}        {body}\n    }}")
    };
    let work = match request.replacement.as_deref().map(literal) {
        Some(with) if backtracks => {
            format!(r#"print!("{{}}", regex.try_replacen(text, 0, {with})?);"#)
        }
        Some(with) => format!(r#"print!("{{}}", regex.replace_all(text, {with}));"#),
        None if groups == 1 => {
            each("find_iter", r#"println!("{:?} at {:?}", found.as_str(), found.range());"#)
        }
        None => each(
            "captures_iter",
            "let groups: Vec<_> = found.iter().map(|group| group.map(|it| it.as_str())).collect();\n        \
            println!(\"{groups:?}\");",
        ),
    };
    format!(
        "use rxmatch{module}::{name};

fn main() -> Result<(), Box<dyn std::error::Error>> {{
    let regex = {name}::new({pattern}){build}?;
    let text = {text};
    {work}
    Ok(())
}}
"
    )
}

/// A Rust string, raw if that spares escapes and hides nothing.
fn literal(text: &str) -> String {
    let is_visible = |c: char| "\\\"'".contains(c) || c.escape_debug().len() == 1;
    if !text.contains(['\\', '"']) || !text.chars().all(is_visible) || text.contains("\"#") {
        return format!("{text:?}");
    }
    let fence = if text.contains('"') { "#" } else { "" };
    format!("r{fence}\"{text}\"{fence}")
}

/// Prints each match that is not empty, or its replacement, on a line of its own.
pub fn command(program: &Program<'_>) -> String {
    let &Program { pattern, flags, is_perl, request, .. } = program;
    // The grep's anchors are those of lines, unless the pattern says otherwise.
    let undoes_lines = !flags.contains('m') && pattern.contains(['^', '$']);
    let pattern = flagged(pattern, &flags.replace('m', ""));
    let pattern = if undoes_lines { format!("(?-m){pattern}") } else { pattern };
    let syntax = if is_perl { " -P" } else { "" };
    let replacement = request.replacement.as_deref().map(|it| format!(" --replace={}", quoted(it)));
    let search = format!(
        "rxmatch{syntax} --multiline -o{} -e {}",
        replacement.unwrap_or_default(),
        quoted(&pattern)
    );
    match request.text.len() <= MAX_INLINE_TEXT && !request.text.contains('\0') {
        true => format!("printf %s {} |\n  {search}", quoted(&request.text)),
        false => search + " text.txt",
    }
}

/// One word for a POSIX shell.
fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', r"'\''"))
}
