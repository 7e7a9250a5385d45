//! A figure as one value.

/// What a curve or a box is called.
#[derive(Clone, Debug)]
pub(crate) struct Name {
    /// The name in CSV files.
    pub(crate) key: String,
    /// The name that people read.
    pub(crate) shown: String,
}

impl From<String> for Name {
    fn from(name: String) -> Self {
        Self { key: name.clone(), shown: name }
    }
}

/// A finished picture.
#[derive(Clone, Debug)]
pub(crate) struct Drawing {
    pub(crate) svg: String,
    pub(crate) width: u32,
    pub(super) height: u32,
    /// The numbers that are drawn, as CSV, unless a table of the same name has them.
    pub(crate) data: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Figure {
    /// The stem of the figure's files.
    pub(crate) name: String,
    pub(crate) caption: String,
    pub(crate) drawing: Drawing,
    /// Where the numbers come from. The figure's files say so, since they are read without the page.
    pub(crate) source: Option<&'static str>,
}

impl Figure {
    pub(crate) fn new(
        name: impl Into<String>,
        caption: impl Into<String>,
        drawing: Drawing,
    ) -> Self {
        Self { name: name.into(), caption: caption.into(), drawing, source: None }
    }

    pub(crate) fn file(&self) -> String {
        format!("{}.svg", self.name)
    }

    pub(crate) fn pdf_file(&self) -> String {
        format!("{}.pdf", self.name)
    }

    /// The drawing with its source in a strip below.
    pub(crate) fn standalone_svg(&self) -> String {
        const STRIP_HEIGHT: u32 = 18;
        let Drawing { svg, width, height, .. } = &self.drawing;
        let Some(source) = self.source else { return svg.clone() };
        let size = |height: u32| format!(r#"height="{height}" viewBox="0 0 {width} {height}""#);
        let strip = format!(
            "<rect x=\"0\" y=\"{}\" width=\"{width}\" height=\"{}\" fill=\"#FFFFFF\"/>\n\
             <text x=\"{}\" y=\"{}\" text-anchor=\"end\" font-family=\"sans-serif\" \
             font-size=\"13\" fill=\"#555555\">Data: {source}</text>\n</svg>",
            height - 1,
            STRIP_HEIGHT + 1,
            width - 8,
            height + STRIP_HEIGHT - 6
        );
        svg.replacen(&size(*height), &size(height + STRIP_HEIGHT), 1).replacen("</svg>", &strip, 1)
    }

    /// The drawing's numbers, with their source in a last column.
    pub(crate) fn standalone_data(&self) -> Option<String> {
        let data = self.drawing.data.as_ref()?;
        let Some(source) = self.source else { return Some(data.clone()) };
        let cells = ["source"].into_iter().chain(std::iter::repeat(source));
        Some(data.lines().zip(cells).map(|(line, cell)| format!("{line},{cell}\n")).collect())
    }
}
