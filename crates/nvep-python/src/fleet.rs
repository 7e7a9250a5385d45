//! `nvep.Fleet`, and where fleets come from.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use numpy::{PyArray1, PyArrayMethods};
use nvep_files::FleetReader;
use nvep_files::table::{Column, Frame};
use nvep_problem::{Family, Suite};
use nvep_solvers::OrderScorer;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyMapping, PyType};

use crate::arrays::{column, with_orders};
use crate::errors::{OrRaise, warn, warn_at_level};
use crate::uncounted::{self, UncountedEvaluations};

/// Vehicles, each with its fuel and its consumption per unit of distance.
///
/// `Fleet(fuel, consumption, names=None)` takes lists or arrays. `Fleet(frame)` takes a data frame,
/// an Arrow table, a record array or a dict of columns, and reads it and its index like a fleet
/// file. Series of pandas are paired by their index.
///
/// To choose the columns yourself, set `fuel_column`, `consumption_column` or `name_column` to a
/// header or to a 1-based number. `decimal` is the decimal mark of text cells: "point" or "comma".
#[pyclass(frozen, module = "nvep")]
pub(crate) struct Fleet {
    pub(crate) inner: Arc<nvep_problem::Fleet>,
    /// The family and the seed of a generated fleet, which a study records.
    pub(crate) generator: Option<(Family, u64)>,
    scorer: OnceLock<OrderScorer>,
}

impl From<nvep_problem::Fleet> for Fleet {
    fn from(fleet: nvep_problem::Fleet) -> Self {
        Arc::new(fleet).into()
    }
}

impl From<Arc<nvep_problem::Fleet>> for Fleet {
    fn from(inner: Arc<nvep_problem::Fleet>) -> Self {
        Self { inner, generator: None, scorer: OnceLock::new() }
    }
}

/// The fuel, the consumption and the names, from which a fleet can be rebuilt.
type Arguments = (Vec<f64>, Vec<f64>, Option<Vec<String>>);

#[pymethods]
impl Fleet {
    #[new]
    #[pyo3(signature = (
        fuel, consumption=None, names=None, *,
        fuel_column=None, consumption_column=None, name_column=None, decimal=None,
    ))]
    fn new<'py>(
        fuel: &Bound<'py, PyAny>,
        consumption: Option<&Bound<'py, PyAny>>,
        names: Option<&Bound<'py, PyAny>>,
        fuel_column: Option<&Bound<'py, PyAny>>,
        consumption_column: Option<&Bound<'py, PyAny>>,
        name_column: Option<&Bound<'py, PyAny>>,
        decimal: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<Self> {
        let options = [
            ("fuel_column", fuel_column),
            ("consumption_column", consumption_column),
            ("name_column", name_column),
            ("decimal", decimal),
        ];
        let first_option = options.iter().find(|(_, value)| value.is_some());
        // The first of the aligned columns keeps its order.
        let [_, consumption, names] = align([Some(fuel), consumption, names])?;
        let mut fleet = match (&consumption, first_option) {
            (None, _) => from_table(fuel, &options.into_py_dict(fuel.py())?)?,
            (Some(consumption), None) => {
                from_columns(column("fuel", fuel)?, column("consumption", consumption)?)?
            }
            (Some(_), Some((name, _))) => {
                return Err(PyTypeError::new_err(format!("`{name}` applies only to a data frame")));
            }
        };
        if let Some(names) = names {
            if names.is_instance_of::<PyMapping>() {
                return Err(PyValueError::new_err("`names` must be a list, not a dict"));
            }
            let names = names.try_iter()?.map(|name| Ok(name?.str()?.to_string()));
            fleet = fleet.named(names.collect::<PyResult<_>>()?).or_raise()?;
        }
        Ok(fleet.into())
    }

    /// The number of vehicles.
    #[getter]
    fn vehicles(&self) -> usize {
        self.inner.vehicles()
    }

    /// A copy of each vehicle's fuel.
    #[getter]
    fn fuel<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        uncounted::record_read(&self.inner);
        PyArray1::from_slice(py, self.inner.fuel())
    }

    /// A copy of each vehicle's consumption.
    #[getter]
    fn consumption<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        uncounted::record_read(&self.inner);
        PyArray1::from_slice(py, self.inner.consumption())
    }

    /// The vehicles' names, or None if no vehicle has a name.
    #[getter]
    fn names(&self) -> Option<Vec<String>> {
        let names = || (0..self.vehicles()).map(|vehicle| self.inner.name(vehicle));
        names()
            .any(|name| name.is_some())
            .then(|| names().map(|name| name.unwrap_or("").to_owned()).collect())
    }

    /// How far out the last vehicle of a 0-based order gets, if every vehicle returns.
    ///
    /// An order lists the vehicles from the first to stop to the one that goes farthest. A 2-D
    /// array of orders gives an array of distances.
    fn distance<'py>(&self, order: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        with_orders(order, |rows| {
            let distances = self.scorer().score(&rows.values, rows.width).or_raise()?;
            uncounted::record(&self.inner, distances.len() as u64);
            Ok(rows.to_result(order.py(), distances))
        })
    }

    fn __len__(&self) -> usize {
        self.vehicles()
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.arguments() == other.arguments()
    }

    fn __repr__(&self) -> String {
        format!("<nvep.Fleet of {}>", nvep_problem::message::count_of(self.vehicles(), "vehicle"))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> (Bound<'py, PyType>, Arguments) {
        (py.get_type::<Self>(), self.arguments())
    }
}

