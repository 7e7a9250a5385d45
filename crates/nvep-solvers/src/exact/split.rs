//! The ways in which a set of jobs can fall on the two sides of a pivot.
//!
//! No job that is shorter than the pivot may have a steeper line. Then the pivot's completion
//! time alone settles every other job's side; docs/exact.md has the proof.

use std::ops::Range;

use super::chunks::{Chunk, Chunks, Runs, Stretch};
use super::jobs::{Job, Sum, greater, lesser};
use super::overtaking::{self, Ranking, Rival, STEPS_A_SORTED_JOB};
use super::starts::Starts;

/// Times this close count as equal when a cut is tested, so that doubt keeps the branch.
const DOUBT: f64 = 1e-12;
/// A time that is shortened by this factor is beyond doubt.
const SURELY: f64 = 1.0 - 4.0 * DOUBT;

/// The valid pivot nearest the middle, which keeps the recursion shallow.
pub(super) fn choose_pivot(chunks: &Chunks<'_>, runs: &Runs, size: usize) -> u32 {
    let (mut shortest, mut pivot, mut pivot_offset) = (f64::INFINITY, 0, usize::MAX);
    let (mut from_end, mut is_found) = (0usize, false);
    for &(start, end) in runs.iter().rev() {
        chunks.walk_back(
            start,
            end,
            #[inline(always)]
            |indices, stretch| {
                let jobs = match stretch {
                    Stretch::Chunk(chunk) if is_found || chunk.shortest > shortest => &[],
                    Stretch::Chunk(_) => return false,
                    Stretch::Jobs(jobs) => jobs,
                };
                for (passed, (job, index)) in jobs.iter().zip(indices.clone()).rev().enumerate() {
                    let offset = (from_end + passed).abs_diff(size / 2);
                    if job.length <= shortest && offset < pivot_offset {
                        (shortest, pivot, pivot_offset) = (job.length, index, offset);
                    }
                }
                from_end += indices.len();
                is_found = from_end >= (size / 2).saturating_add(pivot_offset);
                true
            },
        );
        if is_found {
            break;
        }
    }
    pivot
}

/// Whether the jobs' lines stay in this order from `start` on. By the theorem so do the jobs.
pub(super) fn stay_in_order(jobs: &[Job], start: f64) -> bool {
    jobs.iter().zip(&jobs[1..]).all(|(job, next)| {
        overtaking::time(job.slope, job.length, next) <= (start + next.length) * SURELY
    })
}

/// One division of a set: the jobs that overtake the pivot by `threshold` go before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Division {
    pub(super) threshold: f64,
    /// The starts of the set at which it can be optimal.
    pub(super) starts: Starts,
}

/// The pivot, and the jobs that precede it so far.
struct Ahead {
    length: Sum,
    /// They all precede it only if it completes at this time or later.
    precedes_from: f64,
    /// When the last of them overtakes it.
    threshold: f64,
}

impl Ahead {
    fn new(pivot: &Job) -> Self {
        Self { length: Sum::of(pivot.length), precedes_from: 0.0, threshold: 0.0 }
    }

    #[inline(always)]
    fn add(&mut self, rival: &Rival) {
        self.length.add(rival.length);
        self.precedes_from = greater(self.precedes_from, rival.precedes_from);
        self.threshold = greater(self.threshold, rival.time);
    }

    /// The division that leaves the rest behind, whose first overtakes at `time`, if it can be
    /// optimal at one of `starts`.
    #[inline(always)]
    fn division(&self, time: f64, starts: Starts) -> Option<Division> {
        let (earliest, latest) = (self.precedes_from * (1.0 - DOUBT), time * (1.0 + DOUBT));
        if latest < earliest || time <= self.threshold {
            return None;
        }
        let possible = Starts { earliest, latest }.delayed(-self.length.value());
        (!possible.within(starts).is_empty())
            .then_some(Division { threshold: self.threshold, starts: possible })
    }
}

/// Work space for splitting.
#[derive(Debug, Default)]
pub(super) struct Splitter {
    /// The jobs whose side is open.
    open: Vec<Rival>,
    /// By index: all bits set for a member of the set, else none.
    is_member: Vec<i8>,
    /// Jobs and chunks looked at since the caller last reset this.
    pub(super) steps: usize,
    pub(super) divisions: Vec<Division>,
    pub(super) before: Vec<(u32, u32)>,
    pub(super) after: Vec<(u32, u32)>,
}

