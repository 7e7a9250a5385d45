//! The sets of jobs that the search has met, each stored once, and the cuts between them.

use std::hash::BuildHasher;
use std::ops::Range;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::chunks::{self, Chunks, Runs};
use super::curve::Curve;
use super::jobs::Job;
use super::overtaking::Rankings;
use super::split::{Division, Splitter, choose_pivot, stay_in_order};
use super::starts::Starts;

/// A set of jobs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Part {
    Empty,
    Single(u32),
    Set(u32),
}

#[derive(Debug)]
pub(super) struct Set {
    runs: Range<u32>,
    size: u32,
    pub(super) pivot: u32,
    /// All the cuts that can be optimal for a start within `covered`.
    cuts: Range<u32>,
    covered: Starts,
    pub(super) curve: Curve,
}

#[derive(Clone, Copy, Debug)]
struct Cut {
    division: Division,
    /// Built on first use.
    sides: Option<[Part; 2]>,
}

#[derive(Debug)]
pub(super) struct Graph<'a> {
    pub(super) jobs: &'a [Job],
    chunks: &'a Chunks<'a>,
    pub(super) sets: Vec<Set>,
    runs: Vec<(u32, u32)>,
    cuts: Vec<Cut>,
    /// Each set with its hash. Equality is decided on the members, never on the hash.
    index: HashTable<(u32, u32)>,
    hasher: DefaultHashBuilder,
    splitter: Splitter,
    rankings: Rankings,
    /// Jobs looked at since the caller last reset this.
    pub(super) steps: usize,
    /// All the steps so far that went into finding cuts.
    pub(super) splitting_steps: usize,
}

/// A table of sets keeps half of each hash, and takes bits from both ends of the whole.
pub(super) fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn span(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

impl<'a> Graph<'a> {
    pub(super) fn new(chunks: &'a Chunks<'a>) -> Self {
        Self {
            jobs: chunks.jobs,
            chunks,
            sets: Vec::new(),
            runs: Vec::new(),
            cuts: Vec::new(),
            index: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            splitter: Splitter::default(),
            rankings: Rankings::default(),
            steps: 0,
            splitting_steps: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        // While the index grows, the old table and the new one exist together.
        size_of_val(&self.sets[..])
            + size_of_val(&self.runs[..])
            + size_of_val(&self.cuts[..])
            + 3 * self.index.allocation_size()
            + self.rankings.bytes()
    }

    pub(super) fn length(&self, part: Part) -> f64 {
        match part {
            Part::Empty => 0.0,
            Part::Single(job) => self.jobs[job as usize].length,
            Part::Set(set) => self.sets[set as usize].curve.shape.length,
        }
    }

    pub(super) fn intern(&mut self, runs: &Runs) -> Part {
        match *runs {
            [] => return Part::Empty,
            [(start, end)] if end == start + 1 => return Part::Single(start),
            _ => {}
        }
        let hash = self.hasher.hash_one(runs) as u32;
        let same = |&(set, other): &(u32, u32)| {
            other == hash && self.runs[span(&self.sets[set as usize].runs)] == *runs
        };
        if let Some(&(set, _)) = self.index.find(widen(hash), same) {
            return Part::Set(set);
        }
        let size = chunks::size(runs) as usize;
        self.steps += 8 * runs.len() + size.min(128);
        let (id, first) = (self.sets.len() as u32, self.runs.len() as u32);
        self.runs.extend_from_slice(runs);
        self.sets.push(Set {
            runs: first..self.runs.len() as u32,
            size: size as u32,
            pivot: choose_pivot(self.chunks, runs, size),
            cuts: 0..0,
            covered: Starts::NONE,
            curve: Curve::new(self.chunks.shape(runs)),
        });
        self.index.insert_unique(widen(hash), (id, hash), |&(_, hash)| widen(hash));
        Part::Set(id)
    }

    /// The jobs of a set that is asked for the first time, if they are neighbours whose best
    /// order at `start` is that of their indices.
    pub(super) fn sorted_run(&self, set: u32, start: f64) -> Option<Range<u32>> {
        let set = &self.sets[set as usize];
        let &[(first, end)] = &self.runs[span(&set.runs)] else { return None };
        (set.curve.is_blank() && stay_in_order(&self.jobs[span(&(first..end))], start))
            .then_some(first..end)
    }

    /// Appends the sides of every cut that can be optimal when `set` starts at `start`.
    pub(super) fn candidates(&mut self, set: u32, start: f64, found: &mut Vec<[Part; 2]>) {
        self.cover(set, start);
        let cuts = span(&self.sets[set as usize].cuts);
        self.steps += 16 + cuts.len();
        for cut in cuts {
            let Cut { division, sides } = self.cuts[cut];
            if division.starts.contains(start) {
                let sides = sides.unwrap_or_else(|| self.build_sides(set, division));
                self.cuts[cut].sides = Some(sides);
                found.push(sides);
            }
        }
        self.steps += self.splitter.steps;
        self.splitting_steps += std::mem::take(&mut self.splitter.steps);
    }

    /// Widens the span of starts whose cuts are known. Most sets are met at one start only.
    fn cover(&mut self, set: u32, start: f64) {
        let set = &mut self.sets[set as usize];
        if set.covered.contains(start) {
            return;
        }
        let (earliest, latest) = (set.covered.earliest.min(start), set.covered.latest.max(start));
        let margin = 2.0 * (latest - earliest) + 1e-13 * start;
        set.covered = Starts { earliest: (earliest - margin).max(0.0), latest: latest + margin };
        let (known, first) = (span(&set.cuts), self.cuts.len() as u32);
        let (runs, ranking) = (&self.runs[span(&set.runs)], self.rankings.get(set.pivot, set.size));
        let sorted =
            self.splitter.find_divisions(self.chunks, runs, set.pivot, ranking, set.covered);
        self.rankings.note(self.jobs, set.pivot, sorted);
        for &division in &self.splitter.divisions {
            let old = self.cuts[known.clone()]
                .binary_search_by(|cut| cut.division.threshold.total_cmp(&division.threshold));
            let sides = old.ok().and_then(|old| self.cuts[known.start + old].sides);
            self.cuts.push(Cut { division, sides });
        }
        set.cuts = first..self.cuts.len() as u32;
    }

    fn build_sides(&mut self, set: u32, division: Division) -> [Part; 2] {
        let (set, mut splitter) = (&self.sets[set as usize], std::mem::take(&mut self.splitter));
        splitter.divide(
            self.chunks,
            &self.runs[span(&set.runs)],
            set.pivot,
            self.rankings.get(set.pivot, set.size),
            division.threshold,
        );
        let sides = [self.intern(&splitter.before), self.intern(&splitter.after)];
        self.splitter = splitter;
        sides
    }
}
