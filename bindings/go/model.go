package pointproc

// #include <pointproc/pointproc.h>
import "C"

import (
	"context"
	"fmt"
)

// Options holds values by name. Each is an int, int64, bool, float64, string or []float64.
type Options map[string]any

// Model is a method or a process, and its options.
type Model struct {
	handle *handle[*C.pp_model]
}

// NewModel makes the method or process of that name. Options left out have their defaults.
func NewModel(method string, options Options) (*Model, error) {
	name, err := cText(method)
	if err != nil {
		return nil, err
	}
	var raw *C.pp_model
	err = check(func(fault *C.pp_error) C.pp_status { return C.pp_model_create(name, &raw, fault) })
	if err != nil {
		return nil, err
	}
	for option, value := range options {
		if err := setOption(raw, option, value); err != nil {
			C.pp_model_destroy(raw)
			return nil, err
		}
	}
	return &Model{own(raw, func(raw *C.pp_model) { C.pp_model_destroy(raw) })}, nil
}

func setOption(raw *C.pp_model, option string, value any) error {
	name, err := cText(option)
	if err != nil {
		return err
	}
	setInt := func(value C.int64_t) error {
		return check(func(fault *C.pp_error) C.pp_status { return C.pp_model_set_int(raw, name, value, fault) })
	}
	switch value := value.(type) {
	case int:
		return setInt(C.int64_t(value))
	case int64:
		return setInt(C.int64_t(value))
	case bool:
		if value {
			return setInt(1)
		}
		return setInt(0)
	case float64:
		return check(func(fault *C.pp_error) C.pp_status {
			return C.pp_model_set_real(raw, name, C.double(value), fault)
		})
	case []float64:
		return check(func(fault *C.pp_error) C.pp_status {
			return C.pp_model_set_reals(raw, name, doubles(value), C.size_t(len(value)), fault)
		})
	case string:
		choice, err := cText(value)
		if err != nil {
			return err
		}
		return check(func(fault *C.pp_error) C.pp_status { return C.pp_model_set_text(raw, name, choice, fault) })
	}
	return &Error{ErrWrongType, fmt.Sprintf("option '%s' cannot be a %T", option, value), -1}
}

// Set changes an option, once the calls that are using the model have returned.
func (m *Model) Set(option string, value any) error {
	return m.handle.write(func(raw *C.pp_model) error { return setOption(raw, option, value) })
}

// Reset puts an option back to its default.
func (m *Model) Reset(option string) error {
	name, err := cText(option)
	if err != nil {
		return err
	}
	return m.handle.write(func(raw *C.pp_model) error {
		return check(func(fault *C.pp_error) C.pp_status { return C.pp_model_reset(raw, name, fault) })
	})
}

// Fit runs the method on the data. Finding nothing is not an error.
func (m *Model) Fit(ctx context.Context, data *Dataset, options ...CallOption) (*Result, error) {
	var found *Result
	err := m.handle.read(func(model *C.pp_model) error {
		return data.handle.read(func(points *C.pp_dataset) error {
			return controlled(ctx, options, func(control *C.pp_control, fault *C.pp_error) C.pp_status {
				var raw *C.pp_result
				status := C.pp_model_fit(model, points, control, &raw, fault)
				found = ownResult(raw)
				return status
			})
		})
	})
	return found, err
}

// Simulate draws the process in window, or if that is nil in the unit cube, into the field "points".
func (m *Model) Simulate(ctx context.Context, window *Window, options ...CallOption) (*Result, error) {
	var drawn *Result
	err := m.handle.read(func(model *C.pp_model) error {
		draw := func(region *C.pp_window) error {
			return controlled(ctx, options, func(control *C.pp_control, fault *C.pp_error) C.pp_status {
				var raw *C.pp_result
				status := C.pp_simulate(model, region, control, &raw, fault)
				drawn = ownResult(raw)
				return status
			})
		}
		if window == nil {
			return draw(nil)
		}
		return window.handle.read(draw)
	})
	return drawn, err
}

// Close releases the model, once the calls that are using it have returned.
func (m *Model) Close() error {
	return m.handle.close()
}
