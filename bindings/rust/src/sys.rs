//! The part of the C interface that is wrapped. Its headers give each function's contract.
#![allow(non_camel_case_types)]

use std::os::raw::{c_char, c_void};

pub type pp_status = i32;
pub type pp_progress_callback = Option<unsafe extern "C" fn(*const c_char, f64, *mut c_void)>;

pub const PP_OK: pp_status = 0;

#[repr(C)]
pub struct pp_error {
    pub code: pp_status,
    pub message: [u8; 476],
    pub index: i64,
    pub reserved: [i64; 3],
}

macro_rules! opaque {
    ($($name:ident),*) => {$(
        #[derive(Debug)]
        #[repr(C)]
        pub struct $name([u8; 0]);
    )*};
}

opaque!(pp_control, pp_dataset, pp_model, pp_result, pp_window);

extern "C" {
    pub fn pp_version() -> *const c_char;
    pub fn pp_control_create(out: *mut *mut pp_control, err: *mut pp_error) -> pp_status;
    pub fn pp_control_destroy(control: *mut pp_control);
    pub fn pp_control_set_progress(
        control: *mut pp_control,
        callback: pp_progress_callback,
        user_data: *mut c_void,
    );
    pub fn pp_control_cancel(control: *mut pp_control);
    pub fn pp_control_finish_early(control: *mut pp_control);
    pub fn pp_dataset_create(
        coords: *const f64,
        n: usize,
        dim: usize,
        out: *mut *mut pp_dataset,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_destroy(data: *mut pp_dataset);
    pub fn pp_dataset_set_marks(
        data: *mut pp_dataset,
        marks: *const f64,
        rows: usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_set_weights(
        data: *mut pp_dataset,
        weights: *const f64,
        rows: usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_set_rounding(
        data: *mut pp_dataset,
        steps: *const f64,
        dim: usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_set_window(
        data: *mut pp_dataset,
        window: *const pp_window,
        outside: i32,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_estimate_window(
        data: *mut pp_dataset,
        kind: *const c_char,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_model_create(
        method: *const c_char,
        out: *mut *mut pp_model,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_model_destroy(model: *mut pp_model);
    pub fn pp_model_set_int(
        model: *mut pp_model,
        option: *const c_char,
        value: i64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_model_set_real(
        model: *mut pp_model,
        option: *const c_char,
        value: f64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_model_set_text(
        model: *mut pp_model,
        option: *const c_char,
        value: *const c_char,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_model_set_reals(
        model: *mut pp_model,
        option: *const c_char,
        values: *const f64,
        count: usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_model_fit(
        model: *const pp_model,
        data: *const pp_dataset,
        control: *mut pp_control,
        out: *mut *mut pp_result,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_simulate(
        process: *const pp_model,
        window: *const pp_window,
        control: *mut pp_control,
        out: *mut *mut pp_result,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_destroy(result: *mut pp_result);
    pub fn pp_result_get_int(
        result: *const pp_result,
        field: *const c_char,
        value: *mut i64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_get_real(
        result: *const pp_result,
        field: *const c_char,
        value: *mut f64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_get_text(
        result: *const pp_result,
        field: *const c_char,
        value: *mut *const c_char,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_get_ints(
        result: *const pp_result,
        field: *const c_char,
        values: *mut *const i64,
        count: *mut usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_get_reals(
        result: *const pp_result,
        field: *const c_char,
        values: *mut *const f64,
        count: *mut usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_get_texts(
        result: *const pp_result,
        field: *const c_char,
        values: *mut *const *const c_char,
        count: *mut usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_get_shape(
        result: *const pp_result,
        field: *const c_char,
        extents: *mut *const usize,
        rank: *mut usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_predict(
        result: *const pp_result,
        quantity: *const c_char,
        coords: *const f64,
        n: usize,
        dim: usize,
        control: *mut pp_control,
        values: *mut f64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_to_bytes(
        result: *const pp_result,
        note: *const c_char,
        bytes: *mut u8,
        capacity: usize,
        size: *mut usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_from_bytes(
        bytes: *const u8,
        size: usize,
        out: *mut *mut pp_result,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_note(result: *const pp_result) -> *const c_char;
    pub fn pp_window_create_box(
        bounds: *const f64,
        dim: usize,
        out: *mut *mut pp_window,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_window_create_ball(
        centre: *const f64,
        radius: f64,
        dim: usize,
        out: *mut *mut pp_window,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_window_create_hull(
        coords: *const f64,
        n: usize,
        dim: usize,
        out: *mut *mut pp_window,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_window_create_polygon(
        coords: *const f64,
        ring_sizes: *const usize,
        rings: usize,
        out: *mut *mut pp_window,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_window_destroy(window: *mut pp_window);
    pub fn pp_window_volume(window: *const pp_window) -> f64;
}
