use crate::error::{check, Result};
use crate::handle::{c_text, count_rows, Handle};
use crate::{sys, MapAxes, Projection, Window};

/// The step of a coordinate whose rounding is to be estimated.
pub const ROUNDING_UNKNOWN: f64 = -1.0;

/// What becomes of points that are not in a dataset's window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outside {
    /// They are an error.
    Refuse = 0,
    /// They are left out, but keep their slots in an outcome.
    LeaveOut = 1,
}

/// A copy of some points, with their window, marks and weights.
#[derive(Debug)]
pub struct Dataset(pub(crate) Handle<sys::pp_dataset>);

impl Dataset {
    /// Copies points of `dim` coordinates.
    pub fn new(coords: &[f64], dim: usize) -> Result<Self> {
        let rows = count_rows(coords, dim)?;
        // SAFETY: the slice holds `rows` whole rows.
        unsafe {
            Handle::new(sys::pp_dataset_destroy, |out, err| {
                sys::pp_dataset_create(coords.as_ptr(), rows, dim, out, err)
            })
        }
        .map(Self)
    }

    /// Sets the region that was observed. The window may be dropped afterwards.
    pub fn set_window(&mut self, window: &Window, outside: Outside) -> Result<()> {
        // SAFETY: the dataset takes its own hold on the window.
        check(|err| unsafe {
            sys::pp_dataset_set_window(self.0.raw, window.0.raw, outside as i32, err)
        })
    }

    /// Estimates the window from the points, as a "box", "ball", "hull" or another kind.
    pub fn estimate_window(&mut self, kind: &str) -> Result<()> {
        let kind = c_text(kind)?;
        // SAFETY: the text is not kept.
        check(|err| unsafe { sys::pp_dataset_estimate_window(self.0.raw, kind.as_ptr(), err) })
    }

    /// Copies a score for each row that tends to differ between targets and clutter.
    pub fn set_marks(&mut self, marks: &[f64]) -> Result<()> {
        // SAFETY: the library checks the length, and copies.
        check(|err| unsafe {
            sys::pp_dataset_set_marks(self.0.raw, marks.as_ptr(), marks.len(), err)
        })
    }

    /// States the step to which each coordinate was rounded: 0 if it is exact, -1 if unknown.
    pub fn set_rounding(&mut self, steps: &[f64]) -> Result<()> {
        // SAFETY: the library checks the length, and copies.
        check(|err| unsafe {
            sys::pp_dataset_set_rounding(self.0.raw, steps.as_ptr(), steps.len(), err)
        })
    }

    /// Copies for each row how many points it stands for.
    pub fn set_weights(&mut self, weights: &[f64]) -> Result<()> {
        // SAFETY: the library checks the length, and copies.
        check(|err| unsafe {
            sys::pp_dataset_set_weights(self.0.raw, weights.as_ptr(), weights.len(), err)
        })
    }

    /// Copies each row's error of location, a covariance of `dim` by `dim`. One that holds a NaN or
    /// is all zero is unknown.
    pub fn set_errors(&mut self, covariances: &[f64]) -> Result<()> {
        let rows = count_rows(covariances, self.dim() * self.dim())?;
        // SAFETY: the slice holds `rows` whole matrices. The library checks that number, and copies.
        check(|err| unsafe {
            sys::pp_dataset_set_errors(self.0.raw, covariances.as_ptr(), rows, err)
        })
    }

    /// Copies the longitude and latitude from which `projection` made each row, so that their
    /// rounding is found in degrees.
    pub fn set_places(
        &mut self,
        places: &[[f64; 2]],
        projection: &Projection,
        axes: MapAxes,
    ) -> Result<()> {
        let (degrees, rows) = (places.as_ptr().cast(), places.len());
        let (data, projection) = (self.0.raw, projection.0.raw);
        // SAFETY: the library checks the length, and copies the places and the projection.
        check(|err| unsafe {
            sys::pp_dataset_set_places(data, degrees, rows, projection, axes.east, axes.north, err)
        })
    }

    /// Leaves out for good each row that is true in `mask`. Rows keep their slots in an outcome.
    pub fn leave_out(&mut self, mask: &[bool]) -> Result<()> {
        // SAFETY: a bool is one byte, and the library checks the length.
        check(|err| unsafe {
            sys::pp_dataset_leave_out(self.0.raw, mask.as_ptr().cast(), mask.len(), err)
        })
    }

    /// The number of rows, with those that were left out.
    pub fn rows(&self) -> usize {
        // SAFETY: the handle is only read.
        unsafe { sys::pp_dataset_rows(self.0.raw) }
    }

    /// The number of coordinates in a row.
    pub fn dim(&self) -> usize {
        // SAFETY: the handle is only read.
        unsafe { sys::pp_dataset_dim(self.0.raw) }
    }

    /// Whether the row exists and has not been left out.
    pub fn uses_row(&self, row: usize) -> bool {
        // SAFETY: the library checks the row.
        unsafe { sys::pp_dataset_uses_row(self.0.raw, row) != 0 }
    }

    /// The dataset's window, or else its bounding box.
    pub fn window(&self) -> Result<Window> {
        // SAFETY: the caller gets its own hold on the window.
        unsafe {
            Handle::new(sys::pp_window_destroy, |out, err| {
                sys::pp_dataset_get_window(self.0.raw, out, err)
            })
        }
        .map(Window)
    }
}
