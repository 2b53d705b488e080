//! The orders in which files can be searched.

use std::cmp::Reverse;
use std::fs;
use std::time::SystemTime;

use super::entry::{Entry, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// As the file system lists each directory.
    AsListed,
    /// Each directory by the bytes of its names. Operands keep their places.
    Names,
    PathsReversed,
    Time {
        of: Stamp,
        is_reversed: bool,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stamp {
    Modified,
    Accessed,
    Created,
}

impl Order {
    /// Whether nothing can be searched until all is listed.
    pub(super) fn needs_all(self) -> bool {
        !matches!(self, Order::AsListed | Order::Names)
    }

    pub(super) fn sort(self, entries: &mut [Entry]) {
        match self {
            Order::AsListed | Order::Names => {}
            Order::PathsReversed => entries.sort_by(|a, b| b.path.cmp(&a.path)),
            Order::Time { of, is_reversed: false } => entries.sort_by_cached_key(|it| of.rank(it)),
            Order::Time { of, .. } => entries.sort_by_cached_key(|it| Reverse(of.rank(it))),
        }
    }
}

impl Stamp {
    /// What has no such time counts as the latest.
    fn rank(self, entry: &Entry) -> Result<SystemTime, ()> {
        let path = Some(&entry.path).filter(|_| !matches!(entry.source, Source::Stdin));
        let time = fs::metadata(path.ok_or(())?).and_then(|metadata| match self {
            Stamp::Modified => metadata.modified(),
            Stamp::Accessed => metadata.accessed(),
            Stamp::Created => metadata.created(),
        });
        time.map_err(drop)
    }
}
