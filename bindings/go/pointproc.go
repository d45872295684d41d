// Package pointproc finds structure in point patterns buried in clutter. It wraps the C library.
//
// Methods, options and fields go by name, as "pointproc METHOD --help" lists them. Coordinates are
// flat slices, row by row.
//
// Every type is safe for concurrent use. Each holds C memory until it is closed or collected, and
// no slice or string that it returns refers to that memory.
package pointproc

// #cgo pkg-config: pointproc
// #include <pointproc/pointproc.h>
import "C"

import (
	"fmt"
	"math"
	"strings"
	"unsafe"
)

// Version is that of the C library that is running, such as "1.2.3".
func Version() string {
	return C.GoString(C.pp_version())
}

// VersionNumber is the same as major * 10000 + minor * 100 + patch.
func VersionNumber() int {
	return int(C.pp_version_number())
}

// cText copies text into Go's memory, which is enough since the library keeps no string.
func cText(text string) (*C.char, error) {
	if strings.ContainsRune(text, 0) {
		return nil, invalid(fmt.Sprintf("%q has a NUL in it", text))
	}
	return (*C.char)(first(append([]byte(text), 0))), nil
}

// first is never nil, since to the library NULL can mean more than "no values".
func first[T any](values []T) unsafe.Pointer {
	if len(values) == 0 {
		return unsafe.Pointer(new(T))
	}
	return unsafe.Pointer(&values[0])
}

func doubles(values []float64) *C.double {
	return (*C.double)(first(values))
}

func countRows(coords []float64, dim int) (C.size_t, error) {
	if dim <= 0 || len(coords)%dim != 0 {
		return 0, invalid(fmt.Sprintf("%d values do not make rows of %d", len(coords), dim))
	}
	return C.size_t(len(coords) / dim), nil
}

// pairs gives the numbers of places, points of the plane or bounds, which lie one after another.
func pairs(values [][2]float64) *C.double {
	return (*C.double)(first(values))
}

// countValues multiplies the extents of an array that the library is to fill.
func countValues(extents ...int) (int, error) {
	count := 1
	for _, extent := range extents {
		if extent < 0 || (extent > 0 && count > math.MaxInt32/extent) {
			return 0, invalid(fmt.Sprintf("there cannot be an array of %v values", extents))
		}
		count *= extent
	}
	return count, nil
}
