//! Figures as SVG, drawn with plotters and without system fonts.
//!
//! Each kind of chart has a file that turns plain numbers into a [`Drawing`], on the [`canvas`] and
//! with an [`Axis`] for each direction. A [`Figure`] is a drawing with a name and a caption, and
//! [`PdfWriter`] converts its SVG. Most charts are drawn for one column of a journal, at which width
//! their text is about 6.5 points.

mod axis;
mod boxes;
mod canvas;
mod dots;
mod effects;
mod legend;
mod lines;
mod model;
mod pdf;
mod plan;
mod ranks;
mod rows;
mod style;
mod text;

pub(crate) use axis::Axis;
pub(crate) use boxes::{Sample, box_plot};
pub(crate) use dots::dot_plot;
pub(crate) use effects::{Estimate, Panel, effects_plot};
pub(crate) use lines::{LineChart, Point, ReferenceLine, Series};
pub(crate) use model::{Drawing, Figure, Name};
pub use pdf::svg_to_pdf;
pub(crate) use pdf::{PdfWriter, is_from_pdf_writer};
pub use plan::{draw_plan, draw_plan_from};
pub(crate) use ranks::rank_diagram;
