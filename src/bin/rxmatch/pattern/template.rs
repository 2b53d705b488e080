//! Checks the template of `--replace`.

use anyhow::{Result, bail};
use rxmatch::bytes::Regex;

/// Refuses a group that no pattern has, which would otherwise vanish from the output in silence.
pub fn check_template(template: &[u8], regex: &Regex) -> Result<()> {
    let template = String::from_utf8_lossy(template);
    let mut rest = &*template;
    while let Some((_, after)) = rest.split_once('$') {
        let braced = after.strip_prefix('{').and_then(|after| after.split_once('}'));
        let bare_len = after.find(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let (name, after) =
            braced.unwrap_or_else(|| after.split_at(bare_len.unwrap_or(after.len())));
        if name.is_empty() {
            rest = after.strip_prefix('$').filter(|_| braced.is_none()).unwrap_or(after);
            continue;
        }
        let exists = match name.parse::<usize>() {
            Ok(number) => number < regex.captures_len(),
            Err(_) => regex.capture_names().any(|known| known == Some(name)),
        };
        if !exists {
            bail!(
                "--replace: the pattern has no group `{name}`\n\
                 help: write `${{1}}st` to part a group from the text after it, or `$$` for a dollar sign"
            );
        }
        rest = after;
    }
    Ok(())
}
