//! Figures as SVG, drawn with plotters and without system fonts.

mod axis;
mod boxes;
mod effects;
mod lines;
mod plan;
mod ranks;

pub(crate) use axis::Axis;
pub(crate) use boxes::box_plot;
pub(crate) use effects::{Estimate, Panel, effects_plot};
pub(crate) use lines::{Lines, Series};
use nvep_core::support::printable;
use nvep_core::{Error, Result};
pub use plan::draw_plan;
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
pub(crate) use ranks::rank_diagram;
use serde::Serialize;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Figure {
    /// The stem of its file.
    pub(crate) name: String,
    pub(crate) caption: String,
    pub(crate) svg: String,
}

impl Figure {
    pub(crate) fn file(&self) -> String {
        format!("{}.svg", self.name)
    }
}

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;

/// Okabe and Ito's colours, which survive colour blindness, with grey and Tol's wine for their pale yellow.
const PALETTE: [RGBColor; 9] = [
    RGBColor(0, 114, 178),
    RGBColor(230, 159, 0),
    RGBColor(0, 158, 115),
    RGBColor(213, 94, 0),
    RGBColor(204, 121, 167),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(140, 140, 140),
    RGBColor(136, 34, 85),
];
const TEXT_SIZE: u32 = 17;
const TITLE_HEIGHT: u32 = 34;

fn text_style(anchor: HPos) -> TextStyle<'static> {
    TextStyle::from(("sans-serif", TEXT_SIZE)).pos(Pos::new(anchor, VPos::Center))
}

/// A label that is short enough to draw.
fn shorten(label: &str) -> String {
    const LONGEST: usize = 40;
    let label = printable(label).replace(['\u{fffe}', '\u{ffff}'], " ");
    match label.char_indices().nth(LONGEST) {
        Some((end, _)) => format!("{}…", &label[..end]),
        None => label,
    }
}

/// Room for the longest of `labels`. Without fonts, this is an estimate.
fn room_for(labels: impl IntoIterator<Item = impl AsRef<str>>) -> u32 {
    let width = |label: &str| {
        label
            .chars()
            .map(|c| {
                if !c.is_ascii() {
                    14
                } else if c.is_ascii_lowercase() {
                    8
                } else {
                    9
                }
            })
            .sum()
    };
    labels.into_iter().map(|label| width(label.as_ref())).max().unwrap_or(0)
}

/// The SVG of what `draw` puts under the title.
fn render(
    title: &str,
    (width, height): (u32, u32),
    draw: impl FnOnce(&Area<'_>) -> Drawn,
) -> Result<String> {
    let mut svg = String::new();
    let paint = || {
        let root =
            SVGBackend::with_string(&mut svg, (width, height + TITLE_HEIGHT)).into_drawing_area();
        root.fill(&WHITE)?;
        root.draw_text(
            &printable(title),
            &text_style(HPos::Center),
            (width as i32 / 2, TITLE_HEIGHT as i32 / 2),
        )?;
        draw(&root.split_vertically(TITLE_HEIGHT).1)?;
        root.present()
    };
    paint().map_err(|cause| Error::failure(format!("cannot draw a figure: {cause}")))?;
    Ok(svg)
}

/// Labelled axes with a light grid.
fn chart<'a, 'b>(
    area: &'a Area<'b>,
    x: &Axis,
    y: &Axis,
) -> std::result::Result<Chart<'a, 'b>, DrawingAreaErrorKind<std::io::Error>> {
    let left = room_for(y.tick_labels()) + if y.title.is_empty() { 14 } else { 36 };
    let mut chart = ChartBuilder::on(area)
        .margin(8)
        .margin_right(24)
        .x_label_area_size(44)
        .y_label_area_size(left)
        .build_cartesian_2d(x.clone(), y.clone())?;
    let font = ("sans-serif", TEXT_SIZE);
    let mut mesh = chart.configure_mesh();
    mesh.x_desc(&x.title)
        .y_desc(&y.title)
        .label_style(font)
        .axis_desc_style(font)
        .bold_line_style(RGBColor(228, 228, 228))
        .draw()?;
    Ok(chart)
}
