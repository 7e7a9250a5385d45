//! A kinetic tournament: repeatedly removes the lowest of many lines while the load increases.
//!
//! The lines are the leaves of a binary tree. Each inner node is a *match*, which stores the lower
//! of its children's winners and the load at which that result may change. After a removal, only
//! the matches above the removed line and the expired matches are played again. Removing all `n`
//! lines takes about `n log² n` steps, where scanning would take `n²`.

/// The function `numerator · (load + consumption) / denominator` of the load.
/// It is infinite for a vehicle without fuel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) numerator: f64,
    pub(crate) denominator: f64,
    pub(crate) consumption: f64,
    /// The number that the tournament yields for this line. The lower id wins a tie.
    pub(crate) id: u32,
}

impl Line {
    pub(crate) fn slope(&self) -> f64 {
        self.numerator / self.denominator
    }

    fn at(&self, load: f64) -> f64 {
        self.numerator * (load + self.consumption) / self.denominator
    }
}

/// The winner of a match whose lines have all been removed. It is greater than any index.
const NO_WINNER: u32 = u32::MAX;
/// The index of the final match. The children of node `i` are `2i` and `2i + 1`.
const ROOT: usize = 1;
/// A match expires earlier than computed by this fraction, so that rounding cannot hide a crossing.
const EXPIRY_MARGIN: f64 = 1e-9;

#[derive(Clone, Copy, Debug)]
struct Match {
    /// An index into `Tournament::lines`, or `NO_WINNER`.
    winner: u32,
    /// The least load at which this match or one below it must be played again.
    expires_at: f64,
}

/// An iterator over the ids of the lowest lines. Each removed line adds its consumption to the load.
#[derive(Debug, Default)]
pub(crate) struct Tournament {
    lines: Vec<Line>,
    /// The tree, laid out as a binary heap. The leaves start at index `lines.len()`.
    matches: Vec<Match>,
    load: f64,
}

impl Tournament {
    /// Starts a new tournament at `load`. Sorting `lines` by slope minimises the replayed matches.
    pub(crate) fn start(&mut self, lines: impl Iterator<Item = Line>, load: f64) {
        self.lines.clear();
        self.lines.extend(lines);
        self.load = load;
        let count = self.lines.len();
        self.matches.clear();
        self.matches.resize(count, Match { winner: NO_WINNER, expires_at: f64::INFINITY });
        self.matches
            .extend((0..count as u32).map(|winner| Match { winner, expires_at: f64::INFINITY }));
        (ROOT..count).rev().for_each(|node| self.play(node));
    }

    /// Decides the match at `node` from the winners of its children, at the current load.
    fn play(&mut self, node: usize) {
        let (left, right) = (self.matches[2 * node], self.matches[2 * node + 1]);
        // If one child has no winner, the other child's winner advances.
        let mut result = Match {
            winner: left.winner.min(right.winner),
            expires_at: left.expires_at.min(right.expires_at),
        };
        if let (Some(one), Some(other)) =
            (self.lines.get(left.winner as usize), self.lines.get(right.winner as usize))
        {
            let left_wins = (one.at(self.load), one.id) < (other.at(self.load), other.id);
            let (winner, loser) = if left_wins { (one, other) } else { (other, one) };
            result.winner = if left_wins { left.winner } else { right.winner };
            let (winner_slope, loser_slope) = (winner.slope(), loser.slope());
            // The result lasts until the two lines cross, which needs the winner to be steeper.
            if loser_slope < winner_slope {
                let crossing = loser_slope * (loser.consumption - winner.consumption)
                    / (winner_slope - loser_slope)
                    * (1.0 - EXPIRY_MARGIN)
                    - winner.consumption;
                result.expires_at = result.expires_at.min(crossing);
            }
        }
        self.matches[node] = result;
    }

    /// Plays every expired match in the subtree of `node` again, from the bottom up.
    fn replay_expired(&mut self, node: usize) {
        if node < self.lines.len() && self.matches[node].expires_at <= self.load {
            self.replay_expired(2 * node);
            self.replay_expired(2 * node + 1);
            self.play(node);
        }
    }
}

impl Iterator for Tournament {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let winner = self.matches.get(ROOT)?.winner as usize;
        let line = *self.lines.get(winner)?;
        self.load += line.consumption;
        let mut node = self.lines.len() + winner;
        self.matches[node].winner = NO_WINNER;
        while node > ROOT {
            let sibling = node ^ 1;
            self.replay_expired(sibling);
            node /= 2;
            self.play(node);
        }
        Some(line.id as usize)
    }
}
