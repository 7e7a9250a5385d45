//! All that a sweep knows of one set: layers that get finer and narrower.

use super::layer::Layer;
use crate::VectorPath;
use crate::exact::chord::Shape;
use crate::exact::starts::Starts;

/// Every layer is valid by itself. At each start the newest that reaches it is used.
#[derive(Debug, Default)]
pub(super) struct Grid {
    /// The oldest first.
    pub(super) layers: Vec<Layer>,
}

impl Grid {
    #[inline]
    fn layer_at(&self, start: f64) -> Option<&Layer> {
        self.layers.iter().rfind(|layer| layer.lattice.window.contains(start))
    }

    pub(super) fn cell_around(&self, start: f64) -> Starts {
        self.layer_at(start).map_or(Starts::at(start), |layer| layer.lattice.cell_around(start))
    }

    #[inline]
    pub(super) fn bound(&self, shape: &Shape, start: f64) -> f64 {
        self.layer_at(start).map_or(f64::INFINITY, |layer| layer.bound(shape, start))
    }

    /// The bounds at rising `starts`. `spare` is work space of twice their number.
    #[inline]
    pub(super) fn bounds(
        &self,
        shape: &Shape,
        path: VectorPath,
        starts: &[f64],
        bounds: &mut [f64],
        spare: &mut [f64],
    ) {
        /// Fewer do not fill a vector.
        const FEWEST_STARTS: usize = 4;
        if starts.len() < FEWEST_STARTS {
            bounds
                .iter_mut()
                .zip(starts)
                .for_each(|(bound, &start)| *bound = self.bound(shape, start));
        } else {
            bounds_from(&self.layers, shape, path, starts, bounds, spare);
        }
    }

    /// Drops the layers that lie within `window`, which is about to be covered again.
    /// Returns the bytes that they took.
    pub(super) fn clear(&mut self, window: Starts) -> usize {
        let is_covered = |layer: &mut Layer| {
            window.contains(layer.lattice.window.earliest)
                && window.contains(layer.lattice.window.latest)
        };
        self.layers.extract_if(.., is_covered).map(|layer| layer.bytes()).sum()
    }
}

fn bounds_from(
    layers: &[Layer],
    shape: &Shape,
    path: VectorPath,
    starts: &[f64],
    bounds: &mut [f64],
    spare: &mut [f64],
) {
    let Some((&earliest, &latest)) = starts.first().zip(starts.last()) else { return };
    let meets = |layer: &Layer| {
        layer.lattice.window.earliest <= latest && earliest <= layer.lattice.window.latest
    };
    let Some(newest) = layers.iter().rposition(meets) else { return bounds.fill(f64::INFINITY) };
    let (older, newest) = (&layers[..newest], &layers[newest]);
    let own = newest.lattice.window.places_in(starts);
    if !own.is_empty() {
        let (starts, bounds) = (&starts[own.clone()], &mut bounds[own.clone()]);
        path.run(
            #[inline(always)]
            || newest.bounds(shape, starts, bounds, spare),
        );
    }
    bounds_from(older, shape, path, &starts[..own.start], &mut bounds[..own.start], spare);
    bounds_from(older, shape, path, &starts[own.end..], &mut bounds[own.end..], spare);
}
