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

// RoundingUnknown is the step of a coordinate whose rounding is to be estimated.
const RoundingUnknown = -1.0

// Dataset is a copy of some points, with their window, marks and weights.
type Dataset struct {
	handle    *handle[*C.pp_dataset]
	rows, dim int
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
	data := &Dataset{rows: int(C.pp_dataset_rows(raw)), dim: int(C.pp_dataset_dim(raw))}
	data.handle = own(raw, func(raw *C.pp_dataset) { C.pp_dataset_destroy(raw) })
	return data, nil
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

// SetErrors copies each row's error of location, a covariance of Dim by Dim. One that holds a NaN or is
// all zero is unknown.
func (d *Dataset) SetErrors(covariances []float64) error {
	rows, err := countRows(covariances, d.dim*d.dim)
	if err != nil {
		return err
	}
	return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
		return C.pp_dataset_set_errors(raw, doubles(covariances), rows, fault)
	})
}

// SetPlaces copies the longitude and latitude from which the projection made each row, so that their
// rounding is found in degrees.
func (d *Dataset) SetPlaces(places [][2]float64, projection *Projection, axes MapAxes) error {
	return projection.handle.read(func(plane *C.pp_projection) error {
		return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
			return C.pp_dataset_set_places(raw, pairs(places), C.size_t(len(places)), plane,
				C.size_t(axes.East), C.size_t(axes.North), fault)
		})
	})
}

// LeaveOut leaves out for good each row that is true in mask. Rows keep their slots in a result.
func (d *Dataset) LeaveOut(mask []bool) error {
	return d.change(func(raw *C.pp_dataset, fault *C.pp_error) C.pp_status {
		return C.pp_dataset_leave_out(raw, (*C.uint8_t)(first(mask)), C.size_t(len(mask)), fault)
	})
}

// Rows counts the rows, with those that were left out.
func (d *Dataset) Rows() int {
	return d.rows
}

// Dim is the number of coordinates in a row.
func (d *Dataset) Dim() int {
	return d.dim
}

// UsesRow says whether the row exists and has not been left out.
func (d *Dataset) UsesRow(row int) (used bool, err error) {
	err = d.handle.read(func(raw *C.pp_dataset) error {
		used = C.pp_dataset_uses_row(raw, C.size_t(row)) != 0
		return nil
	})
	return used, err
}

// Window gives the dataset's window, or else its bounding box.
func (d *Dataset) Window() (window *Window, err error) {
	err = d.handle.read(func(raw *C.pp_dataset) error {
		window, err = newWindow(func(out **C.pp_window, fault *C.pp_error) C.pp_status {
			return C.pp_dataset_get_window(raw, out, fault)
		})
		return err
	})
	return window, err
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
