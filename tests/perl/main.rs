//! Atomic groups, groups in look-around, the option `perl`, and the module `fancy`.

mod agreement;
mod model;
mod random;
