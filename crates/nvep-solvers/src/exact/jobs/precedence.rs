//! The precedence theorem: where the lines of two jobs cross decides which of them goes first.
//!
//! docs/exact.md states the theorem, with its claims (a) and (b).
//!
//! **Proof.** Write p, u for j's length and weight, q, v for i's, and E = s + p + L + q. Over the
//! block B between them, whose jobs end c ≤ L after its start, let D(x, y) = Σ w/((x + c)(y + c)).
//! Delaying B's start from x to y loses (y − x)·D(x, y). None of three rearrangements of j B i may
//! gain:
//!
//! ```text
//! B j i:   p·D(s, s+p)  ≤  u·L / ((s+p)(s+p+L))                                    (1)
//! j i B:   q·D(s+p, s+p+q)  ≥  v·L / ((s+p+q)·E)                                   (2)
//! i B j:   v(p+L) / ((s+q)·E)  ≤  u(q+L) / ((s+p)·E) + (q−p)·D(s+p, s+q)           (3)
//! ```
//!
//! For p ≤ q, term by term D(s+p, s+q) ≤ D(s, s+p)·(s+L)/(s+q+L). With (1), and since E(s+L) ≤
//! (s+p+L)(s+q+L), that is at most u·L/(p(s+p)E). Then (3) gives v/(q(s+q)) ≤ u/(p(s+p)), which is
//! claim (a).
//!
//! For p ≥ q, term by term D(s+p, s+q) ≥ D(s+p, s+p+q)·E/(s+q+L). Put that and (2) into (3). Claim
//! (b) then reduces to (p+L)/(s+q) ≥ L/(s+p+q), which is true. ∎
//!
//! Where two lines tie, an infinitesimal change of the weights in favour of the sorted order breaks
//! the tie, so at least one optimum obeys the theorem.

use super::sorted::Job;

/// Times within this relative distance count as equal, so that rounding never prunes a split.
pub(crate) const TIME_TOLERANCE: f64 = 1e-12;
/// A value below a time multiplied by this factor is below that time in exact arithmetic too.
pub(crate) const SAFETY_FACTOR: f64 = 1.0 - 4.0 * TIME_TOLERANCE;

/// The threshold y of a job with a lower index than `pivot`: the job can follow the pivot only if
/// the pivot completes by then. The result increases with `slope` and `length`, also when rounded.
#[inline(always)]
pub(crate) fn threshold(slope: f64, length: f64, pivot: &Job) -> f64 {
    let crossing = slope * (length - pivot.length) / (pivot.slope - slope);
    if length <= pivot.length { 0.0 } else { crossing }
}

/// Whether no two of the jobs' lines cross after `start`. The given order is then optimal.
pub(crate) fn stay_in_order(jobs: &[Job], start: f64) -> bool {
    jobs.iter().zip(&jobs[1..]).all(|(job, next)| {
        threshold(job.slope, job.length, next) <= (start + next.length) * SAFETY_FACTOR
    })
}
