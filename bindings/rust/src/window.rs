use crate::error::{check, Error, ErrorKind, Result};
use crate::handle::{count_rows, Handle};
use crate::sys;
use std::slice;

/// A region in which points are observed or simulated.
#[derive(Debug)]
pub struct Window(pub(crate) Handle<sys::pp_window>);

impl Window {
    /// A box, from a minimum and a maximum for each axis.
    pub fn from_bounds(bounds: &[[f64; 2]]) -> Result<Self> {
        // SAFETY: the pairs lie one after another.
        unsafe {
            Handle::new(sys::pp_window_destroy, |out, err| {
                sys::pp_window_create_box(bounds.as_ptr().cast(), bounds.len(), out, err)
            })
        }
        .map(Self)
    }

    /// A ball in as many dimensions as its centre has.
    pub fn ball(centre: &[f64], radius: f64) -> Result<Self> {
        // SAFETY: the dimension is the slice's length.
        unsafe {
            Handle::new(sys::pp_window_destroy, |out, err| {
                sys::pp_window_create_ball(centre.as_ptr(), radius, centre.len(), out, err)
            })
        }
        .map(Self)
    }

    /// An ellipsoid. The eigenvalues of the square `matrix` are the squares of its semi-axes.
    pub fn ellipsoid(centre: &[f64], matrix: &[f64]) -> Result<Self> {
        let dim = centre.len();
        if count_rows(matrix, dim)? != dim {
            let message = format!("the matrix must be {dim} by {dim}");
            return Err(Error::new(ErrorKind::InvalidArgument, message));
        }
        // SAFETY: the matrix is `dim` by `dim`.
        unsafe {
            Handle::new(sys::pp_window_destroy, |out, err| {
                sys::pp_window_create_ellipsoid(centre.as_ptr(), matrix.as_ptr(), dim, out, err)
            })
        }
        .map(Self)
    }

    /// The convex hull of points of `dim` coordinates.
    pub fn hull(coords: &[f64], dim: usize) -> Result<Self> {
        let rows = count_rows(coords, dim)?;
        // SAFETY: the slice holds `rows` whole rows.
        unsafe {
            Handle::new(sys::pp_window_destroy, |out, err| {
                sys::pp_window_create_hull(coords.as_ptr(), rows, dim, out, err)
            })
        }
        .map(Self)
    }

    /// A region of the plane bounded by rings of vertices. A ring inside one other is a hole.
    pub fn polygon(rings: &[&[[f64; 2]]]) -> Result<Self> {
        let vertices = rings.concat();
        let sizes: Vec<usize> = rings.iter().map(|ring| ring.len()).collect();
        let coords = vertices.as_ptr().cast();
        // SAFETY: the sizes add up to the number of vertices.
        unsafe {
            Handle::new(sys::pp_window_destroy, |out, err| {
                sys::pp_window_create_polygon(coords, sizes.as_ptr(), sizes.len(), out, err)
            })
        }
        .map(Self)
    }

    /// The volume, which in the plane is the area.
    pub fn volume(&self) -> f64 {
        // SAFETY: the handle is only read.
        unsafe { sys::pp_window_volume(self.0.raw) }
    }

    /// The logarithm of the volume, which is right even where the volume would overflow.
    pub fn log_volume(&self) -> f64 {
        // SAFETY: the handle is only read.
        unsafe { sys::pp_window_log_volume(self.0.raw) }
    }

    /// The number of coordinates.
    pub fn dim(&self) -> usize {
        // SAFETY: the handle is only read.
        unsafe { sys::pp_window_dim(self.0.raw) }
    }

    /// A minimum and a maximum for each axis.
    pub fn bounds(&self) -> &[[f64; 2]] {
        // SAFETY: the window holds a pair for each axis, and never changes.
        unsafe { slice::from_raw_parts(sys::pp_window_bounds(self.0.raw).cast(), self.dim()) }
    }

    /// Whether each point of `dim` coordinates is in the window or on its boundary.
    pub fn contains(&self, coords: &[f64], dim: usize) -> Result<Vec<bool>> {
        let rows = count_rows(coords, dim)?;
        let mut inside = vec![0; rows];
        // SAFETY: there are `rows` whole rows, and room for an answer for each.
        check(|err| unsafe {
            sys::pp_window_contains(
                self.0.raw,
                coords.as_ptr(),
                rows,
                dim,
                inside.as_mut_ptr(),
                err,
            )
        })?;
        Ok(inside.into_iter().map(|answer| answer != 0).collect())
    }
}
