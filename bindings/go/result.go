package pointproc

// #include <pointproc/pointproc.h>
import "C"

import (
	"context"
	"unsafe"
)

// Result is what a fit or a simulation found. Arrays come as copies, the last index running fastest.
type Result struct {
	handle *handle[*C.pp_result]
}

// ownResult gives nil for NULL, which is what a failed call leaves.
func ownResult(raw *C.pp_result) *Result {
	if raw == nil {
		return nil
	}
	return &Result{own(raw, func(raw *C.pp_result) { C.pp_result_destroy(raw) })}
}

// Method describes the method or process that made the result.
func (r *Result) Method() (method Method, err error) {
	err = r.handle.read(func(raw *C.pp_result) error {
		method = describeMethod(C.pp_result_method(raw))
		return nil
	})
	return method, err
}

// Int reads a field that holds one integer or flag.
func (r *Result) Int(field string) (int64, error) {
	var value C.int64_t
	err := r.query(field, func(raw *C.pp_result, name *C.char, fault *C.pp_error) C.pp_status {
		return C.pp_result_get_int(raw, name, &value, fault)
	})
	return int64(value), err
}

// Real reads a field that holds one number.
func (r *Result) Real(field string) (float64, error) {
	var value C.double
	err := r.query(field, func(raw *C.pp_result, name *C.char, fault *C.pp_error) C.pp_status {
		return C.pp_result_get_real(raw, name, &value, fault)
	})
	return float64(value), err
}

// Text reads a field that holds one text.
func (r *Result) Text(field string) (text string, err error) {
	err = r.query(field, func(raw *C.pp_result, name *C.char, fault *C.pp_error) C.pp_status {
		var value *C.char
		status := C.pp_result_get_text(raw, name, &value, fault)
		text = C.GoString(value)
		return status
	})
	return text, err
}

// Ints reads all the integers of a field.
func (r *Result) Ints(field string) ([]int64, error) {
	get := func(raw *C.pp_result, name *C.char, values **C.int64_t, count *C.size_t, fault *C.pp_error) C.pp_status {
		return C.pp_result_get_ints(raw, name, values, count, fault)
	}
	return copyArray(r, field, get, func(value C.int64_t) int64 { return int64(value) })
}

// Reals reads all the reals of a field.
func (r *Result) Reals(field string) ([]float64, error) {
	get := func(raw *C.pp_result, name *C.char, values **C.double, count *C.size_t, fault *C.pp_error) C.pp_status {
		return C.pp_result_get_reals(raw, name, values, count, fault)
	}
	return copyArray(r, field, get, func(value C.double) float64 { return float64(value) })
}

// Texts reads all the texts of a field, such as "warnings".
func (r *Result) Texts(field string) ([]string, error) {
	get := func(raw *C.pp_result, name *C.char, values ***C.char, count *C.size_t, fault *C.pp_error) C.pp_status {
		return C.pp_result_get_texts(raw, name, values, count, fault)
	}
	return copyArray(r, field, get, func(value *C.char) string { return C.GoString(value) })
}

// Shape gives the extents of a field. One value has none.
func (r *Result) Shape(field string) ([]int, error) {
	get := func(raw *C.pp_result, name *C.char, extents **C.size_t, rank *C.size_t, fault *C.pp_error) C.pp_status {
		return C.pp_result_get_shape(raw, name, extents, rank, fault)
	}
	return copyArray(r, field, get, func(extent C.size_t) int { return int(extent) })
}

// Predict evaluates quantity, such as "probability", at new points of dim coordinates.
func (r *Result) Predict(ctx context.Context, quantity string, coords []float64, dim int, options ...CallOption) ([]float64, error) {
	name, err := cText(quantity)
	if err != nil {
		return nil, err
	}
	rows, err := countRows(coords, dim)
	if err != nil {
		return nil, err
	}
	values := make([]float64, rows)
	err = r.handle.read(func(raw *C.pp_result) error {
		return controlled(ctx, options, func(control *C.pp_control, fault *C.pp_error) C.pp_status {
			return C.pp_result_predict(raw, name, doubles(coords), rows, C.size_t(dim), control, doubles(values), fault)
		})
	})
	return unlessFailed(values, err)
}

// PredictRaster does the same at the centres of a raster's cells. Each axis has a minimum and a maximum
// in bounds, and its number of cells in cells. The first axis runs fastest in what is returned.
func (r *Result) PredictRaster(ctx context.Context, quantity string, bounds [][2]float64, cells []int, options ...CallOption) ([]float64, error) {
	if len(bounds) != len(cells) {
		return nil, invalid("bounds and cells must each have an entry for every axis")
	}
	name, err := cText(quantity)
	if err != nil {
		return nil, err
	}
	count, err := countValues(cells...)
	if err != nil {
		return nil, err
	}
	values, sizes := make([]float64, count), make([]C.size_t, len(cells))
	for axis, size := range cells {
		sizes[axis] = C.size_t(size)
	}
	err = r.handle.read(func(raw *C.pp_result) error {
		return controlled(ctx, options, func(control *C.pp_control, fault *C.pp_error) C.pp_status {
			return C.pp_result_predict_raster(raw, name, pairs(bounds), (*C.size_t)(first(sizes)),
				C.size_t(len(sizes)), control, doubles(values), fault)
		})
	})
	return unlessFailed(values, err)
}

