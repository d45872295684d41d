use crate::handle::constant_text;
use crate::sys;
use std::fmt;

/// A value, or why there is none.
pub type Result<T> = std::result::Result<T, Error>;

/// The statuses of the C library.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Sizes that do not agree, or a text with a NUL in it.
    InvalidArgument,
    /// No such method, option, choice or field.
    UnknownName,
    /// The option or field has another type or shape.
    WrongType,
    /// An option's value, alone or beside another's.
    OutOfRange,
    /// The points or bytes cannot be used for this request.
    BadData,
    /// The input is past a stated limit.
    LimitExceeded,
    /// The library could not allocate.
    OutOfMemory,
    /// [`Stopper::cancel`](crate::Stopper::cancel) was called.
    Cancelled,
    /// The method does not offer this.
    Unsupported,
    /// The computation broke down, or a later release gave a status of its own.
    Failed,
}

impl ErrorKind {
    /// The name of the C library's status, such as "PP_BAD_DATA".
    pub fn name(self) -> &'static str {
        // The kinds are in the order of their statuses, which start at 1.
        let status = self as sys::pp_status + 1;
        // SAFETY: the name is a constant.
        unsafe { constant_text(sys::pp_status_name(status)) }.unwrap_or_default()
    }

    fn of(status: sys::pp_status) -> Self {
        match status {
            1 => Self::InvalidArgument,
            2 => Self::UnknownName,
            3 => Self::WrongType,
            4 => Self::OutOfRange,
            5 => Self::BadData,
            6 => Self::LimitExceeded,
            7 => Self::OutOfMemory,
            8 => Self::Cancelled,
            9 => Self::Unsupported,
            _ => Self::Failed,
        }
    }
}

/// What went wrong. It displays as the cause and the cure.
#[derive(Clone, Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    row: Option<usize>,
}

impl Error {
    /// The class of failure.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The row at fault, counted from 0, if one is.
    pub fn row(&self) -> Option<usize> {
        self.row
    }

    pub(crate) fn new(kind: ErrorKind, message: impl ToString) -> Self {
        Self {
            kind,
            message: message.to_string(),
            row: None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// Lends a C function its `pp_error`, and turns its status into a `Result`.
pub(crate) fn check(call: impl FnOnce(*mut sys::pp_error) -> sys::pp_status) -> Result<()> {
    let mut err = sys::pp_error {
        code: sys::PP_OK,
        message: [0; 476],
        index: -1,
        reserved: [0; 3],
    };
    let status = call(&mut err);
    if status == sys::PP_OK {
        return Ok(());
    }
    let message = err
        .message
        .split(|&byte| byte == 0)
        .next()
        .unwrap_or_default();
    Err(Error {
        kind: ErrorKind::of(status),
        message: String::from_utf8_lossy(message).into_owned(),
        row: err.index.try_into().ok(),
    })
}
