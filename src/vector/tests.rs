//! Runs each kernel on texts that touch an unreadable page, so that any stray load is a crash.

use super::*;

const LONGEST: usize = 300;
const LETTERS: &[u8] = b"aaaaAb\0\x80\xE1\xFF";

/// A writable page between two that cannot be read.
fn guarded_page() -> &'static mut [u8] {
    // SAFETY: the mapping is fresh and never unmapped, and only its middle page is handed out.
    unsafe {
        let size = libc::sysconf(libc::_SC_PAGESIZE) as usize;
        let flags = libc::MAP_PRIVATE | libc::MAP_ANON;
        let pages = libc::mmap(std::ptr::null_mut(), 3 * size, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(pages, libc::MAP_FAILED);
        let middle = pages.add(size);
        assert_eq!(libc::mprotect(middle, size, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(middle.cast(), size)
    }
}

fn offered<F: Vectorized>(isa: Isa, filter: &F, text: &[u8], from: usize) -> Vec<usize> {
    let (kernel, mut positions) = (isa.kernel::<F, F>(), Vec::new());
    loop {
        let passed = kernel.find(filter, text, positions.last().map_or(from, |last| last + 1));
        if passed.bits == 0 {
            return positions;
        }
        positions.extend(passed);
    }
}

/// Texts of each length at each distance from either end of a guarded page, with a place in each.
fn each_text(mut visit: impl FnMut(&[u8], usize)) {
    let (page, mut rng) = (guarded_page(), fastrand::Rng::with_seed(1));
    for len in 0..=LONGEST {
        for gap in 0..=32 {
            for start in [gap, page.len() - len - gap] {
                let text = &mut page[start..start + len];
                let letters = if rng.bool() { LETTERS } else { &LETTERS[..5] };
                text.fill_with(|| letters[rng.usize(..letters.len())]);
                // A blank stretch lets the loops run on.
                let (low, high) = (rng.usize(..=len), rng.usize(..=len));
                text[low.min(high) / 4..high].fill(if rng.bool() { b'-' } else { b'a' });
                visit(text, if rng.bool() { 0 } else { rng.usize(..=len) });
            }
        }
    }
}

/// All instruction sets offer every position that passes, in order, and if `is_exact` no other.
fn check(filter: &impl Vectorized, is_exact: bool) {
    let mut passed = 0;
    each_text(|text, from| {
        let testable = from..(text.len() + 1).saturating_sub(filter.span());
        let passing: Vec<_> = testable.clone().filter(|&at| filter.passes(&text[at..])).collect();
        for isa in Isa::available() {
            let mut got = offered(isa, filter, text, from);
            assert!(got.is_sorted_by(|a, b| a < b) && got.iter().all(|at| testable.contains(at)));
            got.retain(|at| is_exact || passing.contains(at));
            assert_eq!(got, passing, "{text:?} from {from}, {isa:?}");
        }
        passed += passing.len();
    });
    assert!(passed > 100);
}

fn set(bytes: &[u8]) -> ByteSet {
    bytes.iter().copied().collect()
}

#[test]
fn bytes() {
    check(&[(3, 0xE1_u8)], true);
    check(&[(31, b'a'), (0, b'A')], true);
}

#[test]
fn cubes() {
    let [a, any_a, high] = [&b"a"[..], b"aA", b"\xE1"].map(|bytes| Cube::around(&set(bytes)));
    check(&[(0, high)], true);
    check(&[(31, a), (0, any_a)], true);
    check(&[(2, any_a), (7, high), (3, a)], true);
    check(&[(0, a), (1, a), (5, any_a), (16, a), (9, a), (4, any_a)], true);
}

#[test]
fn nibbles() {
    fn filter<const N: usize>(offsets: [usize; N]) -> Nibbles<N> {
        offsets.map(|offset| {
            let mut column = NibbleColumn::at(offset);
            column.allow(0, Halves::around(&set(b"a\xFF")));
            column
                .allow(7, if offset == 1 { Halves::ANY } else { Halves::around(&set(b"\0\x80")) });
            column.allow(7, Halves::of_byte(b'b'));
            column
        })
    }
    check(&filter([0, 1]), true);
    check(&filter([4, 31, 0]), true);
    check(&filter([1, 2, 3, 17]), true);
    check(&filter([0, 1, 2, 3, 5, 8]), true);
}

#[test]
fn byte_sets() {
    check(&set(b"\0\x80"), true);
    check(&set(b"aA").complement(), true);
    check(&ByteSet::range(b'b', 0xE1), true);
}

#[test]
fn sets_at_an_offset() {
    check(&Members { offset: 31, set: set(b"aA\xE1") }, true);
    check(&Distinct::of(&Members { offset: 2, set: set(b"\0b\xE1\xFF") }).unwrap(), true);
    assert!(Distinct::of(&Members { offset: 0, set: set(b"aA") }).is_none());
}

#[test]
fn runs_backward() {
    for members in [&b"aA-"[..], b"a\xE1\xFF\0bA", b""] {
        each_text(|text, floor| {
            let run = text[floor..].iter().rev().take_while(|byte| members.contains(byte)).count();
            for isa in Isa::available() {
                assert_eq!(isa.start_of_run(&set(members), text, floor), text.len() - run);
            }
        });
    }
}

#[test]
fn stretches() {
    for len in [1, 2, 3, 8, 13, 17, 32] {
        check(&Stretch::new(set(b"aA\xE1"), len), false);
    }
}

#[test]
fn a_range_has_its_members_and_no_others() {
    for low in 0..=u8::MAX {
        for high in low..=u8::MAX {
            assert_eq!(ByteSet::range(low, high), (low..=high).collect());
        }
    }
}

#[test]
fn classes() {
    let members = set(b"a\xE1\0");
    each_text(|text, _| {
        for isa in Isa::available() {
            let mut words = [0; 5];
            isa.classify(&members, text, &mut words);
            let found = (0..320).filter(|at| words[at / 64] >> (at % 64) & 1 != 0);
            assert!(found.eq((0..text.len()).filter(|&at| members.contains(text[at]))), "{isa:?}");
        }
    });
}
