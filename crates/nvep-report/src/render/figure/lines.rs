//! Curves, with their legend under the plot.

use std::fmt::Write;

use nvep_files::csv_cell::csv_text;
use nvep_problem::Result;
use plotters::prelude::*;

use super::axis::Axis;
use super::canvas::{Area, Chart, DrawResult, WIDTH, chart, pixel, render};
use super::legend::{Key, Legend};
use super::model::{Drawing, Name};
use super::style::{add_dashes, colour, curve_stroke, draw_marker};

const PLOT_HEIGHT: u32 = 340;
const MARKERS_PER_CURVE: usize = 5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
    /// Half the height of the confidence band, if the point has one.
    pub(crate) half_width: Option<f64>,
}

impl Point {
    pub(crate) fn new(x: f64, y: f64) -> Self {
        Self { x, y, half_width: None }
    }

    /// The lower and upper edge of the band. The quantities that have bands are never negative.
    fn band(&self) -> Option<[f64; 2]> {
        self.half_width.map(|half_width| [(self.y - half_width).max(0.0), self.y + half_width])
    }
}

pub(crate) struct Series {
    pub(crate) name: Name,
    /// Selects the colour, marker and dashes, so that a solver looks the same in every figure.
    pub(crate) style: usize,
    pub(crate) points: Vec<Point>,
}

/// A dashed horizontal line.
#[derive(Clone, Copy)]
pub(crate) struct ReferenceLine {
    pub(crate) label: &'static str,
    pub(crate) y: f64,
}

pub(crate) struct LineChart {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// The name of x in the CSV file.
    pub(crate) x_column: &'static str,
    pub(crate) y_column: &'static str,
    pub(crate) series: Vec<Series>,
    pub(crate) reference: Option<ReferenceLine>,
}

impl LineChart {
    pub(crate) fn render(&self) -> Result<Drawing> {
        let reference = self.reference.filter(|line| self.y.range.contains(&line.y));
        let keys = self.series.iter().map(|series| (Key::Curve(series.style), &*series.name.shown));
        let legend = Legend::new(keys.chain(reference.map(|line| (Key::Dashed, line.label))));
        let drawing = render(&self.title, (WIDTH, PLOT_HEIGHT + legend.height()), |area| {
            let (plot, below) = area.split_vertically(PLOT_HEIGHT);
            let mut chart = chart(&plot, &self.x, &self.y)?;
            self.series.iter().try_for_each(|series| self.draw_band(&mut chart, series))?;
            if let Some(ReferenceLine { y, .. }) = reference {
                let ends = [(self.x.range.start, y), (self.x.range.end, y)];
                chart.draw_series(DashedLineSeries::new(ends, 6, 5, BLACK.into()))?;
            }
            for series in &self.series {
                chart.draw_series(LineSeries::new(
                    self.visible(series),
                    curve_stroke(series.style),
                ))?;
            }
            // The markers come last, so that no curve hides one.
            for (index, series) in self.series.iter().enumerate() {
                let points = self.visible(series);
                for position in self.marker_pixels(&chart, &plot, &points, index) {
                    draw_marker(&plot, series.style, position)?;
                }
            }
            legend.draw(&below)
        })?;
        Ok(Drawing { svg: add_dashes(drawing.svg), data: Some(self.csv()), ..drawing })
    }

    /// The points that are not left of the plot.
    fn in_x_range<'a>(&self, series: &'a Series) -> &'a [Point] {
        &series.points[series.points.partition_point(|point| point.x < self.x.range.start)..]
    }

    /// The curve from where it rises into the plot.
    fn visible(&self, series: &Series) -> Vec<(f64, f64)> {
        let (floor, points) = (self.y.range.start, self.in_x_range(series));
        let first = points.iter().position(|point| point.y >= floor).unwrap_or(points.len());
        let entry = first.checked_sub(1).zip(points.get(first)).map(|(below, above)| {
            let below = points[below];
            (below.x + (above.x - below.x) * (floor - below.y) / (above.y - below.y), floor)
        });
        entry.into_iter().chain(points[first..].iter().map(|point| (point.x, point.y))).collect()
    }

    /// A short curve has a marker at every point. On a long one the markers are staggered by the
    /// curve's `index`, so that curves which coincide can still be seen.
    fn marker_pixels(
        &self,
        chart: &Chart<'_, '_>,
        plot: &Area<'_>,
        points: &[(f64, f64)],
        index: usize,
    ) -> Vec<(i32, i32)> {
        if points.len() <= 2 * MARKERS_PER_CURVE {
            return points.iter().map(|&point| pixel(chart, plot, point)).collect();
        }
        let offset = (index as f64 + 0.5) / self.series.len() as f64;
        let position = |marker: usize| {
            let fraction = (marker as f64 + offset) / MARKERS_PER_CURVE as f64;
            let ends = points.array_windows().find(|[_, to]| self.x.fraction(to.0) >= fraction)?;
            let [from, to] = ends.map(|point| self.x.fraction(point.0));
            let along = ((fraction - from) / (to - from)).clamp(0.0, 1.0);
            let [from, to] = ends.map(|point| pixel(chart, plot, point));
            let between = |from: i32, to: i32| from + (along * f64::from(to - from)).round() as i32;
            Some((between(from.0, to.0), between(from.1, to.1)))
        };
        (0..MARKERS_PER_CURVE).filter_map(position).collect()
    }

    fn draw_band(&self, chart: &mut Chart<'_, '_>, series: &Series) -> DrawResult {
        let edge = |side: usize| {
            self.in_x_range(series)
                .iter()
                .filter_map(move |point| Some((point.x, point.band()?[side])))
        };
        if edge(0).ne(edge(1)) {
            let outline: Vec<_> = edge(1).chain(edge(0).rev()).collect();
            chart.draw_series([Polygon::new(outline, colour(series.style).mix(0.13))])?;
        }
        Ok(())
    }

    /// All the points, including any that are left of the plot.
    fn csv(&self) -> String {
        let mut text = format!("solver,{},{},low,high\n", self.x_column, self.y_column);
        for series in &self.series {
            for point in &series.points {
                let band =
                    point.band().map_or(",".to_owned(), |[low, high]| format!("{low},{high}"));
                let _ =
                    writeln!(text, "{},{},{},{band}", csv_text(&series.name.key), point.x, point.y);
            }
        }
        text
    }
}
