//! What is read from a finished study.

use std::collections::BTreeMap;
use std::path::PathBuf;

use nvep_files::write::write_atomically;
use nvep_harness::{RunRow, Study, export_ioh_with_notes};
use nvep_report::{Report, ReportOptions, svg_to_pdf};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::{OrRaise, warn};

/// A store, the files to include, and their encoding.
type Source = (PathBuf, Vec<PathBuf>, Option<String>);

fn open(py: Python<'_>, (store, include, encoding): Source) -> PyResult<Study> {
    let mut study = py.detach(|| Study::open(store)).or_raise()?;
    for path in include {
        let notes = py.detach(|| study.include(path, encoding.as_deref())).or_raise()?;
        warn(py, notes.iter().filter(|note| !study.warnings().contains(note)))?;
    }
    Ok(study)
}

/// `nvep._results._ReportArguments`.
#[derive(FromPyObject)]
pub(crate) struct ReportArguments {
    solvers: Vec<String>,
    instances: Vec<String>,
    display_names: BTreeMap<String, String>,
    text_width: Option<f64>,
    baseline: Option<String>,
    against_baseline: bool,
    pdf: bool,
    force: bool,
}

/// The fields of a written report, as a dictionary.
#[derive(IntoPyObject)]
pub(crate) struct ReportFields {
    finding: String,
    summary: String,
    warnings: Vec<String>,
    files: Vec<String>,
    html: String,
}

#[pyfunction]
pub(crate) fn report(
    py: Python<'_>,
    source: Source,
    out: PathBuf,
    arguments: ReportArguments,
) -> PyResult<ReportFields> {
    let (study, mut options) = (open(py, source)?, ReportOptions::default());
    options.solvers = arguments.solvers;
    options.instances = arguments.instances;
    options.display_names = arguments.display_names;
    options.text_width = arguments.text_width;
    options.baseline = arguments.baseline;
    options.against_baseline = arguments.against_baseline;
    options.pdf = arguments.pdf;
    options.force = arguments.force;
    let Report { finding, summary, warnings, files, html, notes, .. } =
        py.detach(|| nvep_report::report(&study, out, &options)).or_raise()?;
    warn(py, warnings.iter().chain(&notes))?;
    Ok(ReportFields { finding, summary, warnings, files, html })
}

/// Writes a figure to `path`, converted to PDF if `as_pdf` is true.
#[pyfunction]
pub(crate) fn save_figure(py: Python<'_>, svg: &str, path: PathBuf, as_pdf: bool) -> PyResult<()> {
    let (content, missing_fonts) =
        if as_pdf { py.detach(|| svg_to_pdf(svg)).or_raise()? } else { (svg.into(), None) };
    write_atomically(&path, |out| out.write_all(&content)).or_raise()?;
    warn(py, missing_fonts)
}

#[pyfunction]
pub(crate) fn export(py: Python<'_>, source: Source, out: PathBuf, force: bool) -> PyResult<usize> {
    let study = open(py, source)?;
    let (runs, notes) = py.detach(|| export_ioh_with_notes(&study, &out, force)).or_raise()?;
    warn(py, study.warnings().iter().chain(&notes))?;
    Ok(runs)
}

/// The runs, as a list for each column.
#[pyfunction]
pub(crate) fn run_columns(py: Python<'_>, source: Source) -> PyResult<Bound<'_, PyDict>> {
    let study = open(py, source)?;
    let ((rows, notes), columns) = (py.detach(|| study.rows()).or_raise()?, PyDict::new(py));
    warn(py, notes)?;
    macro_rules! add {
        ($($column:ident)*) => {$(
            let values: Vec<_> = rows.iter().map(|row: &RunRow<'_>| &row.$column).collect();
            columns.set_item(stringify!($column), values)?;
        )*};
    }
    add!(instance solver run seed distance gap evaluations seconds ending order trace);
    Ok(columns)
}

/// A list of the recorded series.
#[pyfunction]
pub(crate) fn recorded(py: Python<'_>, store: PathBuf) -> PyResult<Bound<'_, PyAny>> {
    let study = open(py, (store, Vec::new(), None))?;
    let (series, notes) = py.detach(|| study.recorded()).or_raise()?;
    warn(py, notes)?;
    series.into_pyobject(py)
}