impl Fleet {
    fn scorer(&self) -> &OrderScorer {
        self.scorer.get_or_init(|| OrderScorer::new(&self.inner))
    }

    fn arguments(&self) -> Arguments {
        (self.inner.fuel().to_vec(), self.inner.consumption().to_vec(), self.names())
    }
}

/// A copy of `fleet` to give to a solver function, and the counter of that copy's evaluations.
///
/// With `includes_copies`, every fleet that has the same numbers counts too. That is correct only
/// if the process does no other work meanwhile, as in a study.
#[pyfunction]
pub(crate) fn monitored(fleet: &Fleet, includes_copies: bool) -> (Fleet, UncountedEvaluations) {
    let copy = Arc::new((*fleet.inner).clone());
    (copy.clone().into(), UncountedEvaluations::new(copy, includes_copies))
}

/// Converts `order` to a list, and checks that it is one order of `fleet`.
#[pyfunction]
pub(crate) fn checked_order(fleet: &Fleet, order: &Bound<'_, PyAny>) -> PyResult<Vec<i64>> {
    with_orders(order, |rows| {
        match fleet.scorer().score(&rows.values, rows.width).or_raise()?.len() {
            1 => Ok(rows.values.into_owned()),
            count => Err(PyValueError::new_err(format!("give one order, not {count}"))),
        }
    })
}

fn from_columns(fuel: Vec<f64>, consumption: Vec<f64>) -> PyResult<nvep_problem::Fleet> {
    if fuel.len() != consumption.len() {
        let (fuel, consumption) = (fuel.len(), consumption.len());
        return Err(PyValueError::new_err(format!(
            "there are {fuel} values of fuel, but {consumption} of consumption"
        )));
    }
    nvep_problem::Fleet::new(fuel.into_iter().zip(consumption)).or_raise()
}

/// Reads a data frame or the like as if it were a fleet file.
fn from_table(
    table: &Bound<'_, PyAny>,
    options: &Bound<'_, PyDict>,
) -> PyResult<nvep_problem::Fleet> {
    let as_frame = table.py().import("nvep._columns")?.getattr("as_frame")?;
    let (headers, columns, levels): (_, Vec<_>, Vec<(_, _)>) =
        as_frame.call1((table, options))?.extract()?;
    let columns = columns.iter().map(frame_column).collect::<PyResult<_>>()?;
    let index = levels.into_iter().map(|(name, level)| Ok((name, frame_column(&level)?)));
    let frame = Frame { headers, columns, index: index.collect::<PyResult<_>>()? };
    let file = reader(options)?.read_frame(frame).or_raise()?;
    // The user calls `Fleet` directly, with no function of the package in between.
    warn_at_level(table.py(), file.notes, 1)?;
    Ok(file.fleet)
}

