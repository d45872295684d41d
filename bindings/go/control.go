package pointproc

/*
#include <pointproc/pointproc.h>

void pointprocReport(char *stage, double fraction, uintptr_t listener);

static void report(const char *stage, double fraction, void *listener)
{
    pointprocReport((char *)stage, fraction, (uintptr_t)listener);
}

static void report_to(pp_control *control, uintptr_t listener)
{
    pp_control_set_progress(control, report, (void *)listener);
}
*/
import "C"

import (
	"context"
	"errors"
	"runtime/cgo"
)

// A CallOption watches or shortens a long call.
type CallOption func(*watcher)

// OnProgress has progress called with the stage and the share that is done. It runs on the calling
// goroutine, and must not close or change what the call is using. If it panics, the call is
// cancelled and the panic goes on once the library has returned.
func OnProgress(progress func(stage string, done float64)) CallOption {
	return func(w *watcher) { w.progress = progress }
}

// FinishEarlyOn asks the call, once signal is closed, to return what it has so far with the field
// "converged" 0.
func FinishEarlyOn(signal <-chan struct{}) CallOption {
	return func(w *watcher) { w.finish = signal }
}

// WithThreads has the call use this many threads, in place of its model's option "threads". A number
// below 1 changes nothing.
func WithThreads(threads int) CallOption {
	return func(w *watcher) {
		if threads > 0 {
			C.pp_control_set_threads(w.control, C.size_t(threads))
		}
	}
}

// watcher serves one call. The library runs on another goroutine, so that no panic or Goexit in the
// caller's code has C frames to pass through.
type watcher struct {
	control        *C.pp_control
	progress       func(string, float64)
	cancel, finish <-chan struct{}
	reports        chan func()
	resume         chan struct{}
	returned       chan struct{}
}

// controlled makes a long call, and gives the context's error if that cancels it.
func controlled(ctx context.Context, options []CallOption, call func(*C.pp_control, *C.pp_error) C.pp_status) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	var control *C.pp_control
	err := check(func(fault *C.pp_error) C.pp_status { return C.pp_control_create(&control, fault) })
	if err != nil {
		return err
	}
	defer C.pp_control_destroy(control)

	w := newWatcher(ctx, control, options)
	if w.progress != nil {
		listener := cgo.NewHandle(w.relay)
		defer listener.Delete()
		C.report_to(control, C.uintptr_t(listener))
	}
	w.run(func() {
		err = check(func(fault *C.pp_error) C.pp_status { return call(control, fault) })
	})
	if errors.Is(err, Status(C.PP_CANCELLED)) {
		return ctx.Err()
	}
	return err
}

func newWatcher(ctx context.Context, control *C.pp_control, options []CallOption) *watcher {
	w := &watcher{
		control:  control,
		cancel:   ctx.Done(),
		reports:  make(chan func(), 1),
		resume:   make(chan struct{}),
		returned: make(chan struct{}),
	}
	for _, option := range options {
		option(w)
	}
	return w
}

// relay hands a report to the calling goroutine, and holds the library until it has been heard.
func (w *watcher) relay(stage string, done float64) {
	select {
	case w.reports <- func() { w.progress(stage, done) }:
		<-w.resume
	case <-w.resume:
	}
}

// run never returns, or lets a panic out, while work is running.
func (w *watcher) run(work func()) {
	w.passOnRequests()
	go func() {
		defer close(w.returned)
		work()
	}()
	defer func() {
		C.pp_control_cancel(w.control)
		close(w.resume)
		<-w.returned
	}()
	for {
		select {
		case <-w.returned:
			return
		case report := <-w.reports:
			report()
			w.passOnRequests()
			w.resume <- struct{}{}
		case <-w.cancel:
			w.passOnRequests()
		case <-w.finish:
			w.passOnRequests()
		}
	}
}

func (w *watcher) passOnRequests() {
	if isClosed(w.cancel) {
		C.pp_control_cancel(w.control)
		w.cancel = nil
	}
	if isClosed(w.finish) {
		C.pp_control_finish_early(w.control)
		w.finish = nil
	}
}

func isClosed(signal <-chan struct{}) bool {
	select {
	case <-signal:
		return true
	default:
		return false
	}
}
