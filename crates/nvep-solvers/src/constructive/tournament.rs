//! Repeatedly takes the lowest of many lines as the load grows, in about n log² n steps.
//!
//! This is a kinetic tournament: each match remembers the load at which its result may change.

/// `numerator · (load + consumption) / denominator`; infinite for a vehicle without fuel.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Line {
    pub(crate) numerator: f64,
    pub(crate) denominator: f64,
    pub(crate) consumption: f64,
    /// What the tournament yields; the lower wins a tie.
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

const NOBODY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Match {
    winner: u32,
    /// The least load at which this match or one below it must be played again.
    expires: f64,
}

/// Yields the ids of its lines; each one taken adds its consumption to the load.
#[derive(Debug, Default)]
pub(crate) struct Tournament {
    lines: Vec<Line>,
    /// A binary heap layout: the final at 1, the lines from `lines.len()` on.
    matches: Vec<Match>,
    load: f64,
}

impl Tournament {
    /// Lines sorted by slope make for the fewest replays.
    pub(crate) fn start(&mut self, lines: impl Iterator<Item = Line>, load: f64) {
        self.lines.clear();
        self.lines.extend(lines);
        self.load = load;
        let count = self.lines.len();
        self.matches.clear();
        self.matches.resize(count, Match { winner: NOBODY, expires: f64::INFINITY });
        self.matches
            .extend((0..count as u32).map(|winner| Match { winner, expires: f64::INFINITY }));
        (1..count).rev().for_each(|node| self.play(node));
    }

    fn play(&mut self, node: usize) {
        let (left, right) = (self.matches[2 * node], self.matches[2 * node + 1]);
        let mut result = Match {
            winner: left.winner.min(right.winner),
            expires: left.expires.min(right.expires),
        };
        if let (Some(one), Some(other)) =
            (self.lines.get(left.winner as usize), self.lines.get(right.winner as usize))
        {
            let left_wins = (one.at(self.load), one.id) < (other.at(self.load), other.id);
            let (won, lost) = if left_wins { (one, other) } else { (other, one) };
            result.winner = if left_wins { left.winner } else { right.winner };
            let (steep, flat) = (won.slope(), lost.slope());
            if flat < steep {
                // Slightly early, so that rounding cannot hide the crossing.
                let crossing = flat * (lost.consumption - won.consumption) / (steep - flat)
                    * (1.0 - 1e-9)
                    - won.consumption;
                result.expires = result.expires.min(crossing);
            }
        }
        self.matches[node] = result;
    }

    fn replay_expired(&mut self, node: usize) {
        if node < self.lines.len() && self.matches[node].expires <= self.load {
            self.replay_expired(2 * node);
            self.replay_expired(2 * node + 1);
            self.play(node);
        }
    }
}

impl Iterator for Tournament {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        let winner = self.matches.get(1)?.winner as usize;
        let line = *self.lines.get(winner)?;
        self.load += line.consumption;
        let mut node = self.lines.len() + winner;
        self.matches[node].winner = NOBODY;
        while node > 1 {
            self.replay_expired(node ^ 1);
            node /= 2;
            self.play(node);
        }
        Some(line.id as usize)
    }
}
