use crate::error::{check, Result};
use crate::handle::Handle;
use crate::sys::{self, pp_error, pp_projection, pp_status};

type Mapping = unsafe extern "C" fn(
    *const pp_projection,
    *const f64,
    usize,
    *mut f64,
    *mut pp_error,
) -> pp_status;

/// The two coordinates of a dataset that a projection made, counted from 0. East comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MapAxes {
    /// The one that came from longitude.
    pub east: usize,
    /// The one that came from latitude.
    pub north: usize,
}

impl MapAxes {
    /// The usual case, in which any depth comes third.
    pub const FIRST_TWO: Self = Self { east: 0, north: 1 };
}

/// Lambert's azimuthal equal-area projection. At its centre x runs east and y north.
///
/// A place is a longitude and then a latitude, in degrees.
#[derive(Debug)]
pub struct Projection(pub(crate) Handle<pp_projection>);

impl Projection {
    /// A projection of WGS 84 to km, centred on the mean direction of the places.
    pub fn new(places: &[[f64; 2]]) -> Result<Self> {
        Self::of_sphere(places, 0.0)
    }

    /// The same for a sphere. The plane is in the unit of its radius.
    pub fn of_sphere(places: &[[f64; 2]], radius: f64) -> Result<Self> {
        // SAFETY: the pairs lie one after another.
        unsafe {
            Handle::new(sys::pp_projection_destroy, |out, err| {
                sys::pp_projection_create(places.as_ptr().cast(), places.len(), radius, out, err)
            })
        }
        .map(Self)
    }

    /// The points in the plane of some places.
    pub fn forward(&self, places: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        self.apply(sys::pp_projection_forward, places)
    }

    /// The places of some points in the plane. Longitudes run from -180 to 180.
    pub fn inverse(&self, points: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        self.apply(sys::pp_projection_inverse, points)
    }

    /// Turns a direction at a point, in degrees from y towards x, into degrees east of true north.
    pub fn bearing(&self, point: [f64; 2], direction: f64) -> f64 {
        // SAFETY: the library reads two numbers.
        unsafe { sys::pp_projection_bearing(self.0.raw, point.as_ptr(), direction) }
    }

    /// The ratio of the axes of a small circle's image at a point. It is 1 at the centre.
    pub fn distortion(&self, point: [f64; 2]) -> f64 {
        // SAFETY: the library reads two numbers.
        unsafe { sys::pp_projection_distortion(self.0.raw, point.as_ptr()) }
    }

    fn apply(&self, mapping: Mapping, pairs: &[[f64; 2]]) -> Result<Vec<[f64; 2]>> {
        let mut mapped = vec![[0.0; 2]; pairs.len()];
        let (from, to) = (pairs.as_ptr().cast(), mapped.as_mut_ptr().cast());
        // SAFETY: both sides hold as many pairs.
        check(|err| unsafe { mapping(self.0.raw, from, pairs.len(), to, err) })?;
        Ok(mapped)
    }
}
