use crate::control::{under, Control};
use crate::error::{check, Error, ErrorKind, Result};
use crate::handle::{borrow_text, c_text, count_rows, zeros, Handle};
use crate::sys::{self, pp_error, pp_result, pp_status};
use crate::{MapAxes, Method, Projection};
use std::os::raw::c_char;
use std::{ptr, slice};

type ValueGetter<T> =
    unsafe extern "C" fn(*const pp_result, *const c_char, *mut T, *mut pp_error) -> pp_status;
type ArrayGetter<T> = unsafe extern "C" fn(
    *const pp_result,
    *const c_char,
    *mut *const T,
    *mut usize,
    *mut pp_error,
) -> pp_status;

/// What a fit or a simulation found: the C library's `pp_result`.
///
/// Arrays and texts are borrowed from it, so none can outlive it:
///
/// ```compile_fail,E0505
/// let pattern = pointproc::Model::new("uniform")?.simulate(None, None)?;
/// let points = pattern.reals("points")?;
/// drop(pattern);
/// println!("{}", points[0]);
/// # Ok::<(), pointproc::Error>(())
/// ```
#[derive(Debug)]
pub struct Outcome(pub(crate) Handle<pp_result>);

impl Outcome {
    /// The method or process that made the outcome, which lists its fields.
    pub fn method(&self) -> Method {
        // SAFETY: every result has a method, which is a constant.
        Method(unsafe { &*sys::pp_result_method(self.0.raw) })
    }

    /// A field that holds one integer or flag.
    pub fn int(&self, field: &str) -> Result<i64> {
        self.value(field, sys::pp_result_get_int, 0)
    }

    /// A field that holds one number.
    pub fn real(&self, field: &str) -> Result<f64> {
        self.value(field, sys::pp_result_get_real, 0.0)
    }

    /// A field that holds one text.
    pub fn text(&self, field: &str) -> Result<&str> {
        let text = self.value(field, sys::pp_result_get_text, ptr::null())?;
        // SAFETY: the text lives as long as the result, which never changes.
        unsafe { borrow_text(text) }
    }

    /// All the integers of a field, the last index running fastest.
    pub fn ints(&self, field: &str) -> Result<&[i64]> {
        self.array(field, sys::pp_result_get_ints)
    }

    /// All the reals of a field, the last index running fastest.
    pub fn reals(&self, field: &str) -> Result<&[f64]> {
        self.array(field, sys::pp_result_get_reals)
    }

    /// All the texts of a field, such as `warnings`.
    pub fn texts(&self, field: &str) -> Result<Vec<&str>> {
        let texts = self.array(field, sys::pp_result_get_texts)?;
        // SAFETY: the texts live as long as the result, which never changes.
        texts
            .iter()
            .map(|&text| unsafe { borrow_text(text) })
            .collect()
    }

    /// The extents of a field. One value has none.
    pub fn shape(&self, field: &str) -> Result<&[usize]> {
        self.array(field, sys::pp_result_get_shape)
    }

    /// Evaluates `quantity`, such as "probability", at new points of `dim` coordinates.
    pub fn predict(
        &self,
        quantity: &str,
        coords: &[f64],
        dim: usize,
        control: Option<Control>,
    ) -> Result<Vec<f64>> {
        let quantity = c_text(quantity)?;
        let rows = count_rows(coords, dim)?;
        let mut values = vec![0.0; rows];
        let (name, coords, out) = (quantity.as_ptr(), coords.as_ptr(), values.as_mut_ptr());
        under(control, |control| {
            // SAFETY: there are `rows` whole rows, and room for a value for each.
            check(|err| unsafe {
                sys::pp_result_predict(self.0.raw, name, coords, rows, dim, control, out, err)
            })
        })?;
        Ok(values)
    }