/// Converts a `nvep._columns._Column`.
fn frame_column(values: &Bound<'_, PyAny>) -> PyResult<Column> {
    Ok(if let Ok(array) = values.cast::<PyArray1<f64>>() {
        Column::Floats(array.to_vec()?)
    } else if let Ok(array) = values.cast::<PyArray1<i64>>() {
        Column::Integers(array.to_vec()?)
    } else {
        Column::Texts(values.extract()?)
    })
}

/// Puts those of `columns` that are pandas Series in one order, if there are several.
fn align<'py>(
    columns: [Option<&Bound<'py, PyAny>>; 3],
) -> PyResult<[Option<Bound<'py, PyAny>>; 3]> {
    let is_series = |column: &&Bound<'_, PyAny>| {
        column.hasattr(intern!(column.py(), "reindex")).unwrap_or(false)
    };
    match columns.into_iter().flatten().filter(is_series).nth(1) {
        Some(second) => {
            second.py().import("nvep._columns")?.call_method1("aligned", (columns,))?.extract()
        }
        None => Ok(columns.map(|column| column.cloned())),
    }
}

/// A reader with the `options` that are present and not None.
fn reader(options: &Bound<'_, PyDict>) -> PyResult<FleetReader> {
    let option = |name: &str| {
        let value = options.get_item(name)?.filter(|value| !value.is_none());
        value.map(|value| Ok::<_, PyErr>(value.str()?.to_string())).transpose()
    };
    let mut reader = FleetReader::default();
    (reader.encoding, reader.sheet) = (option("encoding")?, option("sheet")?);
    (reader.fuel_column, reader.consumption_column) =
        (option("fuel_column")?, option("consumption_column")?);
    reader.name_column = option("name_column")?;
    reader.decimal = option("decimal")?.map(|mark| mark.parse()).transpose().or_raise()?;
    Ok(reader)
}

#[pyfunction]
pub(crate) fn read_fleet(
    py: Python<'_>,
    path: PathBuf,
    options: &Bound<'_, PyDict>,
) -> PyResult<Fleet> {
    let reader = reader(options)?;
    let file = py.detach(|| reader.open(path)).or_raise()?;
    warn(py, file.notes)?;
    Ok(file.fleet.into())
}

#[pyfunction]
pub(crate) fn generate(
    family: &str,
    vehicles: usize,
    seed: u64,
    parameters: Vec<(String, f64)>,
) -> PyResult<Fleet> {
    let mut family = Family::named(family).or_raise()?;
    for (name, value) in parameters {
        family = family.with(&name, value).or_raise()?;
    }
    let fleet = family.generate(vehicles, seed).or_raise()?;
    Ok(Fleet { generator: Some((family, seed)), ..fleet.into() })
}

/// One fleet of a suite, as a dictionary.
#[derive(IntoPyObject)]
pub(crate) struct SuiteFields {
    label: String,
    fleet: Fleet,
    optimum: f64,
    optimal_order: Vec<usize>,
}

#[pyfunction]
pub(crate) fn suite(name: &str) -> PyResult<Vec<SuiteFields>> {
    let instances = Suite::named(name).or_raise()?.instances.into_iter();
    let fields = instances.map(|instance| SuiteFields {
        label: instance.label,
        fleet: Fleet { generator: Some((instance.family, instance.seed)), ..instance.fleet.into() },
        optimum: instance.optimum,
        optimal_order: instance.optimal_order,
    });
    Ok(fields.collect())
}
