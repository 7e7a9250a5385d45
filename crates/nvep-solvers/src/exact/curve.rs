//! What is known about one set's best value as a function of its start time.
//!
//! Each schedule's value Σ w / (t + c) is convex and falling in the start t, so their maximum is
//! too. Values at two starts therefore bound it everywhere between them, and that bound tightens
//! by itself where the search keeps returning. docs/exact.md derives the formulas.

use super::answer::Answer;
use super::chord::{Knot, Shape};
use super::points::{Place, Point, Points};

/// Starts this close are one start that was summed in two orders.
const SAME_START: f64 = 1e-14;

#[derive(Debug)]
pub(super) struct Curve {
    points: Points,
    pub(super) shape: Shape,
}

impl Curve {
    pub(super) fn new(shape: Shape) -> Self {
        Self { points: Points::default(), shape }
    }

    pub(super) fn is_blank(&self) -> bool {
        self.points.at(self.points.seek(0.0)).is_none()
    }

    /// The place of the point for `start`, or where it would go.
    #[inline]
    fn locate(&self, start: f64) -> Result<Place, Place> {
        let place = self.points.seek(start * (1.0 - SAME_START));
        match self.points.at(place) {
            Some(point) if point.start <= start * (1.0 + SAME_START) => Ok(place),
            _ => Err(place),
        }
    }

    /// The answer stored for `start`, or the bound that its neighbours give.
    pub(super) fn at(&self, start: f64) -> Answer {
        match self.locate(start) {
            Ok(place) => {
                self.points.at(place).map_or(Answer::at_most(f64::INFINITY), |point| point.answer)
            }
            Err(place) => {
                Answer::at_most(self.bound(self.points.before(place), start, self.points.at(place)))
            }
        }
    }

    fn bound(&self, earlier: Option<&Point>, start: f64, later: Option<&Point>) -> f64 {
        let knot = |point: &Point| Knot { start: point.start, value: point.answer.value };
        match (earlier.map(knot), later.map(knot)) {
            (Some(earlier), Some(later)) => self.shape.between(earlier, start, later),
            (Some(earlier), None) => self.shape.after(earlier, start),
            (None, Some(later)) => self.shape.before(start, later),
            (None, None) => f64::INFINITY,
        }
    }

    /// Stores `answer`, and adds what that allocates to `bytes`.
    pub(super) fn record(&mut self, start: f64, answer: Answer, bytes: &mut usize) {
        let mut place = match self.locate(start) {
            Ok(place) => {
                self.points.set_answer(place, answer);
                place
            }
            Err(place) => self.points.insert(place, Point { start, answer }, bytes),
        };
        // A bound that its neighbours now beat would only weaken the chords around it.
        while let Some(weak) = [self.points.previous(place), Some(self.points.next(place))]
            .into_iter()
            .flatten()
            .find(|&other| self.is_redundant(other))
        {
            self.points.remove(weak);
            let Ok(moved) = self.locate(start) else { return };
            place = moved;
        }
    }

    fn is_redundant(&self, place: Place) -> bool {
        self.points.at(place).is_some_and(|point| {
            point.answer.schedule.is_none()
                && self.bound(
                    self.points.before(place),
                    point.start,
                    self.points.at(self.points.next(place)),
                ) <= point.answer.value
        })
    }
}
