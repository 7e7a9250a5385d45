//! Branch and bound over pivots, on a stack of its own so that depth is no limit and it can pause.

use std::ops::Range;

use super::answer::Answer;
use super::chunks::Chunks;
use super::graph::{Graph, Part};
use super::jobs::Sum;

const EMPTY_SCHEDULE: u32 = u32::MAX;
/// A bound that only just refutes one branch is too loose to help with the next. So every so often
/// a question is answered exactly, which anchors the curves of all the sets below it.
const ANCHOR_EVERY: usize = 10_000;

#[derive(Debug)]
enum Tree {
    /// The schedules before, of and after a pivot.
    Cut([u32; 3]),
    InOrder(Range<u32>),
}

/// One cut of the set in hand, with what is known of its sides.
#[derive(Clone, Copy, Debug)]
struct Branch {
    sides: [Part; 2],
    starts: [f64; 2],
    answers: [Answer; 2],
    pivot_value: f64,
}

impl Branch {
    fn value(&self) -> f64 {
        self.answers[0].value + self.pivot_value + self.answers[1].value
    }
}

/// A value of the set in hand, with the schedules of the two sides that give it.
#[derive(Clone, Copy, Debug)]
struct Reached {
    value: f64,
    sides: [u32; 2],
}

/// The question of a set's best value from `start`. A bound at or below `needed` answers it too.
#[derive(Clone, Copy, Debug)]
struct Question {
    set: u32,
    start: f64,
    needed: f64,
    /// Its branches are those from here up on the shared stack.
    first_branch: usize,
    best: Reached,
    /// The highest bound among the branches that were given up.
    given_up: f64,
    /// The side of the top branch that the question above this one is about.
    awaited: usize,
}

#[derive(Debug)]
pub(super) struct Search<'a> {
    graph: Graph<'a>,
    questions: Vec<Question>,
    branches: Vec<Branch>,
    /// Ids below the number of jobs stand for single jobs, and the others for these.
    schedules: Vec<Tree>,
    candidates: Vec<[Part; 2]>,
    curve_bytes: usize,
    result: Option<Answer>,
    asked: usize,
}

impl<'a> Search<'a> {
    /// Looks for the best schedule, if any has a value above `incumbent`.
    pub(super) fn new(chunks: &'a Chunks<'a>, incumbent: f64) -> Self {
        let jobs = chunks.jobs;
        let mut search = Self {
            graph: Graph::new(chunks),
            questions: Vec::new(),
            branches: Vec::new(),
            schedules: Vec::new(),
            candidates: Vec::new(),
            curve_bytes: 0,
            result: None,
            asked: 0,
        };
        match (jobs.len() > 1).then(|| search.graph.intern(&[(0, jobs.len() as u32)])) {
            Some(Part::Set(all)) => search.ask(all, 0.0, incumbent),
            _ => search.result = Some(Answer::at_most(incumbent)),
        }
        search
    }

    pub(super) fn is_complete(&self) -> bool {
        self.result.is_some()
    }

    /// Whether a sweep would do better: the same sets are asked at ever new starts, and that costs
    /// more than finding their cuts, or the sets form a long chain.
    pub(super) fn is_repeating_itself(&self) -> bool {
        const FEWEST_QUESTIONS: usize = 2_000;
        /// A search that is still short may be about to end, so it gets the benefit of the doubt.
        const MANY_QUESTIONS: usize = 150_000;
        const STEPS_A_QUESTION: usize = 200;
        const LONG_CHAIN: usize = 1_000;
        let questions_a_set = if self.asked < MANY_QUESTIONS { 10 } else { 4 };
        let usual = (questions_a_set * self.graph.sets.len())
            .max(self.graph.splitting_steps / STEPS_A_QUESTION);
        // A sweep has a set for every job, also where the search needs none.
        let fewest = FEWEST_QUESTIONS.max(4 * self.graph.jobs.len());
        self.asked > usual.max(fewest) || self.questions.len() > LONG_CHAIN
    }

    pub(super) fn bytes(&self) -> usize {
        self.graph.bytes()
            + self.curve_bytes
            + size_of_val(&self.schedules[..])
            + size_of_val(&self.questions[..])
            + size_of_val(&self.branches[..])
    }

    /// Works for about `steps` steps, and returns how many it took.
    pub(super) fn advance(&mut self, steps: usize) -> usize {
        while self.graph.steps < steps
            && let Some(question) = self.questions.last_mut()
        {
            self.graph.steps += 4;
            if self.branches.len() == question.first_branch {
                self.conclude();
                continue;
            }
            let branch = &self.branches[self.branches.len() - 1];
            let to_beat = question.needed.max(question.best.value);
            match branch.answers.map(|answer| answer.schedule) {
                [Some(before), Some(after)] => {
                    if branch.value() > question.best.value {
                        question.best = Reached { value: branch.value(), sides: [before, after] };
                    }
                    self.branches.pop();
                }
                _ if branch.value() <= to_beat => self.give_up_branch(),
                [before, after] => {
                    // The shorter side is cheaper, and its answer tightens what the longer must reach.
                    let lengths = branch.sides.map(|side| self.graph.length(side));
                    let side = usize::from(
                        before.is_some() || (after.is_none() && lengths[1] < lengths[0]),
                    );
                    question.awaited = side;
                    let needed = to_beat - branch.pivot_value - branch.answers[1 - side].value;
                    let (part, start) = (branch.sides[side], branch.starts[side]);
                    // Work on other branches may have answered it since.
                    match (part, self.known(part, start)) {
                        (Part::Set(set), known)
                            if known.schedule.is_none() && known.value > needed =>
                        {
                            self.ask(set, start, needed)
                        }
                        (_, known) => self.deliver(known),
                    }
                }
            }
        }
        std::mem::take(&mut self.graph.steps)
    }

