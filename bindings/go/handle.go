package pointproc

import (
	"runtime"
	"sync"
)

// handle owns a C pointer P. Its lock keeps the library's rule of many readers or one writer, and
// keeps the pointer from being released, by close or by the collector, during a call.
type handle[P any] struct {
	lock    sync.RWMutex
	raw     P
	destroy func(P) // nil once closed
}

func own[P any](raw P, destroy func(P)) *handle[P] {
	h := &handle[P]{raw: raw, destroy: destroy}
	runtime.SetFinalizer(h, (*handle[P]).close)
	return h
}

func (h *handle[P]) read(use func(P) error) error {
	if h == nil {
		return ErrClosed
	}
	return h.holding(h.lock.RLocker(), use)
}

func (h *handle[P]) write(use func(P) error) error {
	if h == nil {
		return ErrClosed
	}
	return h.holding(&h.lock, use)
}

func (h *handle[P]) holding(lock sync.Locker, use func(P) error) error {
	lock.Lock()
	defer lock.Unlock()
	if h.destroy == nil {
		return ErrClosed
	}
	return use(h.raw)
}

func (h *handle[P]) close() error {
	return h.write(func(raw P) error {
		h.destroy(raw)
		h.destroy = nil
		return nil
	})
}
