//! Lists and arrays as flat rows of numbers.

use std::borrow::Cow;

use numpy::{
    Element, PyArray1, PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyUntypedArrayMethods,
};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList};

/// One row, or several of one width.
pub(crate) struct Rows<'a, T: Clone> {
    pub(crate) values: Cow<'a, [T]>,
    pub(crate) width: usize,
    is_batch: bool,
}

impl<'a, T: Element + Copy> Rows<'a, T> {
    fn of(array: &'a PyReadonlyArrayDyn<'_, T>) -> PyResult<Self> {
        let (width, is_batch) = match *array.shape() {
            [width] => (width, false),
            [_, width] => (width, true),
            ref shape => {
                let cause =
                    format!("give one row or a 2-D array of rows, not {} dimensions", shape.len());
                return Err(PyValueError::new_err(cause));
            }
        };
        // A transposed array is contiguous too, but not row by row.
        let in_rows = array.as_slice().ok().filter(|_| array.is_c_contiguous());
        let values = in_rows.map_or_else(|| array.as_array().iter().copied().collect(), Cow::from);
        Ok(Self { values, width, is_batch })
    }

    /// A float for one row, and an array for a batch.
    pub(crate) fn answer<'py>(&self, py: Python<'py>, distances: Vec<f64>) -> Bound<'py, PyAny> {
        match distances[..] {
            [distance] if !self.is_batch => PyFloat::new(py, distance).into_any(),
            _ => PyArray1::from_vec(py, distances).into_any(),
        }
    }
}

/// Shows `read` anything that NumPy takes for numbers.
pub(crate) fn with_floats<T>(
    value: &Bound<'_, PyAny>,
    read: impl FnOnce(Rows<'_, f64>) -> PyResult<T>,
) -> PyResult<T> {
    if let Ok(array) = value.cast::<PyArrayDyn<f64>>() {
        return read(Rows::of(&array.try_readonly()?)?);
    }
    let numpy = value.py().import("numpy")?;
    // NumPy would read None as NaN, and drop an imaginary part.
    if value.is_none() || numpy.call_method1("iscomplexobj", (value,))?.is_truthy()? {
        return Err(PyTypeError::new_err(format!(
            "real numbers are needed, not {}",
            value.repr()?
        )));
    }
    let array = numpy.call_method1("asarray", (value, "float64"))?;
    read(Rows::of(&array.cast::<PyArrayDyn<f64>>()?.try_readonly()?)?)
}

/// Shows `read` orders that come as integers or as whole floats.
pub(crate) fn with_orders<T>(
    value: &Bound<'_, PyAny>,
    read: impl FnOnce(Rows<'_, i64>) -> PyResult<T>,
) -> PyResult<T> {
    if let Ok(list) = value.cast::<PyList>() {
        let mut order = Vec::with_capacity(list.len());
        // A tuple lends its items, where a list counts a reference to each.
        order.extend(
            list.to_tuple().iter_borrowed().map_while(|vehicle| vehicle.extract::<i64>().ok()),
        );
        if order.len() == list.len() {
            return read(Rows { width: order.len(), values: order.into(), is_batch: false });
        }
    } else if let Ok(array) = value.cast::<PyArrayDyn<i64>>() {
        return read(Rows::of(&array.try_readonly()?)?);
    } else if let Ok(array) = value.cast::<PyArrayDyn<i32>>() {
        let array = array.try_readonly()?;
        let Rows { values, width, is_batch } = Rows::of(&array)?;
        return read(Rows {
            values: values.iter().map(|&own| own.into()).collect(),
            width,
            is_batch,
        });
    }
    with_floats(value, |Rows { values, width, is_batch }| {
        let whole: Vec<i64> = values.iter().map(|&vehicle| vehicle as i64).collect();
        match values.iter().zip(&whole).find(|&(&vehicle, &whole)| vehicle != whole as f64) {
            Some((vehicle, _)) => Err(PyValueError::new_err(format!(
                "the order holds {vehicle}, which is not a vehicle's index; random keys go to evaluate_keys"
            ))),
            None => read(Rows { values: whole.into(), width, is_batch }),
        }
    })
}

/// One number for each vehicle.
pub(crate) fn column(what: &str, value: &Bound<'_, PyAny>) -> PyResult<Vec<f64>> {
    with_floats(value, |rows| match rows.is_batch {
        false => Ok(rows.values.into_owned()),
        true => Err(PyValueError::new_err(format!("{what} must have one dimension"))),
    })
}
