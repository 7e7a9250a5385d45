//! Curves, with their legend beside the plot.

use nvep_core::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{Area, Axis, Chart, Drawn, PALETTE, chart, render, room_for, shorten, text_style};

const PLOT_WIDTH: u32 = 600;
const LEGEND_LINE: i32 = 24;
const MARKERS_A_CURVE: usize = 6;

pub(crate) struct Series {
    pub(crate) label: String,
    /// Picks the colour and the marker, so that a solver looks the same in every figure.
    pub(crate) style: usize,
    /// x, y, and the reach of a band around y.
    pub(crate) points: Vec<(f64, f64, f64)>,
}

pub(crate) struct Lines {
    pub(crate) title: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    pub(crate) series: Vec<Series>,
    /// A dashed horizontal line.
    pub(crate) rule: Option<(&'static str, f64)>,
}

impl Lines {
    pub(crate) fn render(&self) -> Result<String> {
        let labels = self
            .series
            .iter()
            .map(|series| shorten(&series.label))
            .chain(self.rule.map(|rule| rule.0.to_owned()));
        let height = (LEGEND_LINE as u32 * (self.series.len() as u32 + 2)).max(400);
        render(&self.title, (PLOT_WIDTH + 46 + room_for(labels), height), |area| {
            let (plot, legend) = area.split_horizontally(PLOT_WIDTH);
            let mut chart = chart(&plot, &self.x, &self.y)?;
            self.series.iter().try_for_each(|series| draw_band(&mut chart, series))?;
            if let Some((_, y)) = self.rule {
                chart.draw_series(DashedLineSeries::new(
                    [(self.x.range.start, y), (self.x.range.end, y)],
                    6,
                    5,
                    BLACK.into(),
                ))?;
            }
            for (index, series) in self.series.iter().enumerate() {
                let points = self.visible(series);
                chart.draw_series(LineSeries::new(
                    points.iter().copied(),
                    colour(series).stroke_width(2),
                ))?;
                // Markers are staggered, so that curves which coincide still show.
                let offset = (index as f64 + 0.5) / self.series.len() as f64;
                for share in (0..MARKERS_A_CURVE)
                    .map(|marker| (marker as f64 + offset) / MARKERS_A_CURVE as f64)
                {
                    if let Some([from, to]) =
                        points.array_windows().find(|[_, to]| self.x.share(to.0) >= share)
                    {
                        let along = ((share - self.x.share(from.0))
                            / (self.x.share(to.0) - self.x.share(from.0)))
                        .clamp(0.0, 1.0);
                        let ([from, to], origin) = (
                            [from, to].map(|point| chart.backend_coord(point)),
                            plot.get_base_pixel(),
                        );
                        let between = |from: i32, to: i32| {
                            from + (along * f64::from(to - from)).round() as i32
                        };
                        draw_marker(
                            &plot,
                            series,
                            (between(from.0, to.0) - origin.0, between(from.1, to.1) - origin.1),
                        )?;
                    }
                }
            }
            self.draw_legend(&legend)
        })
    }

    /// The curve from where it rises into the plot.
    fn visible(&self, series: &Series) -> Vec<(f64, f64)> {
        let (floor, points) = (self.y.range.start, &series.points);
        let first = points.iter().position(|point| point.1 >= floor).unwrap_or(points.len());
        let entry = first.checked_sub(1).zip(points.get(first)).map(|(below, above)| {
            let below = points[below];
            (below.0 + (above.0 - below.0) * (floor - below.1) / (above.1 - below.1), floor)
        });
        entry.into_iter().chain(points[first..].iter().map(|point| (point.0, point.1))).collect()
    }

    fn draw_legend(&self, area: &Area<'_>) -> Drawn {
        let mut y = 20;
        if let Some((label, _)) = self.rule {
            [0, 11, 22]
                .into_iter()
                .try_for_each(|x| area.draw(&PathElement::new([(x, y), (x + 6, y)], BLACK)))?;
            area.draw_text(label, &text_style(HPos::Left), (36, y))?;
            y += LEGEND_LINE;
        }
        for series in &self.series {
            area.draw(&PathElement::new([(0, y), (28, y)], colour(series).stroke_width(2)))?;
            draw_marker(area, series, (14, y))?;
            area.draw_text(&shorten(&series.label), &text_style(HPos::Left), (36, y))?;
            y += LEGEND_LINE;
        }
        Ok(())
    }
}

fn colour(series: &Series) -> RGBColor {
    PALETTE[series.style % PALETTE.len()]
}

fn draw_band(chart: &mut Chart<'_, '_>, series: &Series) -> Drawn {
    if series.points.iter().any(|point| point.2 > 0.0) {
        let upper = series.points.iter().map(|&(x, y, reach)| (x, y + reach));
        let lower = series.points.iter().rev().map(|&(x, y, reach)| (x, (y - reach).max(0.0)));
        chart.draw_series([Polygon::new(
            upper.chain(lower).collect::<Vec<_>>(),
            colour(series).mix(0.13),
        )])?;
    }
    Ok(())
}

/// Five shapes and nine colours tell 45 curves apart.
fn draw_marker(area: &Area<'_>, series: &Series, (x, y): (i32, i32)) -> Drawn {
    let corners: &[(i32, i32)] = match series.style % 5 {
        0 => return area.draw(&Circle::new((x, y), 4, colour(series).filled())),
        1 => &[(-4, -4), (4, -4), (4, 4), (-4, 4)],
        2 => &[(0, -6), (5, 4), (-5, 4)],
        3 => &[(0, -6), (5, 0), (0, 6), (-5, 0)],
        _ => &[(0, 6), (5, -4), (-5, -4)],
    };
    area.draw(&Polygon::new(
        corners.iter().map(|corner| (x + corner.0, y + corner.1)).collect::<Vec<_>>(),
        colour(series),
    ))
}
