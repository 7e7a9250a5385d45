//! Bounds on a set's best value between two starts, from its convexity.

/// A start, with an upper bound on the set's best value from there.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    pub(super) start: f64,
    pub(super) value: f64,
}

/// What bounds the slope and the curvature of a set's best value. docs/exact.md has the formulas.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    /// The total length of the set's jobs.
    pub(super) length: f64,
    pub(super) longest: f64,
    /// The least weight per length among the jobs.
    pub(super) least_ratio: f64,
    pub(super) greatest_ratio: f64,
}

impl Shape {
    /// The chord, less the sag that the least curvature guarantees.
    #[inline]
    pub(super) fn between(&self, earlier: Knot, start: f64, later: Knot) -> f64 {
        let (behind, ahead) = (start - earlier.start, later.start - start);
        let chord = (earlier.value * ahead + later.value * behind) / (behind + ahead);
        chord - self.sag(behind, ahead, later.start)
    }

    /// How far the value is below the chord at least, at a start that is so far `behind` and `ahead`
    /// of its ends, the later of which is `end`.
    #[inline(always)]
    pub(super) fn sag(&self, behind: f64, ahead: f64, end: f64) -> f64 {
        let (near, far) = (end + self.longest, end + self.longest + self.length);
        let scale = 1.0 / (near * far);
        0.5 * self.least_ratio * (behind * self.length * scale) * (ahead * (near + far) * scale)
    }

    /// The value falls at least this fast after a known start.
    pub(super) fn after(&self, earlier: Knot, start: f64) -> f64 {
        let (near, far) = (start + self.longest, earlier.start + self.longest + self.length);
        earlier.value - self.least_ratio * ((start - earlier.start) / near) * (self.length / far)
    }

    /// The value is at most this much higher before a known start.
    pub(super) fn before(&self, start: f64, later: Knot) -> f64 {
        let rise = self.greatest_ratio * ((later.start - start) / start);
        later.value + rise * (self.length / (later.start + self.length))
    }
}
