//! Orders and random keys: their objective, their moves and populations of them.

pub(crate) mod interval;
pub(crate) mod keys;
pub(crate) mod moves;
pub(crate) mod objective;
pub(crate) mod population;
pub(crate) mod scored_order;
