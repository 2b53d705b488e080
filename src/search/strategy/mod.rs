//! The ways to search. Each has a file, and [`choose`] picks one when a regex is compiled.

mod anchored_end;
mod anchored_start;
mod base;
mod literals;
mod prefiltered;
mod rules;
mod unfiltered;
mod words;

use super::core::Core;
use crate::syntax::hir::Side;
use anchored_end::AnchoredEnd;
use anchored_start::AnchoredStart;
pub(super) use base::Strategy;
use literals::Literals;
use prefiltered::Prefiltered;
use rules::Rules;
use unfiltered::Unfiltered;
pub(super) use words::WordsOnly;

pub(super) fn choose(core: &Core) -> Box<dyn Strategy> {
    let whole = for_whole(core);
    if Rules::suits(core, &*whole) { Box::new(Rules::new(whole, for_whole)) } else { whole }
}

/// The strategy that takes all of the patterns together.
fn for_whole(core: &Core) -> Box<dyn Strategy> {
    if !core.settings.tuning.shortcuts {
        Box::new(Unfiltered)
    } else if core.is_anchored(Side::Behind) {
        Box::new(AnchoredStart::new(core))
    } else if core.is_anchored(Side::Ahead) && !core.settings.is_set {
        Box::new(AnchoredEnd { for_streams: unanchored(core) })
    } else {
        unanchored(core)
    }
}

fn unanchored(core: &Core) -> Box<dyn Strategy> {
    match Literals::new(core) {
        Some(literals) => Box::new(literals),
        None => Box::new(Prefiltered::new(core)),
    }
}
