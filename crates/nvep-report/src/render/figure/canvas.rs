//! The drawing area and the axes that all figures use.

use nvep_problem::{Error, Result};
use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::HPos;

use super::axis::Axis;
use super::model::Drawing;
use super::text::{LINE_HEIGHT, TEXT_SIZE, max_width, text_style, valid_in_xml, wrap};

pub(super) type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub(super) type DrawResult<T = ()> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;
pub(super) type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;

/// The width of a figure for one column.
pub(super) const WIDTH: u32 = 540;
/// The pixels that a chart needs above and below its plot.
pub(super) const CHART_MARGINS: u32 = 62;

/// Makes a drawing that `draw` fills. `title` names it for browsers and screen readers, but is not
/// drawn, since a printed figure has a caption instead.
pub(super) fn render(
    title: &str,
    (width, height): (u32, u32),
    draw: impl FnOnce(&Area<'_>) -> DrawResult,
) -> Result<Drawing> {
    let mut svg = String::new();
    let paint = || {
        let root = SVGBackend::with_string(&mut svg, (width, height)).into_drawing_area();
        root.fill(&WHITE)?;
        draw(&root)?;
        root.present()
    };
    paint().map_err(|cause| Error::failure(format!("cannot draw a figure: {cause}")))?;
    let title = valid_in_xml(title).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    let svg = svg.replacen('>', &format!(">\n<title>{title}</title>"), 1);
    Ok(Drawing { svg, width, height, data: None })
}

impl Drawing {
    /// The same drawing under a visible `title`, for one of many figures that look alike.
    pub(crate) fn under_title(self, title: &str) -> Result<Self> {
        let lines = wrap(title, self.width - 16);
        let top = 4 + LINE_HEIGHT * lines.len() as u32;
        let centre = (self.width as i32 / 2, 4 + top as i32 / 2);
        let frame = render(title, (self.width, top + self.height), |area| {
            draw_lines(area, &lines, HPos::Center, centre)
        })?;
        let content = self.svg.split_once("</title>").map_or("", |(_, content)| content);
        let moved = content.replace("</svg>", "</g>\n</svg>");
        let svg = frame.svg.replace(
            "</svg>",
            &format!("<g transform=\"translate(0 {top})\">{}", moved.trim_end()),
        );
        Ok(Self { svg, data: self.data, ..frame })
    }
}

/// Draws lines of text that are centred vertically on `y`.
pub(super) fn draw_lines(
    area: &Area<'_>,
    lines: &[String],
    anchor: HPos,
    (x, y): (i32, i32),
) -> DrawResult {
    let top = y - (LINE_HEIGHT as i32 * (lines.len() as i32 - 1)) / 2;
    let baselines = (top..).step_by(LINE_HEIGHT as usize);
    lines
        .iter()
        .zip(baselines)
        .try_for_each(|(line, y)| area.draw_text(line, &text_style(anchor), (x, y)))
}

/// Draws labelled axes with a light grid.
pub(super) fn chart<'a, 'b>(area: &'a Area<'b>, x: &Axis, y: &Axis) -> DrawResult<Chart<'a, 'b>> {
    let left = max_width(y.tick_labels()) + if y.title.is_empty() { 8 } else { 34 };
    let mut chart = ChartBuilder::on(area)
        .margin(8)
        .margin_right(12 + max_width(x.tick_labels().last()).min(40) / 2)
        .x_label_area_size(CHART_MARGINS - 16)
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

/// Where a point of `chart` lies in `area`.
pub(super) fn pixel(chart: &Chart<'_, '_>, area: &Area<'_>, point: (f64, f64)) -> (i32, i32) {
    let ((x, y), (left, top)) = (chart.backend_coord(&point), area.get_base_pixel());
    (x - left, y - top)
}
