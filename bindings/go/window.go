package pointproc

// #include <pointproc/pointproc.h>
import "C"

import (
	"fmt"
	"unsafe"
)

// Window is a region in which points are observed or simulated.
type Window struct {
	handle    *handle[*C.pp_window]
	volume    float64
	logVolume float64
	bounds    [][2]float64
}

func newWindow(create func(**C.pp_window, *C.pp_error) C.pp_status) (*Window, error) {
	var raw *C.pp_window
	if err := check(func(fault *C.pp_error) C.pp_status { return create(&raw, fault) }); err != nil {
		return nil, err
	}
	bounds := unsafe.Slice((*[2]float64)(unsafe.Pointer(C.pp_window_bounds(raw))), C.pp_window_dim(raw))
	window := &Window{
		volume:    float64(C.pp_window_volume(raw)),
		logVolume: float64(C.pp_window_log_volume(raw)),
		bounds:    append([][2]float64(nil), bounds...),
	}
	window.handle = own(raw, func(raw *C.pp_window) { C.pp_window_destroy(raw) })
	return window, nil
}

// NewBox makes a box from a minimum and a maximum for each axis.
func NewBox(bounds [][2]float64) (*Window, error) {
	return newWindow(func(out **C.pp_window, fault *C.pp_error) C.pp_status {
		return C.pp_window_create_box(pairs(bounds), C.size_t(len(bounds)), out, fault)
	})
}

// NewBall makes a ball in as many dimensions as its centre has.
func NewBall(centre []float64, radius float64) (*Window, error) {
	return newWindow(func(out **C.pp_window, fault *C.pp_error) C.pp_status {
		return C.pp_window_create_ball(doubles(centre), C.double(radius), C.size_t(len(centre)), out, fault)
	})
}

// NewEllipsoid makes an ellipsoid. The eigenvalues of the square matrix are the squares of its semi-axes.
func NewEllipsoid(centre, matrix []float64) (*Window, error) {
	dim := len(centre)
	if len(matrix) != dim*dim {
		return nil, invalid(fmt.Sprintf("the matrix must be %d by %d", dim, dim))
	}
	return newWindow(func(out **C.pp_window, fault *C.pp_error) C.pp_status {
		return C.pp_window_create_ellipsoid(doubles(centre), doubles(matrix), C.size_t(dim), out, fault)
	})
}

// NewHull makes the convex hull of points of dim coordinates.
func NewHull(coords []float64, dim int) (*Window, error) {
	rows, err := countRows(coords, dim)
	if err != nil {
		return nil, err
	}
	return newWindow(func(out **C.pp_window, fault *C.pp_error) C.pp_status {
		return C.pp_window_create_hull(doubles(coords), rows, C.size_t(dim), out, fault)
	})
}

// NewPolygon makes a region of the plane bounded by rings of vertices. A ring inside one other is a
// hole.
func NewPolygon(rings ...[][2]float64) (*Window, error) {
	var vertices [][2]float64
	var sizes []C.size_t
	for _, ring := range rings {
		vertices = append(vertices, ring...)
		sizes = append(sizes, C.size_t(len(ring)))
	}
	coords, ringSizes := pairs(vertices), (*C.size_t)(first(sizes))
	return newWindow(func(out **C.pp_window, fault *C.pp_error) C.pp_status {
		return C.pp_window_create_polygon(coords, ringSizes, C.size_t(len(rings)), out, fault)
	})
}

// Volume is, in the plane, the area.
func (w *Window) Volume() float64 {
	return w.volume
}

// LogVolume is right even where the volume would overflow.
func (w *Window) LogVolume() float64 {
	return w.logVolume
}

// Dim is the number of coordinates.
func (w *Window) Dim() int {
	return len(w.bounds)
}

// Bounds gives a minimum and a maximum for each axis.
func (w *Window) Bounds() [][2]float64 {
	return append([][2]float64(nil), w.bounds...)
}

// Contains says whether each point of dim coordinates is in the window or on its boundary.
func (w *Window) Contains(coords []float64, dim int) ([]bool, error) {
	rows, err := countRows(coords, dim)
	if err != nil {
		return nil, err
	}
	inside := make([]bool, rows)
	err = w.handle.read(func(raw *C.pp_window) error {
		return check(func(fault *C.pp_error) C.pp_status {
			return C.pp_window_contains(raw, doubles(coords), rows, C.size_t(dim), (*C.uint8_t)(first(inside)), fault)
		})
	})
	return unlessFailed(inside, err)
}

// Close releases the window. Datasets and results keep their own hold on it.
func (w *Window) Close() error {
	return w.handle.close()
}
