package pointproc

// #include <pointproc/pointproc.h>
import "C"

// MapAxes are the two coordinates of a dataset that a projection made, counted from 0. East comes first.
type MapAxes struct {
	East, North int
}

// Projection is Lambert's azimuthal equal-area projection. At its centre x runs east and y north. A place
// is a longitude and then a latitude, in degrees.
type Projection struct {
	handle *handle[*C.pp_projection]
}

// NewProjection makes a projection of WGS 84 to km, centred on the mean direction of the places.
func NewProjection(places [][2]float64) (*Projection, error) {
	return NewSphereProjection(places, 0)
}

// NewSphereProjection does the same for a sphere. The plane is in the unit of its radius.
func NewSphereProjection(places [][2]float64, radius float64) (*Projection, error) {
	var raw *C.pp_projection
	err := check(func(fault *C.pp_error) C.pp_status {
		return C.pp_projection_create(pairs(places), C.size_t(len(places)), C.double(radius), &raw, fault)
	})
	if err != nil {
		return nil, err
	}
	return &Projection{own(raw, func(raw *C.pp_projection) { C.pp_projection_destroy(raw) })}, nil
}

// Forward gives the points in the plane of some places.
func (p *Projection) Forward(places [][2]float64) ([][2]float64, error) {
	return p.apply(len(places), func(raw *C.pp_projection, out *C.double, fault *C.pp_error) C.pp_status {
		return C.pp_projection_forward(raw, pairs(places), C.size_t(len(places)), out, fault)
	})
}

// Inverse gives the places of some points in the plane. Longitudes run from -180 to 180.
func (p *Projection) Inverse(points [][2]float64) ([][2]float64, error) {
	return p.apply(len(points), func(raw *C.pp_projection, out *C.double, fault *C.pp_error) C.pp_status {
		return C.pp_projection_inverse(raw, pairs(points), C.size_t(len(points)), out, fault)
	})
}

// Bearing turns a direction at a point, in degrees from y towards x, into degrees east of true north.
func (p *Projection) Bearing(point [2]float64, direction float64) (bearing float64, err error) {
	err = p.handle.read(func(raw *C.pp_projection) error {
		bearing = float64(C.pp_projection_bearing(raw, doubles(point[:]), C.double(direction)))
		return nil
	})
	return bearing, err
}

// Distortion is the ratio of the axes of a small circle's image at a point. It is 1 at the centre.
func (p *Projection) Distortion(point [2]float64) (ratio float64, err error) {
	err = p.handle.read(func(raw *C.pp_projection) error {
		ratio = float64(C.pp_projection_distortion(raw, doubles(point[:])))
		return nil
	})
	return ratio, err
}

// Close releases the projection. Datasets keep their own copy of it.
func (p *Projection) Close() error {
	return p.handle.close()
}

func (p *Projection) apply(count int, call func(*C.pp_projection, *C.double, *C.pp_error) C.pp_status) ([][2]float64, error) {
	mapped := make([][2]float64, count)
	err := p.handle.read(func(raw *C.pp_projection) error {
		return check(func(fault *C.pp_error) C.pp_status { return call(raw, pairs(mapped), fault) })
	})
	return unlessFailed(mapped, err)
}
