//! A refuelling plan, after the paper's Figure 1.

use nvep_core::support::count_of;
use nvep_core::{Fleet, Plan, PlanStep, Result, Trip};
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{Axis, PALETTE, chart, render, room_for, text_style};
use crate::render::plan::vehicle_label;
use crate::render::table::number::significant;

const MOST_ROWS: usize = 30;

/// The plan as SVG: a row for each vehicle, with its stop and the leg that it fuels.
/// Of more than 30 vehicles it shows 30, spread along the route.
///
/// # Errors
/// If the drawing fails.
pub fn draw_plan(fleet: &Fleet, plan: &Plan) -> Result<String> {
    let distance = plan.steps.last().map_or(0.0, |step| step.stops_at);
    let shown = spread_along(&plan.steps, distance);
    let is_round = plan.trip == Trip::Round;
    let of_all = if shown.len() < plan.steps.len() {
        format!(" ({} shown)", shown.len())
    } else {
        String::new()
    };
    let trip = if is_round { "Round trip" } else { "One way" };
    let title = format!(
        "{trip} of {}{of_all}: distance {}",
        count_of(plan.steps.len(), "vehicle"),
        significant(distance, 7)
    );
    let x = Axis::linear("distance from the start", 0.0, 1.16 * distance);
    let y = Axis::categories(
        if shown.len() > 5 { "vehicle, first to stop at the top" } else { "vehicle" },
        shown.iter().map(|step| vehicle_label(fleet, step.vehicle)),
    )
    .reversed();
    render(&title, (700 + room_for(y.tick_labels()), 110 + 28 * shown.len() as u32), |area| {
        let (legend, plot) = area.split_vertically(26);
        let (carried, fuelling) = (PALETTE[0].stroke_width(2), PALETTE[1].stroke_width(8));
        for (left, style, label) in [
            (70, carried, if is_round { "drives out and back" } else { "drives" }),
            (290, fuelling, "the whole convoy runs on its fuel"),
        ] {
            legend.draw(&PathElement::new([(left, 12), (left + 30, 12)], style))?;
            legend.draw_text(label, &text_style(HPos::Left), (left + 38, 12))?;
        }
        let mut chart = chart(&plot, &x, &y)?;
        for (step, row) in shown.iter().zip((0..).map(f64::from)) {
            let (stop, apart) = (step.stops_at, if is_round { 0.17 } else { 0.0 });
            let route = |from: f64| {
                [(from, row - apart), (stop, row - apart), (stop, row + apart), (from, row + apart)]
            };
            let arrow = |at: (f64, f64), ahead: i32| {
                EmptyElement::at(at) + Polygon::new([(0, 0), (-ahead, -4), (-ahead, 4)], PALETTE[0])
            };
            chart.draw_series(
                route(stop - step.leg).chunks(2).map(|leg| PathElement::new(leg, fuelling)),
            )?;
            chart.draw_series([PathElement::new(route(0.0), carried)])?;
            if stop > 0.02 * distance {
                chart.draw_series(
                    [arrow((stop, row - apart), 8)]
                        .into_iter()
                        .chain(is_round.then(|| arrow((0.0, row + apart), -8))),
                )?;
            }
            chart.draw_series([EmptyElement::at((stop, row))
                + Text::new(significant(stop, 4), (8, 0), text_style(HPos::Left))])?;
        }
        Ok(())
    })
}

/// All the steps if they are few, or else those nearest to even marks along the route.
fn spread_along(steps: &[PlanStep], distance: f64) -> Vec<&PlanStep> {
    let (rows, mut next) = (steps.len().min(MOST_ROWS), 0);
    let pick = |row: usize| {
        let at_mark = steps.partition_point(|step| {
            step.stops_at <= distance * row as f64 / (MOST_ROWS - 1) as f64
        });
        let index = at_mark.saturating_sub(1).clamp(next, steps.len() - (rows - row));
        next = index + 1;
        &steps[if row + 1 == rows { steps.len() - 1 } else { index }]
    };
    (0..rows).map(pick).collect()
}
