//! `marked PATTERN FILE` warms each engine on half of the file, and searches the other half between
//! calls of `mark`, for `count.py` to find in qemu's log.

use std::hint::black_box;

#[unsafe(no_mangle)]
#[inline(never)]
extern "C" fn mark() {
    black_box(());
}

fn marked(text: &[u8], search: impl Fn(&[u8]) -> usize) -> usize {
    let (seen, unseen) = text.split_at(text.len() / 2);
    black_box(search(seen));
    mark();
    let count = black_box(search(black_box(unseen)));
    mark();
    count
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [pattern, path] = &Vec::from_iter(std::env::args().skip(1))[..] else {
        return Err("usage: marked PATTERN FILE".into());
    };
    let text = std::fs::read(path)?;
    let (ours, theirs) = (rxmatch::bytes::Regex::new(pattern)?, regex::bytes::Regex::new(pattern)?);
    assert_eq!(
        marked(&text, |text| ours.find_iter(text).count()),
        marked(&text, |text| theirs.find_iter(text).count()),
    );
    Ok(())
}
