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
mod model;
mod outcome;
mod sys;
mod window;

pub use control::{Control, Stopper};
pub use dataset::{Dataset, Outside};
pub use error::{Error, ErrorKind, Result};
pub use model::Model;
pub use outcome::Outcome;
pub use window::Window;

/// The version of the C library that is running, such as "1.2.3".
pub fn version() -> &'static str {
    // SAFETY: the string is a constant.
    unsafe { handle::borrow_text(sys::pp_version()) }.unwrap_or_default()
}
