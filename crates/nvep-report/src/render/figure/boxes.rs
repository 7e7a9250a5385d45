//! Box plots of gaps.

use nvep_files::csv_cell::csv_text;
use nvep_harness::stats::quantile;
use nvep_problem::Result;
use plotters::prelude::*;

use super::axis::Axis;
use super::canvas::{WIDTH, render};
use super::model::{Drawing, Name};
use super::rows::Rows;
use super::style::PALETTE;

const QUARTILES: [f64; 5] = [0.0, 0.25, 0.5, 0.75, 1.0];

/// The gaps that one box shows.
pub(crate) struct Sample<'a> {
    pub(crate) name: &'a Name,
    /// In ascending order.
    pub(crate) gaps: Vec<f64>,
}

/// Draws a box over the quartiles of each sample, with whiskers to its extremes.
pub(crate) fn box_plot(title: &str, gap_title: &str, samples: &[Sample<'_>]) -> Result<Drawing> {
    let marks = samples
        .iter()
        .flat_map(|sample| QUARTILES.map(|fraction| quantile(&sample.gaps, fraction)));
    let (x, rows) = (
        Axis::fitting(gap_title, marks),
        Rows::new(samples.iter().map(|sample| &*sample.name.shown)),
    );
    let drawing = render(title, (WIDTH, rows.height()), |area| {
        rows.draw(area, &x, |chart| {
            for (Sample { gaps, .. }, row) in samples.iter().zip((0..).map(f64::from)) {
                let [minimum, lower, median, upper, maximum] =
                    QUARTILES.map(|fraction| quantile(gaps, fraction));
                let bar = |gap: f64, half_height: f64, style: ShapeStyle| {
                    PathElement::new([(gap, row - half_height), (gap, row + half_height)], style)
                };
                let (line, corners) =
                    (ShapeStyle::from(PALETTE[0]), [(lower, row - 0.3), (upper, row + 0.3)]);
                chart.draw_series([
                    PathElement::new([(minimum, row), (maximum, row)], line),
                    bar(minimum, 0.15, line),
                    bar(maximum, 0.15, line),
                ])?;
                chart.draw_series([
                    Rectangle::new(corners, RGBColor(204, 227, 240).filled()),
                    Rectangle::new(corners, line),
                ])?;
                chart.draw_series([bar(median, 0.3, PALETTE[3].stroke_width(3))])?;
            }
            Ok(())
        })
    })?;
    Ok(Drawing { data: Some(csv(samples)), ..drawing })
}

fn csv(samples: &[Sample<'_>]) -> String {
    let row = |Sample { name, gaps }: &Sample<'_>| {
        let marks = QUARTILES.map(|fraction| quantile(gaps, fraction).to_string());
        format!("{},{}\n", csv_text(&name.key), marks.join(","))
    };
    let rows: String = samples.iter().map(row).collect();
    format!("solver,minimum,lower_quartile,median,upper_quartile,maximum\n{rows}")
}
