//! Finds structure in point patterns buried in clutter: a safe wrapper of the C library.
//!
//! Methods, options and fields go by name, as `pointproc METHOD --help` lists them. Coordinates are
//! flat slices, row by row.
//!
//! ```
//! use pointproc::{Dataset, Model};
//!
//! let triangle = Dataset::new(&[0.0, 0.0, 4.0, 0.0, 0.0, 3.0], 2)?;
//! let hull = Model::new("hull")?.fit(&triangle, None)?;
//! assert!((hull.real("volume")? - 6.0).abs() < 1e-9);
//! # Ok::<(), pointproc::Error>(())
//! ```
#![warn(missing_docs)]

mod control;
mod dataset;
mod error;
mod handle;
mod method;
mod model;
mod outcome;
mod projection;
mod role;
mod sys;
mod window;

pub use control::{Control, Stopper};
pub use dataset::{Dataset, Outside, ROUNDING_UNKNOWN};
pub use error::{Error, ErrorKind, Result};
pub use method::{FieldInfo, Method, OptionInfo, ValueType};
pub use model::Model;
pub use outcome::Outcome;
pub use projection::{MapAxes, Projection};
pub use role::Role;
pub use window::Window;

/// The version of the C library that is running, such as "1.2.3".
pub fn version() -> &'static str {
    // SAFETY: the string is a constant.
    unsafe { handle::borrow_text(sys::pp_version()) }.unwrap_or_default()
}

/// The same as a number: major * 10000 + minor * 100 + patch.
pub fn version_number() -> i32 {
    // SAFETY: the function has no conditions.
    unsafe { sys::pp_version_number() }
}