impl Splitter {
    /// Lists in `divisions` all that can be optimal at one of `starts`. Returns how many jobs it sorted.
    pub(super) fn find_divisions(
        &mut self,
        chunks: &Chunks<'_>,
        runs: &Runs,
        pivot: u32,
        ranking: Option<&Ranking>,
        starts: Starts,
    ) -> usize {
        self.divisions.clear();
        let mut ahead = Ahead::new(&chunks.jobs[pivot as usize]);
        if let Some(ranking) = ranking {
            self.follow_ranking(ahead, runs, &ranking.rivals, starts);
            self.steps += ranking.rivals.len();
            return 0;
        }
        self.gather(&mut ahead, chunks, runs, pivot, starts.earliest);
        let first_excluded = self.settle(&mut ahead, starts);
        self.open.sort_unstable_by_key(|rival| rival.time.to_bits());
        for rival in &self.open {
            self.divisions.extend(ahead.division(rival.time, starts));
            ahead.add(rival);
        }
        self.divisions.extend(ahead.division(first_excluded, starts));
        self.steps += STEPS_A_SORTED_JOB * self.open.len();
        self.open.len()
    }

    fn follow_ranking(
        &mut self,
        mut ahead: Ahead,
        runs: &Runs,
        ranking: &[(Rival, u32)],
        starts: Starts,
    ) {
        self.is_member.clear();
        self.is_member.resize(ranking.len(), 0);
        for &(start, end) in runs.iter().take_while(|run| (run.0 as usize) < ranking.len()) {
            self.is_member[start as usize..ranking.len().min(end as usize)].fill(-1);
        }
        for (rival, index) in ranking {
            // Other jobs count as nothing. A branch on that would be mispredicted all the time.
            let mask = i64::from(self.is_member[*index as usize]).cast_unsigned();
            let keep = |value: f64| f64::from_bits(value.to_bits() & mask);
            let rival = Rival {
                time: keep(rival.time),
                precedes_from: keep(rival.precedes_from),
                length: keep(rival.length),
            };
            if let Some(division) = ahead.division(rival.time, starts) {
                self.divisions.push(division);
            }
            ahead.add(&rival);
        }
        self.divisions.extend(ahead.division(f64::INFINITY, starts));
    }

    /// Lists the jobs of lower index as open, but for those that are ahead from `earliest` on.
    fn gather(
        &mut self,
        ahead: &mut Ahead,
        chunks: &Chunks<'_>,
        runs: &Runs,
        pivot: u32,
        earliest: f64,
    ) {
        let own = &chunks.jobs[pivot as usize];
        self.open.clear();
        for &(start, end) in runs.iter().take_while(|run| run.0 < pivot) {
            chunks.walk(
                start,
                end.min(pivot),
                #[inline(always)]
                |indices, stretch| match stretch {
                    Stretch::Jobs(jobs) => {
                        self.steps += 4 + jobs.len();
                        for rival in jobs.iter().map(|job| Rival::new(job, own)) {
                            if rival.time < (earliest + ahead.length.value()) * SURELY {
                                ahead.add(&rival)
                            } else {
                                self.open.push(rival)
                            }
                        }
                        true
                    }
                    Stretch::Chunk(chunk) => {
                        let soonest = (earliest + ahead.length.value()) * SURELY;
                        self.steps += 4 + chunks.jobs_of_smallest(&indices).map_or(0, <[Job]>::len);
                        let as_one = |span| as_one_rival(chunk, span, soonest);
                        let closely =
                            || as_one(exact_span(chunks.jobs_of_smallest(&indices)?, own));
                        match as_one(overtaking::span(chunk, own)).or_else(closely) {
                            Some(rival) if rival.time < soonest => ahead.add(&rival),
                            Some(rival) => self.open.push(rival),
                            None => return false,
                        }
                        true
                    }
                },
            );
        }
    }

