//! The times at which a set of jobs may start.

/// A span of start times, with both its ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Starts {
    pub(super) earliest: f64,
    pub(super) latest: f64,
}

impl Starts {
    pub(super) const NONE: Self = Self { earliest: f64::INFINITY, latest: f64::NEG_INFINITY };

    pub(super) fn within(self, other: Self) -> Self {
        Self { earliest: self.earliest.max(other.earliest), latest: self.latest.min(other.latest) }
    }

    /// The least span that holds both.
    pub(super) fn join(self, other: Self) -> Self {
        Self { earliest: self.earliest.min(other.earliest), latest: self.latest.max(other.latest) }
    }

    pub(super) fn delayed(self, delay: f64) -> Self {
        Self { earliest: self.earliest + delay, latest: self.latest + delay }
    }

    pub(super) fn at(start: f64) -> Self {
        Self { earliest: start, latest: start }
    }

    pub(super) fn is_empty(self) -> bool {
        self.earliest > self.latest
    }

    /// The places of those among rising `starts` that it holds.
    #[inline]
    pub(super) fn places_in(self, starts: &[f64]) -> std::ops::Range<usize> {
        match starts {
            [first, .., last] if self.earliest <= *first && *last <= self.latest => 0..starts.len(),
            _ => {
                let first = starts.partition_point(|&start| start < self.earliest);
                first..first + starts[first..].partition_point(|&start| start <= self.latest)
            }
        }
    }

    pub(super) fn contains(self, start: f64) -> bool {
        (self.earliest..=self.latest).contains(&start)
    }
}