// Sample draws n points from the fitted intensity. It gives their coordinates, and the feature that each
// came from or 0.
func (r *Result) Sample(ctx context.Context, n int, seed uint64, options ...CallOption) ([]float64, []int64, error) {
	dim, err := r.Int("dim")
	if err != nil {
		return nil, nil, err
	}
	count, err := countValues(n, int(dim))
	if err != nil {
		return nil, nil, err
	}
	coords, labels := make([]float64, count), make([]int64, n)
	err = r.handle.read(func(raw *C.pp_result) error {
		return controlled(ctx, options, func(control *C.pp_control, fault *C.pp_error) C.pp_status {
			return C.pp_result_sample(raw, C.size_t(n), C.size_t(dim), C.uint64_t(seed), control,
				doubles(coords), (*C.int64_t)(first(labels)), fault)
		})
	})
	if err != nil {
		return nil, nil, err
	}
	return coords, labels, nil
}

// Unproject reads a field of reals and puts it back on the globe: positions in degrees, and strikes from
// true north. Longitudes run for 360 degrees from leastLongitude, which is usually -180.
func (r *Result) Unproject(field string, projection *Projection, axes MapAxes, leastLongitude float64) ([]float64, error) {
	values, err := r.Reals(field)
	if err != nil {
		return nil, err
	}
	err = projection.handle.read(func(plane *C.pp_projection) error {
		return r.query(field, func(raw *C.pp_result, name *C.char, fault *C.pp_error) C.pp_status {
			return C.pp_result_unproject(raw, name, plane, C.size_t(axes.East), C.size_t(axes.North),
				C.double(leastLongitude), doubles(values), C.size_t(len(values)), fault)
		})
	})
	return unlessFailed(values, err)
}

// Bytes saves the result, with any text as its note, in a form that every later release reads.
func (r *Result) Bytes(note string) ([]byte, error) {
	var saved []byte
	var size C.size_t
	err := r.query(note, func(raw *C.pp_result, text *C.char, fault *C.pp_error) C.pp_status {
		if status := C.pp_result_to_bytes(raw, text, nil, 0, &size, fault); status != C.PP_OK {
			return status
		}
		saved = make([]byte, size)
		return C.pp_result_to_bytes(raw, text, (*C.uint8_t)(first(saved)), size, &size, fault)
	})
	if err != nil {
		return nil, err
	}
	return saved[:size], nil
}

// ResultFromBytes reads what Bytes wrote. Truncated or altered bytes give ErrBadData.
func ResultFromBytes(saved []byte) (*Result, error) {
	var raw *C.pp_result
	err := check(func(fault *C.pp_error) C.pp_status {
		return C.pp_result_from_bytes((*C.uint8_t)(first(saved)), C.size_t(len(saved)), &raw, fault)
	})
	return ownResult(raw), err
}

// Note gives the note that was saved with the result, or "".
func (r *Result) Note() (note string, err error) {
	err = r.handle.read(func(raw *C.pp_result) error {
		note = C.GoString(C.pp_result_note(raw))
		return nil
	})
	return note, err
}

// Close releases the result, once the calls that are using it have returned.
func (r *Result) Close() error {
	return r.handle.close()
}

// query makes a call that takes a text. What the call borrows is valid only until it returns.
func (r *Result) query(text string, call func(*C.pp_result, *C.char, *C.pp_error) C.pp_status) error {
	converted, err := cText(text)
	if err != nil {
		return err
	}
	return r.handle.read(func(raw *C.pp_result) error {
		return check(func(fault *C.pp_error) C.pp_status { return call(raw, converted, fault) })
	})
}

type arrayGetter[T any] func(*C.pp_result, *C.char, **T, *C.size_t, *C.pp_error) C.pp_status

func copyArray[From, To any](r *Result, field string, get arrayGetter[From], convert func(From) To) (copied []To, err error) {
	err = r.query(field, func(raw *C.pp_result, name *C.char, fault *C.pp_error) C.pp_status {
		var values *From
		var count C.size_t
		if status := get(raw, name, &values, &count, fault); status != C.PP_OK {
			return status
		}
		copied = make([]To, count)
		for i, value := range unsafe.Slice(values, count) {
			copied[i] = convert(value)
		}
		return C.PP_OK
	})
	return copied, err
}
