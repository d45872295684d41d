package pointproc

// #include <pointproc/pointproc.h>
import "C"

import "errors"

// Status is a class of failure, for errors.Is. A later release of the library may add to them.
type Status int32

// The statuses, which pointproc/base.h explains.
const (
	ErrInvalidArgument Status = C.PP_INVALID_ARGUMENT
	ErrUnknownName     Status = C.PP_UNKNOWN_NAME
	ErrWrongType       Status = C.PP_WRONG_TYPE
	ErrOutOfRange      Status = C.PP_OUT_OF_RANGE
	ErrBadData         Status = C.PP_BAD_DATA
	ErrLimitExceeded   Status = C.PP_LIMIT_EXCEEDED
	ErrOutOfMemory     Status = C.PP_OUT_OF_MEMORY
	ErrUnsupported     Status = C.PP_UNSUPPORTED
	ErrFailed          Status = C.PP_FAILED
)

// ErrClosed comes from using a value that was closed, or that no function of this package made.
var ErrClosed = errors.New("pointproc: used after Close")

func (s Status) Error() string {
	return C.GoString(C.pp_status_name(C.pp_status(s)))
}

// Error is what went wrong in a call.
type Error struct {
	Status  Status
	Message string // the cause and the cure
	Row     int    // the row at fault, counted from 0, or -1
}

func (e *Error) Error() string {
	return "pointproc: " + e.Message
}

// Unwrap gives the status.
func (e *Error) Unwrap() error {
	return e.Status
}

func invalid(message string) error {
	return &Error{ErrInvalidArgument, message, -1}
}

// check lends a C function its pp_error, and turns its status into an error.
func check(call func(*C.pp_error) C.pp_status) error {
	var fault C.pp_error
	if status := call(&fault); status != C.PP_OK {
		return &Error{Status(status), C.GoString(&fault.message[0]), int(fault.index)}
	}
	return nil
}

// unlessFailed withholds what a failed call has left in an array.
func unlessFailed[T any](values []T, err error) ([]T, error) {
	if err != nil {
		return nil, err
	}
	return values, nil
}
