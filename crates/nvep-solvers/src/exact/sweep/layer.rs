//! Upper bounds on one set's best value, at evenly spaced knots over a span of starts.

use std::sync::OnceLock;

use super::lattice::Lattice;
use crate::exact::chord::Shape;

/// Starts are bounded this many at a time, which keeps their work space in the nearest cache.
pub(super) const BATCH: usize = 256;

#[derive(Debug)]
pub(super) struct Layer {
    pub(super) lattice: Lattice,
    /// One for each knot. It is filled by one thread, while others may wait for it.
    values: OnceLock<Box<[f64]>>,
}

impl Layer {
    pub(super) fn new(lattice: Lattice) -> Self {
        Self { lattice, values: OnceLock::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        const ALLOCATOR_OVERHEAD: usize = 32;
        size_of::<Self>() + size_of::<f64>() * self.lattice.knots() + ALLOCATOR_OVERHEAD
    }

    pub(super) fn fill(&self, values: Vec<f64>) {
        self.values.get_or_init(|| values.into());
    }

    #[inline(always)]
    fn values(&self) -> &[f64] {
        /// The thread that fills it usually needs a microsecond more, and sleeping takes fifty.
        const SPINS: usize = 4_000;
        for _ in 0..SPINS {
            if let Some(values) = self.values.get() {
                return values;
            }
            std::hint::spin_loop();
        }
        self.values.wait()
    }

    /// The bound at a start in the window.
    #[inline]
    pub(super) fn bound(&self, shape: &Shape, start: f64) -> f64 {
        let (values, cell) = (self.values(), self.lattice.cell(start));
        self.lattice.between(shape, values[cell], start, values[(cell + 1).min(values.len() - 1)])
    }

    /// The bounds at rising `starts` in the window. `spare` is work space of twice their number.
    #[inline(always)]
    pub(super) fn bounds(
        &self,
        shape: &Shape,
        starts: &[f64],
        bounds: &mut [f64],
        spare: &mut [f64],
    ) {
        let (lattice, shape, values, count) = (self.lattice, *shape, self.values(), starts.len());
        let first = lattice.cell(starts[0]);
        // The side before a pivot is asked at its own knots, as a rule.
        if lattice.are_knots(starts) {
            return bounds.copy_from_slice(&values[first..first + count]);
        }
        // Knots that are delayed alike often fall into cells that follow each other.
        let (earlier, later) = match values.get(first..=first + count) {
            Some(values) if lattice.are_in_successive_cells(starts) => {
                (&values[..count], &values[1..])
            }
            _ => {
                let (earlier, later) = spare.split_at_mut(count);
                for ((&start, earlier), later) in starts.iter().zip(&mut *earlier).zip(&mut *later)
                {
                    let cell = lattice.cell(start);
                    (*earlier, *later) = (values[cell], values[(cell + 1).min(values.len() - 1)]);
                }
                (&*earlier, &*later)
            }
        };
        for (((bound, &start), &earlier), &later) in
            bounds.iter_mut().zip(starts).zip(earlier).zip(later)
        {
            *bound = lattice.between(&shape, earlier, start, later);
        }
    }
}
