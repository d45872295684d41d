use crate::control::{under, Control};
use crate::error::{check, Result};
use crate::handle::{c_text, Handle};
use crate::{sys, Dataset, Outcome, Window};
use std::os::raw::c_char;
use std::ptr;

/// A method or a process, and its options.
#[derive(Debug)]
pub struct Model(Handle<sys::pp_model>);

impl Model {
    /// The method or process of that name, with every option at its default.
    pub fn new(name: &str) -> Result<Self> {
        let name = c_text(name)?;
        // SAFETY: the text is not kept.
        unsafe {
            Handle::new(sys::pp_model_destroy, |out, err| {
                sys::pp_model_create(name.as_ptr(), out, err)
            })
        }
        .map(Self)
    }

    /// Sets an integer, or a flag to 0 or 1.
    pub fn set_int(&mut self, option: &str, value: i64) -> Result<&mut Self> {
        // SAFETY: `set` lends valid pointers.
        self.set(option, |model, name, err| unsafe {
            sys::pp_model_set_int(model, name, value, err)
        })
    }

    /// Sets a real.
    pub fn set_real(&mut self, option: &str, value: f64) -> Result<&mut Self> {
        // SAFETY: `set` lends valid pointers.
        self.set(option, |model, name, err| unsafe {
            sys::pp_model_set_real(model, name, value, err)
        })
    }

    /// Picks one of an option's choices.
    pub fn set_text(&mut self, option: &str, choice: &str) -> Result<&mut Self> {
        let choice = c_text(choice)?;
        // SAFETY: the text is not kept.
        self.set(option, |model, name, err| unsafe {
            sys::pp_model_set_text(model, name, choice.as_ptr(), err)
        })
    }

    /// Sets a list of reals.
    pub fn set_reals(&mut self, option: &str, values: &[f64]) -> Result<&mut Self> {
        // SAFETY: the values are copied.
        self.set(option, |model, name, err| unsafe {
            sys::pp_model_set_reals(model, name, values.as_ptr(), values.len(), err)
        })
    }

    /// Puts an option back to its default.
    pub fn reset(&mut self, option: &str) -> Result<&mut Self> {
        // SAFETY: `set` lends valid pointers.
        self.set(option, |model, name, err| unsafe {
            sys::pp_model_reset(model, name, err)
        })
    }

    /// Runs the method on the data. Finding nothing is not an error.
    pub fn fit(&self, data: &Dataset, control: Option<Control>) -> Result<Outcome> {
        // SAFETY: both handles are only read, and the outcome refers to neither.
        under(control, |control| unsafe {
            Handle::new(sys::pp_result_destroy, |out, err| {
                sys::pp_model_fit(self.0.raw, data.0.raw, control, out, err)
            })
        })
        .map(Outcome)
    }

    /// Draws the process in `window`, or else in the unit cube, into the field `points`.
    pub fn simulate(&self, window: Option<&Window>, control: Option<Control>) -> Result<Outcome> {
        let window = window.map_or(ptr::null(), |window| window.0.raw);
        // SAFETY: both handles are only read, and the outcome takes its own hold on the window.
        under(control, |control| unsafe {
            Handle::new(sys::pp_result_destroy, |out, err| {
                sys::pp_simulate(self.0.raw, window, control, out, err)
            })
        })
        .map(Outcome)
    }

    fn set(
        &mut self,
        option: &str,
        setter: impl FnOnce(*mut sys::pp_model, *const c_char, *mut sys::pp_error) -> sys::pp_status,
    ) -> Result<&mut Self> {
        let option = c_text(option)?;
        check(|err| setter(self.0.raw, option.as_ptr(), err))?;
        Ok(self)
    }
}
