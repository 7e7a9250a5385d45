//! What may name an instance or a solver.

use std::cmp::Ordering;

use nvep_core::support::quoted;
use nvep_core::{Error, Result};

/// Labels of a design's trials start with this, and no others.
pub(crate) const TRIAL_PREFIX: &str = "doe:";
const MAX_BYTES: usize = 200;

/// A record is one line, and readers of CSV trim their cells.
pub(crate) fn check(label: &str) -> Result<()> {
    let fault = if label.is_empty() || label.trim() != label {
        "is empty, or starts or ends with a space"
    } else if label.contains(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}')) {
        "holds a control character"
    } else if label.len() > MAX_BYTES {
        "is longer than 200 bytes"
    } else if label.starts_with(TRIAL_PREFIX) {
        "starts with `doe:`, which marks a design's trials"
    } else {
        return Ok(());
    };
    Err(Error::input(format!("the label {} {fault}", quoted(label))))
}

/// An instance's label also names its file in the store.
pub(crate) fn check_instance(label: &str) -> Result<()> {
    check(label)?;
    if label.contains(['/', '\\']) || (cfg!(windows) && label.contains(':')) {
        return Err(Error::input(format!(
            "the label {} cannot name a file; leave out its slashes",
            quoted(label)
        )));
    }
    Ok(())
}

/// Puts `fleet-2` before `fleet-10`.
pub(super) fn natural_order(one: &str, other: &str) -> Ordering {
    fn pieces(text: &str) -> impl Iterator<Item = (usize, &[u8])> {
        let pieces = text.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        pieces
            .map(|piece| (if piece[0].is_ascii_digit() { piece.len() } else { usize::MAX }, piece))
    }
    pieces(one).cmp(pieces(other))
}
