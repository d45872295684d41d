use crate::error::Result;
use crate::handle::{borrow_text, Handle};
use crate::sys;
use std::any::Any;
use std::os::raw::{c_char, c_void};
use std::panic::{self, AssertUnwindSafe};
use std::ptr;
use std::sync::Arc;

type Progress<'a> = Box<dyn FnMut(&str, f64) + 'a>;

/// Watches and stops one call, which consumes it.
pub struct Control<'a> {
    stopper: Stopper,
    progress: Option<Progress<'a>>,
    panic: Option<Box<dyn Any + Send>>,
}

impl<'a> Control<'a> {
    /// A control with no request made and nothing watching.
    pub fn new() -> Result<Self> {
        // SAFETY: the two functions are a pair.
        let handle = unsafe {
            Handle::new(sys::pp_control_destroy, |out, err| {
                sys::pp_control_create(out, err)
            })
        }?;
        Ok(Self {
            stopper: Stopper(Arc::new(handle)),
            progress: None,
            panic: None,
        })
    }

    /// Has `progress` called on the calling thread with the stage and the share that is done. If it
    /// panics, the call is cancelled and the panic goes on once the library has returned.
    #[must_use]
    pub fn on_progress(mut self, progress: impl FnMut(&str, f64) + 'a) -> Self {
        self.progress = Some(Box::new(progress));
        self
    }

    /// Has the call use this many threads, in place of its model's option `threads`.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        // SAFETY: the call has not started, and a stopper does not touch this setting.
        unsafe { sys::pp_control_set_threads(self.stopper.0.raw, threads) };
        self
    }

    /// A means to stop the call from any thread, or from the progress closure.
    pub fn stopper(&self) -> Stopper {
        self.stopper.clone()
    }
}

/// Stops the call that was given its [`Control`]. It does nothing once that call has returned.
#[derive(Clone, Debug)]
pub struct Stopper(Arc<Handle<sys::pp_control>>);

impl Stopper {
    /// Asks the call to fail with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        // SAFETY: any thread may make this request at any time.
        unsafe { sys::pp_control_cancel(self.0.raw) }
    }

    /// Asks the call to return what it has so far, with the field `converged` 0.
    pub fn finish_early(&self) {
        // SAFETY: any thread may make this request at any time.
        unsafe { sys::pp_control_finish_early(self.0.raw) }
    }
}

unsafe extern "C" fn report(stage: *const c_char, fraction: f64, user_data: *mut c_void) {
    let control = &mut *user_data.cast::<Control>();
    let stage = borrow_text(stage).unwrap_or_default();
    if let (Some(progress), None) = (&mut control.progress, &control.panic) {
        if let Err(panic) = panic::catch_unwind(AssertUnwindSafe(|| progress(stage, fraction))) {
            control.panic = Some(panic);
            control.stopper.cancel();
        }
    }
}

/// Lends `call` the C control, or NULL if there is none.
pub(crate) fn under<T>(
    control: Option<Control>,
    call: impl FnOnce(*mut sys::pp_control) -> T,
) -> T {
    let mut control = match control {
        Some(control) => control,
        None => return call(ptr::null_mut()),
    };
    let raw = control.stopper.0.raw;
    // SAFETY: only `call` runs the callback, and `control` is not touched until it has returned.
    unsafe { sys::pp_control_set_progress(raw, Some(report), ptr::addr_of_mut!(control).cast()) };
    let returned = call(raw);
    if let Some(panic) = control.panic {
        panic::resume_unwind(panic);
    }
    returned
}
