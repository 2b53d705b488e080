//! Shrinks the engine's windows, thresholds and caches, so that short texts cross them.

use std::cell::Cell;

use super::dice::Dice;

/// The seed from which each size is drawn, or `None` for the real sizes.
pub type Knobs = Option<u64>;

thread_local!(static CURRENT: Cell<Knobs> = const { Cell::new(None) });

pub fn shrunk(dice: &mut Dice) -> Knobs {
    Some(dice.below(1 << 16) as u64)
}

/// Shrunk or real, at even odds.
pub fn random(dice: &mut Dice) -> Knobs {
    if dice.one_in(2) { shrunk(dice) } else { None }
}

/// Runs `work` under `knobs`. A regex must be searched under the knobs that it was built under.
pub fn with<T>(knobs: Knobs, work: impl FnOnce() -> T) -> T {
    struct Restore(Knobs);
    impl Drop for Restore {
        fn drop(&mut self) {
            turn(self.0);
        }
    }
    let _restore = Restore(turn(knobs));
    work()
}

fn turn(knobs: Knobs) -> Knobs {
    rxmatch::tuning::shrink(knobs);
    CURRENT.replace(knobs)
}
