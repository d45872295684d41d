use crate::error::Result;
use crate::handle::{count_rows, Handle};
use crate::sys;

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
}
