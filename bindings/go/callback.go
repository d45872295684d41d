package pointproc

// A file that exports to C may not define C functions, so control.go has the other half.

// #include <stdint.h>
import "C"

import "runtime/cgo"

//export pointprocReport
func pointprocReport(stage *C.char, fraction C.double, listener C.uintptr_t) {
	cgo.Handle(listener).Value().(func(string, float64))(C.GoString(stage), float64(fraction))
}
