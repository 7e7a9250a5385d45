//! Box plots of gaps.

use nvep_core::Result;
use nvep_harness::analysis::quantile;
use plotters::prelude::*;

use super::{Axis, PALETTE, chart, render, room_for};

/// One box for each label, from its ascending gaps: quartiles, and whiskers to the extremes.
pub(crate) fn box_plot(
    title: &str,
    gap_title: &str,
    samples: &[(&str, Vec<f64>)],
) -> Result<String> {
    let x = Axis::gaps(
        gap_title,
        samples.iter().map(|sample| quantile(&sample.1, 1.0)).fold(0.0, f64::max),
    );
    let y = Axis::categories("", samples.iter().map(|sample| sample.0)).reversed();
    render(title, (620 + room_for(y.tick_labels()), 70 + 30 * samples.len() as u32), |area| {
        let mut chart = chart(area, &x, &y)?;
        for ((_, gaps), row) in samples.iter().zip((0..).map(f64::from)) {
            let [least, lower, median, upper, greatest] =
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(gaps, share));
            let bar = |gap: f64, half: f64, style: ShapeStyle| {
                PathElement::new([(gap, row - half), (gap, row + half)], style)
            };
            let (line, corners) =
                (ShapeStyle::from(PALETTE[0]), [(lower, row - 0.3), (upper, row + 0.3)]);
            chart.draw_series([
                PathElement::new([(least, row), (greatest, row)], line),
                bar(least, 0.15, line),
                bar(greatest, 0.15, line),
            ])?;
            chart.draw_series([
                Rectangle::new(corners, RGBColor(204, 227, 240).filled()),
                Rectangle::new(corners, line),
            ])?;
            chart.draw_series([bar(median, 0.3, PALETTE[3].stroke_width(3))])?;
        }
        Ok(())
    })
}
