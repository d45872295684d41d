package pointproc

// #include <pointproc/pointproc.h>
import "C"

// Outside says what becomes of points that are not in a dataset's window.
type Outside int32

// Points that are left out keep their slots in a result.
const (
	Refuse   Outside = C.PP_OUTSIDE_REFUSE
	LeaveOut Outside = C.PP_OUTSIDE_LEAVE_OUT
)

// Dataset is a copy of some points, with their window, marks and weights.
type Dataset struct {
	handle *handle[*C.pp_dataset]
}

// NewDataset copies points of dim coordinates.
func NewDataset(coords []float64, dim int) (*Dataset, error) {
	rows, err := countRows(coords, dim)
	if err != nil {
		return nil, err
	}
	var raw *C.pp_dataset
	err = check(func(fault *C.pp_error) C.pp_status {
		return C.pp_dataset_create(doubles(coords), rows, C.size_t(dim), &raw, fault)
	})
	if err != nil {
		return nil, err
	}
	return &Dataset{own(raw, func(raw *C.pp_dataset) { C.pp_dataset_destroy(raw) })}, nil
}

// SetWindow sets the region that was observed. The window may be closed afterwards.
func (d *Dataset) SetWindow(window *Window, outside Outside) error {
	return window.handle.read(func(region *C.pp_window) error {
		return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
			return C.pp_dataset_set_window(raw, region, C.int32_t(outside), fault)
		})
	})
}

// EstimateWindow estimates the window from the points, as a "box", "ball", "hull" or another kind.
func (d *Dataset) EstimateWindow(kind string) error {
	name, err := cText(kind)
	if err != nil {
		return err
	}
	return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
		return C.pp_dataset_estimate_window(raw, name, fault)
	})
}

// SetMarks copies a score for each row that tends to differ between targets and clutter.
func (d *Dataset) SetMarks(marks []float64) error {
	return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
		return C.pp_dataset_set_marks(raw, doubles(marks), C.size_t(len(marks)), fault)
	})
}

// SetWeights copies for each row how many points it stands for.
func (d *Dataset) SetWeights(weights []float64) error {
	return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
		return C.pp_dataset_set_weights(raw, doubles(weights), C.size_t(len(weights)), fault)
	})
}

// SetRounding states the step to which each coordinate was rounded: 0 if it is exact, -1 if unknown.
func (d *Dataset) SetRounding(steps []float64) error {
	return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
		return C.pp_dataset_set_rounding(raw, doubles(steps), C.size_t(len(steps)), fault)
	})
}

// Close releases the dataset, once the calls that are using it have returned.
func (d *Dataset) Close() error {
	return d.handle.close()
}

func (d *Dataset) change(call func(*C.pp_dataset, *C.pp_error) C.pp_status) error {
	return d.handle.write(func(raw *C.pp_dataset) error {
		return check(func(fault *C.pp_error) C.pp_status { return call(raw, fault) })
	})
}
