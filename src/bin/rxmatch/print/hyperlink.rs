//! Links from names to files, which terminals know by the escape sequence OSC 8.

use std::path::Path;

use anyhow::{Result, bail, ensure};

pub(super) const LINK_END: &[u8] = b"\x1B]8;;\x1B\\";

const ALIASES: [(&str, &str); 11] = [
    ("default", if cfg!(windows) { "file://{path}" } else { "file://{host}{path}" }),
    ("none", ""),
    ("cursor", "cursor://file{path}:{line}:{column}"),
    ("file", "file://{host}{path}"),
    ("grep+", "grep+://{path}:{line}"),
    ("kitty", "file://{host}{path}#{line}"),
    ("macvim", "mvim://open?url=file://{path}&line={line}&column={column}"),
    ("textmate", "txmt://open?url=file://{path}&line={line}&column={column}"),
    ("vscode", "vscode://file{path}:{line}:{column}"),
    ("vscode-insiders", "vscode-insiders://file{path}:{line}:{column}"),
    ("vscodium", "vscodium://file{path}:{line}:{column}"),
];

#[derive(Clone, PartialEq, Eq)]
enum Part {
    Text(String),
    Host,
    WslPrefix,
    Path,
    Line,
    Column,
}

#[derive(Clone)]
pub struct LinkFormat(Vec<Part>);

impl LinkFormat {
    /// Takes a URL with variables in braces, or an alias. An empty one turns links off.
    pub fn parse(text: &str) -> Result<Option<LinkFormat>> {
        let text = ALIASES.iter().find(|alias| alias.0 == text).map_or(text, |alias| alias.1);
        let (mut rest, mut parts) = (text, Vec::new());
        while let Some(brace) = rest.find(['{', '}']) {
            parts.push(Part::Text(rest[..brace].into()));
            let (part, len) = match (&rest[brace..], rest[brace..].find('}')) {
                (it, _) if it.starts_with("{{") || it.starts_with("}}") => {
                    (Part::Text(it[..1].into()), 2)
                }
                (it, Some(end @ 1..)) => (variable(&it[1..end])?, end + 1),
                _ => bail!("a brace has no partner; write it twice to have it in the link"),
            };
            parts.push(part);
            rest = &rest[brace + len..];
        }
        parts.push(Part::Text(rest.into()));
        if text.is_empty() {
            return Ok(None);
        }
        ensure!(
            parts.contains(&Part::Path),
            "a link needs {{path}} in it, or is one of {}",
            ALIASES.map(|alias| alias.0).join(", ")
        );
        let format = LinkFormat(parts);
        ensure!(
            format.has_line() || !format.0.contains(&Part::Column),
            "{{column}} needs {{line}}"
        );
        let is_in_scheme = |c: char| c.is_ascii_alphanumeric() || "+-.".contains(c);
        let scheme = text.split_once(':').map_or("", |it| it.0);
        ensure!(
            !scheme.is_empty() && scheme.chars().all(is_in_scheme),
            "a link starts with a scheme, such as file:"
        );
        Ok(Some(format))
    }

    pub(super) fn has_line(&self) -> bool {
        self.0.contains(&Part::Line)
    }

    pub fn has_host(&self) -> bool {
        self.0.contains(&Part::Host)
    }
}

fn variable(name: &str) -> Result<Part> {
    Ok(match name {
        "host" => Part::Host,
        "wslprefix" => Part::WslPrefix,
        "path" => Part::Path,
        "line" => Part::Line,
        "column" => Part::Column,
        _ => bail!("`{name}` is none of the variables path, line, column, host and wslprefix"),
    })
}

pub struct Links {
    pub format: LinkFormat,
    pub host: String,
    pub wsl_prefix: String,
}

impl Links {
    /// What makes the text after it a link. `path` is from [`link_path`].
    pub(super) fn start(&self, path: &[u8], line: Option<u64>, column: Option<usize>) -> Vec<u8> {
        let mut link = b"\x1B]8;;".to_vec();
        for part in &self.format.0 {
            match part {
                Part::Text(text) => link.extend(text.bytes()),
                Part::Host => link.extend(self.host.bytes()),
                Part::WslPrefix => link.extend(self.wsl_prefix.bytes()),
                Part::Path => link.extend(path),
                Part::Line => link.extend(line.unwrap_or(1).to_string().bytes()),
                Part::Column => link.extend(column.unwrap_or(1).to_string().bytes()),
            }
        }
        link.extend(b"\x1B\\");
        link
    }
}

/// The real path of a file, fit to be part of a URL.
pub(super) fn link_path(path: &Path) -> Option<Vec<u8>> {
    let real = path.canonicalize().ok()?.into_os_string().into_encoded_bytes();
    // Windows gives `\\?\C:\folder`, which is `/C:/folder` in a URL.
    let real = real.strip_prefix(br"\\?").unwrap_or(&real);
    let mut encoded = Vec::new();
    for &byte in real {
        match byte {
            b'\\' if cfg!(windows) => encoded.push(b'/'),
            b'/' | b':' | b'-' | b'.' | b'_' | b'~' | 0x80.. => encoded.push(byte),
            _ if byte.is_ascii_alphanumeric() => encoded.push(byte),
            _ => encoded.extend(format!("%{byte:02X}").bytes()),
        }
    }
    Some(encoded)
}
