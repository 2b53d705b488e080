//! The few calls of Hyperscan's C library that the benchmark needs.

use std::ffi::{CString, c_char, c_int, c_uint, c_void};
use std::ptr::{null, null_mut};

const SINGLE_MATCH: c_uint = 8;
const ALLOW_EMPTY: c_uint = 16;
const BLOCK_MODE: c_uint = 1;

type OnMatch = extern "C" fn(c_uint, u64, u64, c_uint, *mut c_void) -> c_int;

#[link(name = "hs")]
unsafe extern "C" {
    fn hs_compile_multi(
        patterns: *const *const c_char,
        flags: *const c_uint,
        ids: *const c_uint,
        count: c_uint,
        mode: c_uint,
        platform: *const c_void,
        database: *mut *mut c_void,
        error: *mut *mut c_void,
    ) -> c_int;
    fn hs_alloc_scratch(database: *const c_void, scratch: *mut *mut c_void) -> c_int;
    fn hs_scan(
        database: *const c_void,
        text: *const u8,
        len: c_uint,
        flags: c_uint,
        scratch: *mut c_void,
        on_match: OnMatch,
        context: *mut c_void,
    ) -> c_int;
}

/// A set that reports each pattern once. Its memory lasts until the program ends.
pub struct Hyperscan {
    database: *mut c_void,
    scratch: *mut c_void,
}

impl Hyperscan {
    pub fn new(patterns: &[String]) -> Option<Hyperscan> {
        let texts: Vec<CString> =
            patterns.iter().map(|it| CString::new(&**it).ok()).collect::<Option<_>>()?;
        let pointers = Vec::from_iter(texts.iter().map(|text| text.as_ptr()));
        let (flags, ids) = (
            vec![SINGLE_MATCH | ALLOW_EMPTY; texts.len()],
            Vec::from_iter(0..texts.len() as c_uint),
        );
        let (mut database, mut scratch, mut error) = (null_mut(), null_mut(), null_mut());
        // SAFETY: the three lists are as long as the count says, and outlive the call.
        let is_built = unsafe {
            hs_compile_multi(
                pointers.as_ptr(),
                flags.as_ptr(),
                ids.as_ptr(),
                ids.len() as c_uint,
                BLOCK_MODE,
                null(),
                &mut database,
                &mut error,
            ) == 0
                && hs_alloc_scratch(database, &mut scratch) == 0
        };
        is_built.then_some(Hyperscan { database, scratch })
    }

    /// How many patterns match.
    pub fn count(&self, text: &[u8]) -> usize {
        extern "C" fn add(_: c_uint, _: u64, _: u64, _: c_uint, count: *mut c_void) -> c_int {
            // SAFETY: it is the `usize` below.
            unsafe { *count.cast::<usize>() += 1 };
            0
        }
        let mut count = 0_usize;
        // SAFETY: the scratch was made for this database, and the type is not `Sync`.
        let status = unsafe {
            hs_scan(
                self.database,
                text.as_ptr(),
                text.len() as c_uint,
                0,
                self.scratch,
                add,
                (&raw mut count).cast(),
            )
        };
        assert_eq!(status, 0);
        count
    }
}
