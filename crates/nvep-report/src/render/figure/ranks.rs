//! The critical-difference diagram of Demšar (2006), with its bars from pairwise tests, as
//! Benavoli, Corani and Mangili (2016) advise.

use std::ops::RangeInclusive;

use nvep_files::csv_cell::csv_text;
use nvep_problem::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::canvas::{Area, DrawResult, draw_lines, render};
use super::model::{Drawing, Name};
use super::style::PALETTE;
use super::text::{LINE_HEIGHT, max_width, text_style, wrap};

const AXIS_WIDTH: i32 = 380;
const AXIS_Y: i32 = 30;
const MAX_LABEL_WIDTH: u32 = 270;

/// The marks that join solvers which no test tells apart. A solver is its index in order of rank.
#[derive(Debug, Default, PartialEq)]
struct Joins {
    /// The longest ranges of solvers in which no two differ significantly.
    bars: Vec<RangeInclusive<usize>>,
    /// The pairs that no bar can join, since a solver between them differs from one of them.
    links: Vec<[usize; 2]>,
}

impl Joins {
    fn of(count: usize, are_alike: impl Fn(usize, usize) -> bool) -> Self {
        let (mut joins, mut covered) = (Self::default(), 0);
        for first in 0..count {
            let fits = |&last: &usize| (first..last).all(|other| are_alike(other, last));
            let last = (first + 1..count).take_while(fits).last().unwrap_or(first);
            if last > first.max(covered) {
                joins.bars.push(first..=last);
                covered = last;
            }
            let beyond = (last + 1..count).filter(|&other| are_alike(first, other));
            joins.links.extend(beyond.map(|other| [first, other]));
        }
        joins
    }
}

/// Draws `solvers`, each a name and a mean rank, along an axis from 1 to `worst_rank`. Two solvers
/// are joined if `are_alike` is true of their indices. If only one solver was tested against the
/// others, `baseline` is its index, and the figure says so.
pub(crate) fn rank_diagram(
    title: &str,
    solvers: &[(&Name, f64)],
    worst_rank: usize,
    baseline: Option<usize>,
    are_alike: impl Fn(usize, usize) -> bool,
) -> Result<Drawing> {
    let (names, ranks): (Vec<&Name>, Vec<f64>) = solvers.iter().copied().unzip();
    let mut ascending: Vec<usize> = (0..solvers.len()).collect();
    ascending.sort_by(|&a, &b| ranks[a].total_cmp(&ranks[b]));
    let joins = Joins::of(ascending.len(), |a, b| are_alike(ascending[a], ascending[b]));
    let label = |&solver: &usize| {
        let mark = if baseline == Some(solver) { ", baseline" } else { "" };
        wrap(&format!("{} ({:.2}){mark}", names[solver].shown, ranks[solver]), MAX_LABEL_WIDTH)
    };
    let labels: Vec<Vec<String>> = ascending.iter().map(label).collect();
    let left = max_width(labels.iter().flatten()).max(80) as i32 + 26;
    let x = |rank: f64| {
        left + ((rank - 1.0) / (worst_rank - 1) as f64 * f64::from(AXIS_WIDTH)).round() as i32
    };
    let xs: Vec<i32> = ascending.iter().map(|&solver| x(ranks[solver])).collect();
    let lines = labels.iter().map(Vec::len).max().unwrap_or(1) as i32;
    let (row_height, rows) = (6 + LINE_HEIGHT as i32 * lines, labels.len().div_ceil(2));
    let first_row =
        AXIS_Y + 14 + 11 * (joins.bars.len() + joins.links.len()) as i32 + row_height / 2;
    let note_y = first_row + row_height * rows as i32;
    let height = note_y as u32 + baseline.map_or(0, |_| LINE_HEIGHT);
    let size = ((2 * left + AXIS_WIDTH) as u32, height);
    let drawing = render(title, size, |area| {
        stroke(area, &[(left, AXIS_Y), (left + AXIS_WIDTH, AXIS_Y)])?;
        area.draw_text("mean rank", &text_style(HPos::Right), (left - 16, AXIS_Y - 16))?;
        for rank in (1..=worst_rank).step_by(worst_rank.div_ceil(12)) {
            let x_pixel = x(rank as f64);
            stroke(area, &[(x_pixel, AXIS_Y - 6), (x_pixel, AXIS_Y)])?;
            area.draw_text(&rank.to_string(), &text_style(HPos::Center), (x_pixel, AXIS_Y - 16))?;
        }
        for (index, (&x_pixel, label)) in xs.iter().zip(&labels).enumerate() {
            let (row, edge, anchor, inset) = if index < rows {
                (index, left - 12, HPos::Right, -5)
            } else {
                (labels.len() - 1 - index, left + AXIS_WIDTH + 12, HPos::Left, 5)
            };
            let y = first_row + row_height * row as i32;
            stroke(area, &[(x_pixel, AXIS_Y), (x_pixel, y), (edge, y)])?;
            draw_lines(area, label, anchor, (edge + inset, y))?;
        }
        if baseline.is_some() {
            let note = "Only the pairs with the baseline were tested.";
            area.draw_text(note, &text_style(HPos::Center), (left + AXIS_WIDTH / 2, note_y))?;
        }
        draw_joins(area, &joins, &xs)
    })?;
    let row = |&solver: &usize| format!("{},{}\n", csv_text(&names[solver].key), ranks[solver]);
    let rows: String = ascending.iter().map(row).collect();
    Ok(Drawing { data: Some(format!("solver,mean_rank\n{rows}")), ..drawing })
}

fn stroke(area: &Area<'_>, points: &[(i32, i32)]) -> DrawResult {
    area.draw(&PathElement::new(points, BLACK))
}

fn draw_joins(area: &Area<'_>, joins: &Joins, xs: &[i32]) -> DrawResult {
    let mut heights = (AXIS_Y + 14..).step_by(11);
    for (bar, y) in joins.bars.iter().zip(&mut heights) {
        let ends = [(xs[*bar.start()] - 3, y), (xs[*bar.end()] + 3, y)];
        area.draw(&PathElement::new(ends, PALETTE[3].stroke_width(4)))?;
    }
    for (pair, y) in joins.links.iter().zip(heights) {
        let ends = pair.map(|solver| (xs[solver], y));
        area.draw(&PathElement::new(ends, PALETTE[0]))?;
        ends.into_iter()
            .try_for_each(|end| area.draw(&Circle::new(end, 3, PALETTE[0].filled())))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_solvers_are_joined_exactly_if_they_are_alike() {
        let pairs: Vec<[usize; 2]> = (0..5).flat_map(|b| (0..b).map(move |a| [a, b])).collect();
        for alike in 0..1u32 << pairs.len() {
            let are_alike =
                |a, b| alike >> pairs.iter().position(|&pair| pair == [a, b]).unwrap() & 1 == 1;
            let joins = Joins::of(5, are_alike);
            for &[a, b] in &pairs {
                let has_bar = joins.bars.iter().any(|bar| bar.contains(&a) && bar.contains(&b));
                assert_eq!(
                    usize::from(has_bar) + usize::from(joins.links.contains(&[a, b])),
                    usize::from(are_alike(a, b))
                );
            }
        }
    }
}
