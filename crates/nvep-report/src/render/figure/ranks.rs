//! The critical-difference diagram of Demšar (2006).

use nvep_core::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::{PALETTE, render, room_for, shorten, text_style};

const AXIS_WIDTH: i32 = 440;
const AXIS_Y: i32 = 66;

/// Solvers along an axis of mean ranks. A bar joins those within `critical_difference` of each other.
pub(crate) fn rank_diagram(
    title: &str,
    mut solvers: Vec<(&str, f64)>,
    critical_difference: f64,
) -> Result<String> {
    solvers.sort_by(|a, b| a.1.total_cmp(&b.1));
    let labels: Vec<String> =
        solvers.iter().map(|(label, rank)| format!("{} ({rank:.2})", shorten(label))).collect();
    let (count, left) = (solvers.len(), room_for(&labels) as i32 + 30);
    let x = |rank: f64| {
        left + ((rank - 1.0) / (count - 1) as f64 * f64::from(AXIS_WIDTH)).round() as i32
    };
    let groups =
        groups(&solvers.iter().map(|solver| solver.1).collect::<Vec<_>>(), critical_difference);
    let first_row = AXIS_Y + 28 + 10 * groups.len() as i32;
    render(
        title,
        ((2 * left + AXIS_WIDTH) as u32, (first_row + 24 * count.div_ceil(2) as i32) as u32),
        |area| {
            let stroke = |points: &[(i32, i32)], style: ShapeStyle| {
                area.draw(&PathElement::new(points, style))
            };
            let end = x((1.0 + critical_difference).min(count as f64));
            stroke(&[(left, 26), (left, 20), (end, 20), (end, 26)], BLACK.into())?;
            area.draw_text(
                &format!("critical difference {critical_difference:.2}"),
                &text_style(HPos::Left),
                (left, 8),
            )?;
            stroke(&[(left, AXIS_Y), (left + AXIS_WIDTH, AXIS_Y)], BLACK.into())?;
            area.draw_text("mean rank", &text_style(HPos::Right), (left - 16, AXIS_Y - 16))?;
            for rank in (1..=count).step_by(count.div_ceil(16)) {
                stroke(&[(x(rank as f64), AXIS_Y - 6), (x(rank as f64), AXIS_Y)], BLACK.into())?;
                area.draw_text(
                    &rank.to_string(),
                    &text_style(HPos::Center),
                    (x(rank as f64), AXIS_Y - 16),
                )?;
            }
            for (place, (&(_, rank), label)) in solvers.iter().zip(&labels).enumerate() {
                let (row, edge, anchor, inset) = if place < count.div_ceil(2) {
                    (place, left - 12, HPos::Right, -5)
                } else {
                    (count - 1 - place, left + AXIS_WIDTH + 12, HPos::Left, 5)
                };
                let y = first_row + 24 * row as i32;
                stroke(&[(x(rank), AXIS_Y), (x(rank), y), (edge, y)], BLACK.into())?;
                area.draw_text(label, &text_style(anchor), (edge + inset, y))?;
            }
            for (&(low, high), y) in groups.iter().zip((AXIS_Y + 14..).step_by(10)) {
                stroke(&[(x(low) - 4, y), (x(high) + 4, y)], PALETTE[3].stroke_width(4))?;
            }
            Ok(())
        },
    )
}

/// The ends of each longest stretch of ascending `ranks` that spans less than `difference`.
fn groups(ranks: &[f64], difference: f64) -> Vec<(f64, f64)> {
    let (mut groups, mut covered) = (Vec::new(), 0);
    for (first, &rank) in ranks.iter().enumerate() {
        let last = ranks.partition_point(|other| other - rank < difference) - 1;
        if last > first.max(covered) {
            groups.push((rank, ranks[last]));
            covered = last;
        }
    }
    groups
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_longest_groups_get_a_bar() {
        assert_eq!(super::groups(&[1.0, 1.5, 1.9, 2.6, 5.0], 1.0), [(1.0, 1.9), (1.9, 2.6)]);
    }
}