    /// The same at the centres of a raster's cells. Each axis has a minimum and a maximum in `bounds`,
    /// and its number of cells in `cells`. The first axis runs fastest in what is returned.
    pub fn predict_raster(
        &self,
        quantity: &str,
        bounds: &[[f64; 2]],
        cells: &[usize],
        control: Option<Control>,
    ) -> Result<Vec<f64>> {
        if bounds.len() != cells.len() {
            let message = "bounds and cells must each have an entry for every axis";
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        let quantity = c_text(quantity)?;
        let mut values = zeros(cells)?;
        let (name, dim, out) = (quantity.as_ptr(), cells.len(), values.as_mut_ptr());
        let (raw, bounds, cells) = (self.0.raw, bounds.as_ptr().cast(), cells.as_ptr());
        under(control, |control| {
            // SAFETY: both lists have `dim` entries, and there is room for a value for each cell.
            check(|err| unsafe {
                sys::pp_result_predict_raster(raw, name, bounds, cells, dim, control, out, err)
            })
        })?;
        Ok(values)
    }

    /// Draws `n` points from the fitted intensity. Returns their coordinates, and the feature that
    /// each came from or 0.
    pub fn sample(
        &self,
        n: usize,
        seed: u64,
        control: Option<Control>,
    ) -> Result<(Vec<f64>, Vec<i64>)> {
        let dim = self.int("dim")? as usize;
        let (mut coords, mut labels) = (zeros(&[n, dim])?, zeros(&[n])?);
        let (points, features) = (coords.as_mut_ptr(), labels.as_mut_ptr());
        under(control, |control| {
            // SAFETY: there is room for `n` points and their labels.
            check(|err| unsafe {
                sys::pp_result_sample(self.0.raw, n, dim, seed, control, points, features, err)
            })
        })?;
        Ok((coords, labels))
    }

    /// A field of reals, put back on the globe: positions in degrees, and strikes from true north.
    /// Longitudes run for 360 degrees from `least_longitude`, which is usually -180.
    pub fn unproject(
        &self,
        field: &str,
        projection: &Projection,
        axes: MapAxes,
        least_longitude: f64,
    ) -> Result<Vec<f64>> {
        let mut values = vec![0.0; self.reals(field)?.len()];
        let field = c_text(field)?;
        // SAFETY: the library is told how much room there is.
        check(|err| unsafe {
            sys::pp_result_unproject(
                self.0.raw,
                field.as_ptr(),
                projection.0.raw,
                axes.east,
                axes.north,
                least_longitude,
                values.as_mut_ptr(),
                values.len(),
                err,
            )
        })?;
        Ok(values)
    }

    /// Bytes that every later release reads. `note` is any text to keep with them; `None` keeps
    /// the note that the outcome has.
    pub fn to_bytes(&self, note: Option<&str>) -> Result<Vec<u8>> {
        let note = note.map(c_text).transpose()?;
        let note = note.as_ref().map_or(ptr::null(), |note| note.as_ptr());
        let write = |bytes, capacity| {
            let mut size = 0;
            // SAFETY: `bytes` is NULL, which asks for the size, or has room for `capacity`.
            check(|err| unsafe {
                sys::pp_result_to_bytes(self.0.raw, note, bytes, capacity, &mut size, err)
            })
            .map(|()| size)
        };
        let mut bytes = vec![0; write(ptr::null_mut(), 0)?];
        let size = write(bytes.as_mut_ptr(), bytes.len())?;
        bytes.truncate(size);
        Ok(bytes)
    }

    /// Reads what [`to_bytes`](Self::to_bytes) wrote. Truncated or altered bytes are an error.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        // SAFETY: the bytes are not kept.
        unsafe {
            Handle::new(sys::pp_result_destroy, |out, err| {
                sys::pp_result_from_bytes(bytes.as_ptr(), bytes.len(), out, err)
            })
        }
        .map(Self)
    }

    /// The note that was saved with the outcome, or "". It is an error if it is not UTF-8.
    pub fn note(&self) -> Result<&str> {
        // SAFETY: the text lives as long as the result, which never changes.
        unsafe { borrow_text(sys::pp_result_note(self.0.raw)) }
    }

    fn value<T>(&self, field: &str, getter: ValueGetter<T>, mut value: T) -> Result<T> {
        let field = c_text(field)?;
        // SAFETY: a getter writes one value of its type.
        check(|err| unsafe { getter(self.0.raw, field.as_ptr(), &mut value, err) })?;
        Ok(value)
    }

    fn array<T>(&self, field: &str, getter: ArrayGetter<T>) -> Result<&[T]> {
        let field = c_text(field)?;
        let (mut values, mut count) = (ptr::null(), 0);
        // SAFETY: a getter lends `count` values for as long as the result lives.
        unsafe {
            check(|err| getter(self.0.raw, field.as_ptr(), &mut values, &mut count, err))?;
            Ok(if count == 0 {
                &[]
            } else {
                slice::from_raw_parts(values, count)
            })
        }
    }
}