    fn known(&self, part: Part, start: f64) -> Answer {
        match part {
            Part::Empty => Answer { value: 0.0, schedule: Some(EMPTY_SCHEDULE) },
            Part::Single(index) => {
                let job = &self.graph.jobs[index as usize];
                Answer { value: job.weight / (start + job.length), schedule: Some(index) }
            }
            Part::Set(set) => self.graph.sets[set as usize].curve.at(start),
        }
    }

    fn ask(&mut self, set: u32, start: f64, needed: f64) {
        self.asked += 1;
        if let Some(run) = self.graph.sorted_run(set, start) {
            return self.answer_in_order(set, start, run);
        }
        let needed =
            if self.asked.is_multiple_of(ANCHOR_EVERY) { f64::NEG_INFINITY } else { needed };
        let first_branch = self.branches.len();
        let pivot = self.graph.jobs[self.graph.sets[set as usize].pivot as usize];
        self.candidates.clear();
        self.graph.candidates(set, start, &mut self.candidates);
        for &sides in &self.candidates {
            let completion = start + (self.graph.length(sides[0]) + pivot.length);
            let answers = [self.known(sides[0], start), self.known(sides[1], completion)];
            self.branches.push(Branch {
                sides,
                starts: [start, completion],
                answers,
                pivot_value: pivot.weight / completion,
            });
        }
        // The most promising branch ends up on top.
        self.branches[first_branch..].sort_by(|a, b| a.value().total_cmp(&b.value()));
        let nothing = f64::NEG_INFINITY;
        self.questions.push(Question {
            set,
            start,
            needed,
            first_branch,
            best: Reached { value: nothing, sides: [EMPTY_SCHEDULE; 2] },
            given_up: nothing,
            awaited: 0,
        });
    }

    fn answer_in_order(&mut self, set: u32, start: f64, run: Range<u32>) {
        let (mut length, mut value) = (Sum::default(), Sum::default());
        for job in &self.graph.jobs[run.start as usize..run.end as usize] {
            length.add(job.length);
            value.add(job.weight / (start + length.value()));
        }
        self.graph.steps += 16 + 2 * run.len();
        self.settle(set, start, value.value(), Tree::InOrder(run));
    }

    fn settle(&mut self, set: u32, start: f64, value: f64, schedule: Tree) {
        self.schedules.push(schedule);
        let schedule = Some((self.graph.jobs.len() + self.schedules.len() - 1) as u32);
        self.record(set, start, Answer { value, schedule });
    }

    fn record(&mut self, set: u32, start: f64, answer: Answer) {
        self.graph.sets[set as usize].curve.record(start, answer, &mut self.curve_bytes);
        self.deliver(answer);
    }

    /// Answers the top question, whose branches are all done.
    fn conclude(&mut self) {
        let Some(question) = self.questions.pop() else { return };
        let Reached { value, sides: [before, after] } = question.best;
        let Question { set, start, needed, given_up, .. } = question;
        if value > needed || value >= given_up {
            let pivot = self.graph.sets[set as usize].pivot;
            self.settle(set, start, value, Tree::Cut([before, pivot, after]));
        } else {
            self.record(set, start, Answer::at_most(given_up));
        }
    }

    /// Hands an answer to the question that waits for it.
    fn deliver(&mut self, answer: Answer) {
        let (Some(question), Some(branch)) = (self.questions.last(), self.branches.last_mut())
        else {
            self.result = Some(answer);
            return;
        };
        branch.answers[question.awaited] = answer;
        if answer.schedule.is_none() {
            self.give_up_branch();
        }
    }

    fn give_up_branch(&mut self) {
        if let (Some(question), Some(branch)) = (self.questions.last_mut(), self.branches.pop()) {
            question.given_up = question.given_up.max(branch.value());
        }
    }

    /// The best schedule, once complete, unless the incumbent was shown to be unbeaten first.
    pub(super) fn best_schedule(&self) -> Option<Vec<u32>> {
        let jobs = self.graph.jobs.len();
        let (mut schedule, mut pending) = (Vec::with_capacity(jobs), vec![self.result?.schedule?]);
        while let Some(id) = pending.pop() {
            match (id as usize).checked_sub(jobs) {
                None => schedule.push(id),
                Some(tree) => match self.schedules.get(tree) {
                    Some(Tree::Cut(parts)) => pending.extend(parts.iter().rev()),
                    Some(Tree::InOrder(run)) => schedule.extend(run.clone()),
                    None => {}
                },
            }
        }
        Some(schedule)
    }
}
