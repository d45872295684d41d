//! The C interface. Its headers give each function's contract.
#![allow(non_camel_case_types)]

use std::os::raw::{c_char, c_void};

pub type pp_status = i32;
pub type pp_type = i32;
pub type pp_role = i32;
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
opaque!(pp_field, pp_method, pp_option, pp_projection);

extern "C" {
    // base.h
    pub fn pp_status_name(status: pp_status) -> *const c_char;
    pub fn pp_version() -> *const c_char;
    pub fn pp_version_number() -> i32;

    // control.h
    pub fn pp_control_create(out: *mut *mut pp_control, err: *mut pp_error) -> pp_status;
    pub fn pp_control_destroy(control: *mut pp_control);
    pub fn pp_control_set_progress(
        control: *mut pp_control,
        callback: pp_progress_callback,
        user_data: *mut c_void,
    );
    pub fn pp_control_set_threads(control: *mut pp_control, threads: usize);
    pub fn pp_control_cancel(control: *mut pp_control);
    pub fn pp_control_finish_early(control: *mut pp_control);

    // dataset.h
    pub fn pp_dataset_create(
        coords: *const f64,
        n: usize,
        dim: usize,
        out: *mut *mut pp_dataset,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_destroy(data: *mut pp_dataset);
    pub fn pp_dataset_rows(data: *const pp_dataset) -> usize;
    pub fn pp_dataset_dim(data: *const pp_dataset) -> usize;
    pub fn pp_dataset_leave_out(
        data: *mut pp_dataset,
        mask: *const u8,
        rows: usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_uses_row(data: *const pp_dataset, row: usize) -> i32;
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
    pub fn pp_dataset_set_errors(
        data: *mut pp_dataset,
        covariances: *const f64,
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
    pub fn pp_dataset_get_window(
        data: *const pp_dataset,
        out: *mut *mut pp_window,
        err: *mut pp_error,
    ) -> pp_status;

    // method.h
    pub fn pp_method_at(index: usize) -> *const pp_method;
    pub fn pp_method_find(
        name: *const c_char,
        out: *mut *const pp_method,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_method_name(method: *const pp_method) -> *const c_char;
    pub fn pp_method_help(method: *const pp_method) -> *const c_char;
    pub fn pp_method_option_at(method: *const pp_method, index: usize) -> *const pp_option;
    pub fn pp_method_field_at(method: *const pp_method, index: usize) -> *const pp_field;
    pub fn pp_method_prediction_at(method: *const pp_method, index: usize) -> *const pp_field;
    pub fn pp_method_find_option(
        method: *const pp_method,
        name: *const c_char,
        out: *mut *const pp_option,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_method_find_field(
        method: *const pp_method,
        name: *const c_char,
        out: *mut *const pp_field,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_option_name(option: *const pp_option) -> *const c_char;
    pub fn pp_option_help(option: *const pp_option) -> *const c_char;
    pub fn pp_option_type(option: *const pp_option) -> pp_type;
    pub fn pp_option_is_automatic(option: *const pp_option) -> i32;
    pub fn pp_option_default(option: *const pp_option) -> f64;
    pub fn pp_option_minimum(option: *const pp_option) -> f64;
    pub fn pp_option_maximum(option: *const pp_option) -> f64;
    pub fn pp_option_choice_at(option: *const pp_option, index: usize) -> *const c_char;
    pub fn pp_field_name(field: *const pp_field) -> *const c_char;
    pub fn pp_field_help(field: *const pp_field) -> *const c_char;
    pub fn pp_field_type(field: *const pp_field) -> pp_type;
    pub fn pp_field_role(field: *const pp_field) -> pp_role;
    pub fn pp_field_subject(field: *const pp_field) -> *const c_char;
    pub fn pp_field_shape(field: *const pp_field) -> *const c_char;
    pub fn pp_field_is_per_point(field: *const pp_field) -> i32;
    pub fn pp_field_is_bulk(field: *const pp_field) -> i32;

    // model.h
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
    pub fn pp_model_reset(
        model: *mut pp_model,
        option: *const c_char,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_model_fit(
        model: *const pp_model,
        data: *const pp_dataset,
        control: *mut pp_control,
        out: *mut *mut pp_result,
        err: *mut pp_error,
    ) -> pp_status;

    // projection.h
    pub fn pp_projection_create(
        places: *const f64,
        n: usize,
        radius: f64,
        out: *mut *mut pp_projection,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_projection_destroy(projection: *mut pp_projection);
    pub fn pp_projection_forward(
        projection: *const pp_projection,
        places: *const f64,
        n: usize,
        out: *mut f64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_projection_inverse(
        projection: *const pp_projection,
        points: *const f64,
        n: usize,
        out: *mut f64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_dataset_set_places(
        data: *mut pp_dataset,
        places: *const f64,
        rows: usize,
        projection: *const pp_projection,
        east: usize,
        north: usize,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_projection_bearing(
        projection: *const pp_projection,
        point: *const f64,
        direction: f64,
    ) -> f64;
    pub fn pp_projection_distortion(projection: *const pp_projection, point: *const f64) -> f64;
    pub fn pp_result_unproject(
        result: *const pp_result,
        field: *const c_char,
        projection: *const pp_projection,
        east: usize,
        north: usize,
        least_longitude: f64,
        values: *mut f64,
        capacity: usize,
        err: *mut pp_error,
    ) -> pp_status;

    // result.h
    pub fn pp_result_destroy(result: *mut pp_result);
    pub fn pp_result_method(result: *const pp_result) -> *const pp_method;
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
    pub fn pp_result_predict_raster(
        result: *const pp_result,
        quantity: *const c_char,
        bounds: *const f64,
        cells: *const usize,
        dim: usize,
        control: *mut pp_control,
        values: *mut f64,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_result_sample(
        result: *const pp_result,
        n: usize,
        dim: usize,
        seed: u64,
        control: *mut pp_control,
        coords: *mut f64,
        labels: *mut i64,
        err: *mut pp_error,
    ) -> pp_status;

    // saved.h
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

    // simulate.h
    pub fn pp_process_at(index: usize) -> *const pp_method;
    pub fn pp_process_find(
        name: *const c_char,
        out: *mut *const pp_method,
        err: *mut pp_error,
    ) -> pp_status;
    pub fn pp_simulate(
        process: *const pp_model,
        window: *const pp_window,
        control: *mut pp_control,
        out: *mut *mut pp_result,
        err: *mut pp_error,
    ) -> pp_status;

    // window.h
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
    pub fn pp_window_create_ellipsoid(
        centre: *const f64,
        matrix: *const f64,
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
    pub fn pp_window_dim(window: *const pp_window) -> usize;
    pub fn pp_window_volume(window: *const pp_window) -> f64;
    pub fn pp_window_log_volume(window: *const pp_window) -> f64;
    pub fn pp_window_bounds(window: *const pp_window) -> *const f64;
    pub fn pp_window_contains(
        window: *const pp_window,
        coords: *const f64,
        n: usize,
        dim: usize,
        inside: *mut u8,
        err: *mut pp_error,
    ) -> pp_status;
}
