//! Ownership of C handles, and the conversions that every call needs.

use crate::error::{check, Error, ErrorKind, Result};
use crate::sys;
use std::ffi::{CStr, CString};
use std::os::raw::c_char;
use std::ptr;

/// Owns a live handle. Passing one to C is sound if a non-const pointer comes only from `&mut`.
#[derive(Debug)]
pub struct Handle<T> {
    pub raw: *mut T,
    destroy: unsafe extern "C" fn(*mut T),
}

// SAFETY: no handle is tied to a thread, and any number of threads may read one at once.
unsafe impl<T> Send for Handle<T> {}
unsafe impl<T> Sync for Handle<T> {}

impl<T> Handle<T> {
    /// # Safety
    /// When `create` succeeds it must have written a handle that `destroy` releases.
    pub unsafe fn new(
        destroy: unsafe extern "C" fn(*mut T),
        create: impl FnOnce(*mut *mut T, *mut sys::pp_error) -> sys::pp_status,
    ) -> Result<Self> {
        let mut raw = ptr::null_mut();
        check(|err| create(&mut raw, err))?;
        Ok(Self { raw, destroy })
    }
}

impl<T> Drop for Handle<T> {
    fn drop(&mut self) {
        // SAFETY: this is the only owner.
        unsafe { (self.destroy)(self.raw) }
    }
}

pub fn c_text(text: &str) -> Result<CString> {
    CString::new(text).map_err(|cause| Error::new(ErrorKind::InvalidArgument, cause))
}

/// # Safety
/// `text` must be NUL-terminated, and stay unchanged for `'a`.
pub unsafe fn borrow_text<'a>(text: *const c_char) -> Result<&'a str> {
    CStr::from_ptr(text)
        .to_str()
        .map_err(|cause| Error::new(ErrorKind::BadData, cause))
}

/// The number of rows of `width` values. C reads exactly that many, so it must not be rounded.
pub fn count_rows(values: &[f64], width: usize) -> Result<usize> {
    match values.len().checked_rem(width) {
        Some(0) => Ok(values.len() / width),
        _ => Err(Error::new(
            ErrorKind::InvalidArgument,
            format_args!("{} values do not make rows of {width}", values.len()),
        )),
    }
}

/// # Safety
/// `text` must be NULL, or a NUL-terminated constant.
pub unsafe fn constant_text(text: *const c_char) -> Option<&'static str> {
    if text.is_null() {
        return None;
    }
    borrow_text(text).ok()
}

/// Zeros for C to fill, as many as the product of `extents`. Too many are an error, not an abort.
pub fn zeros<T: Clone + Default>(extents: &[usize]) -> Result<Vec<T>> {
    let too_many = || {
        Error::new(
            ErrorKind::OutOfMemory,
            "there is no room for so many values",
        )
    };
    let count = extents
        .iter()
        .try_fold(1_usize, |product, &extent| product.checked_mul(extent))
        .ok_or_else(too_many)?;
    let mut values = Vec::new();
    values.try_reserve_exact(count).map_err(|_| too_many())?;
    values.resize(count, T::default());
    Ok(values)
}