    /// Settles the clear cases, so that few are left to sort. Returns when the first of those that
    /// surely follow the pivot would overtake it.
    fn settle(&mut self, ahead: &mut Ahead, starts: Starts) -> f64 {
        let mut first_excluded = f64::INFINITY;
        loop {
            let undecided = self.open.len();
            let open_length: f64 = self.open.iter().map(|rival| rival.length).sum();
            let soonest = (starts.earliest + ahead.length.value()) * SURELY;
            let last = (starts.latest + ahead.length.value() + open_length) * (1.0 + 1e-6);
            self.open.retain(|rival| {
                if rival.time < soonest {
                    ahead.add(rival);
                } else if rival.time > last {
                    first_excluded = first_excluded.min(rival.time);
                }
                (soonest..=last).contains(&rival.time)
            });
            if self.open.len() < 16 || self.open.len() * 8 > undecided * 7 {
                return first_excluded;
            }
        }
    }

    /// Fills `before` and `after` with the two sides of a division.
    pub(super) fn divide(
        &mut self,
        chunks: &Chunks<'_>,
        runs: &Runs,
        pivot: u32,
        ranking: Option<&Ranking>,
        threshold: f64,
    ) {
        let own = &chunks.jobs[pivot as usize];
        self.before.clear();
        self.after.clear();
        for &(start, end) in runs {
            chunks.walk(
                start,
                end.min(pivot),
                #[inline(always)]
                |indices, stretch| {
                    self.steps += 4;
                    match stretch {
                        Stretch::Chunk(chunk) => match overtaking::span(chunk, own) {
                            (_, last) if last <= threshold => {
                                append(&mut self.before, indices.start, indices.end)
                            }
                            (first, _) if first > threshold => {
                                append(&mut self.after, indices.start, indices.end)
                            }
                            _ => return false,
                        },
                        Stretch::Jobs(jobs) => {
                            self.steps += jobs.len();
                            let push =
                                |bits: u64, time: f64| bits << 1 | u64::from(time <= threshold);
                            let overtaken = match ranking {
                                Some(ranking) => ranking.times
                                    [indices.start as usize..indices.end as usize]
                                    .iter()
                                    .copied()
                                    .rfold(0, push),
                                None => jobs
                                    .iter()
                                    .map(|job| overtaking::time(job.slope, job.length, own))
                                    .rfold(0, push),
                            };
                            self.sort_out(indices, overtaken);
                        }
                    }
                    true
                },
            );
            if end > pivot + 1 {
                append(&mut self.after, start.max(pivot + 1), end);
            }
        }
    }

    /// `overtaken` has a bit for each of the `indices`, from the lowest up.
    #[inline(always)]
    fn sort_out(&mut self, indices: Range<u32>, mut overtaken: u64) {
        let mut first = indices.start;
        while first < indices.end {
            let (side, alike) = match overtaken & 1 {
                1 => (&mut self.before, overtaken.trailing_ones()),
                _ => (&mut self.after, overtaken.trailing_zeros()),
            };
            append(side, first, indices.end.min(first + alike));
            (first, overtaken) = (first + alike, overtaken.unbounded_shr(alike));
        }
    }
}

fn exact_span(jobs: &[Job], pivot: &Job) -> (f64, f64) {
    let times = jobs.iter().map(|job| overtaking::time(job.slope, job.length, pivot));
    times.fold((f64::INFINITY, 0.0), |(first, last), time| {
        (lesser(first, time), greater(last, time))
    })
}

/// A chunk whose jobs overtake between `first` and `last` is one rival if they all precede a pivot
/// that completes at `soonest` or later, or if the pivot cannot complete between two of them.
#[inline]
fn as_one_rival(chunk: &Chunk, (first, last): (f64, f64), soonest: f64) -> Option<Rival> {
    let precedes_from = if first > 0.0 { first + chunk.shortest } else { 0.0 };
    (last == 0.0 || last + chunk.longest < soonest || last < precedes_from * SURELY)
        .then(|| Rival { time: last, precedes_from, length: chunk.length.value() })
}

#[inline]
fn append(runs: &mut Vec<(u32, u32)>, start: u32, end: u32) {
    match runs.last_mut() {
        Some(last) if last.1 == start => last.1 = end,
        _ => runs.push((start, end)),
    }
}
