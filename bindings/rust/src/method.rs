//! The library's descriptions of its methods. They are constants, which any thread may read, and
//! each function that lists them returns NULL past the last. Every `unsafe` here rests on that.

use crate::error::{check, Result};
use crate::handle::{c_text, constant_text};
use crate::sys::{self, pp_error, pp_field, pp_method, pp_option, pp_status};
use crate::Role;
use std::ops::RangeInclusive;
use std::os::raw::c_char;
use std::ptr;

/// The type of an option or a field.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ValueType {
    /// An integer.
    Int,
    /// A real.
    Real,
    /// A text. For an option, one of its choices.
    Text,
    /// An integer that is 0 or 1.
    Flag,
    /// An option that takes a list of reals.
    Reals,
    /// A type that a later release added.
    Unknown,
}

impl ValueType {
    fn of(code: sys::pp_type) -> Self {
        match code {
            1 => Self::Int,
            2 => Self::Real,
            3 => Self::Text,
            4 => Self::Flag,
            5 => Self::Reals,
            _ => Self::Unknown,
        }
    }
}

fn list<T: 'static>(at: impl Fn(usize) -> *const T) -> impl Iterator<Item = &'static T> {
    (0..).map_while(move |index| unsafe { at(index).as_ref() })
}

fn find<T>(
    name: &str,
    finder: impl FnOnce(*const c_char, *mut *const T, *mut pp_error) -> pp_status,
) -> Result<&'static T> {
    let name = c_text(name)?;
    let mut found = ptr::null();
    check(|err| finder(name.as_ptr(), &mut found, err))?;
    Ok(unsafe { &*found })
}

fn text_of<T>(
    description: &T,
    getter: unsafe extern "C" fn(*const T) -> *const c_char,
) -> &'static str {
    unsafe { constant_text(getter(description)) }.unwrap_or_default()
}

/// The description of a method or a process.
#[derive(Clone, Copy, Debug)]
pub struct Method(pub(crate) &'static pp_method);

impl Method {
    /// Every method.
    pub fn all() -> impl Iterator<Item = Self> {
        list(|index| unsafe { sys::pp_method_at(index) }).map(Self)
    }

    /// Every process that can be simulated.
    pub fn processes() -> impl Iterator<Item = Self> {
        list(|index| unsafe { sys::pp_process_at(index) }).map(Self)
    }

    /// The method of that name. If there is none, the error offers the nearest.
    pub fn find(name: &str) -> Result<Self> {
        find(name, |name, out, err| unsafe {
            sys::pp_method_find(name, out, err)
        })
        .map(Self)
    }

    /// The process of that name.
    pub fn find_process(name: &str) -> Result<Self> {
        find(name, |name, out, err| unsafe {
            sys::pp_process_find(name, out, err)
        })
        .map(Self)
    }

    /// The name that [`Model::new`](crate::Model::new) takes.
    pub fn name(self) -> &'static str {
        text_of(self.0, sys::pp_method_name)
    }

    /// What it does, in one line.
    pub fn help(self) -> &'static str {
        text_of(self.0, sys::pp_method_help)
    }

    /// Its options.
    pub fn options(self) -> impl Iterator<Item = OptionInfo> {
        list(move |index| unsafe { sys::pp_method_option_at(self.0, index) }).map(OptionInfo)
    }

    /// The fields of its outcomes.
    pub fn fields(self) -> impl Iterator<Item = FieldInfo> {
        list(move |index| unsafe { sys::pp_method_field_at(self.0, index) }).map(FieldInfo)
    }

    /// The quantities that its outcomes predict.
    pub fn predictions(self) -> impl Iterator<Item = FieldInfo> {
        list(move |index| unsafe { sys::pp_method_prediction_at(self.0, index) }).map(FieldInfo)
    }

    /// The option of that name.
    pub fn option(self, name: &str) -> Result<OptionInfo> {
        find(name, |name, out, err| unsafe {
            sys::pp_method_find_option(self.0, name, out, err)
        })
        .map(OptionInfo)
    }

    /// The field of that name.
    pub fn field(self, name: &str) -> Result<FieldInfo> {
        find(name, |name, out, err| unsafe {
            sys::pp_method_find_field(self.0, name, out, err)
        })
        .map(FieldInfo)
    }
}

/// The description of an option.
#[derive(Clone, Copy, Debug)]
pub struct OptionInfo(&'static pp_option);

impl OptionInfo {
    /// The name by which it is set.
    pub fn name(self) -> &'static str {
        text_of(self.0, sys::pp_option_name)
    }

    /// What it sets, in one line.
    pub fn help(self) -> &'static str {
        text_of(self.0, sys::pp_option_help)
    }

    /// What it takes.
    pub fn value_type(self) -> ValueType {
        ValueType::of(unsafe { sys::pp_option_type(self.0) })
    }

    /// The default of a numeric option, or `None` if that comes from the data.
    pub fn default_value(self) -> Option<f64> {
        unsafe {
            (sys::pp_option_is_automatic(self.0) == 0).then(|| sys::pp_option_default(self.0))
        }
    }

    /// The values that a numeric option allows.
    pub fn range(self) -> RangeInclusive<f64> {
        unsafe { sys::pp_option_minimum(self.0)..=sys::pp_option_maximum(self.0) }
    }

    /// The choices of a text option. The first is its default.
    pub fn choices(self) -> impl Iterator<Item = &'static str> {
        (0..).map_while(move |index| unsafe {
            constant_text(sys::pp_option_choice_at(self.0, index))
        })
    }
}

/// The description of a field or a prediction.
#[derive(Clone, Copy, Debug)]
pub struct FieldInfo(&'static pp_field);

impl FieldInfo {
    /// The name by which it is read.
    pub fn name(self) -> &'static str {
        text_of(self.0, sys::pp_field_name)
    }

    /// What it holds, in one line.
    pub fn help(self) -> &'static str {
        text_of(self.0, sys::pp_field_help)
    }

    /// The type of its values.
    pub fn value_type(self) -> ValueType {
        ValueType::of(unsafe { sys::pp_field_type(self.0) })
    }

    /// What its values mean.
    pub fn role(self) -> Role {
        Role::of(unsafe { sys::pp_field_role(self.0) })
    }

    /// The name of the field that its role refers to, if there is one.
    pub fn subject(self) -> Option<&'static str> {
        unsafe { constant_text(sys::pp_field_subject(self.0)) }
    }

    /// The names of its extents, such as "features,dim", or "" for one value.
    pub fn shape(self) -> &'static str {
        text_of(self.0, sys::pp_field_shape)
    }

    /// Whether its first extent is the rows of the dataset.
    pub fn is_per_point(self) -> bool {
        unsafe { sys::pp_field_is_per_point(self.0) != 0 }
    }

    /// Whether it is too large to print whole.
    pub fn is_bulk(self) -> bool {
        unsafe { sys::pp_field_is_bulk(self.0) != 0 }
    }
}
