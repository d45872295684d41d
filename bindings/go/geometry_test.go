package pointproc_test

import (
	"math"
	"testing"

	pp "pointproc"
)

func expectWithin(t *testing.T, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) < tolerance) {
		t.Errorf("got %v, want %v within %v", got, want, tolerance)
	}
}

func detect(data *pp.Dataset) *pp.Result {
	return must(must(pp.NewModel("detect", nil)).Fit(background, data))
}

func TestASphereIsProjectedAsLambertDid(t *testing.T) {
	projection := must(pp.NewSphereProjection([][2]float64{{0, 0}}, 1))
	points := must(projection.Forward([][2]float64{{90, 0}, {30, 40}}))
	expectNear(t, points[0][0], math.Sqrt2)
	expectWithin(t, must(projection.Distortion(points[0])), 2, 1e-6)
	expectWithin(t, must(projection.Bearing(points[0], 90)), 90, 1e-3)
	expectNear(t, must(projection.Inverse(points))[1][1], 40)
	expectError(t, errorOf(projection.Forward([][2]float64{{0, 95}})), pp.ErrBadData)
	expectError(t, projection.Close(), nil)
	expectError(t, errorOf(projection.Inverse(points)), pp.ErrClosed)
}

func TestPositionsComeBackInDegrees(t *testing.T) {
	places, axes := [][2]float64{{-10, 50}, {-9, 50}, {-9.5, 51}}, pp.MapAxes{East: 0, North: 1}
	projection := must(pp.NewProjection(places))
	var coords []float64
	for _, point := range must(projection.Forward(places)) {
		coords = append(coords, point[0], point[1])
	}
	data := must(pp.NewDataset(coords, 2))
	expectError(t, data.SetPlaces(make([][2]float64, 3), projection, axes), pp.ErrBadData)
	expectError(t, data.SetPlaces(places, projection, axes), nil)
	hull := must(must(pp.NewModel("hull", nil)).Fit(background, data))
	corners := must(hull.Unproject("vertex_points", projection, axes, 0))
	first := places[must(hull.Ints("vertices"))[0]]
	expectWithin(t, corners[0], first[0]+360, 1e-7)
	expectWithin(t, corners[1], first[1], 1e-7)
}

func TestAnEllipsoidKnowsItsExtent(t *testing.T) {
	ellipse := must(pp.NewEllipsoid([]float64{1, 0}, []float64{4, 0, 0, 9}))
	expectNear(t, ellipse.LogVolume(), math.Log(6*math.Pi))
	expectWithin(t, ellipse.Bounds()[1][1], 3, 1e-6)
	expect(t, must(ellipse.Contains([]float64{1, 2.9, 3.1, 0}, ellipse.Dim())), []bool{true, false})
	expectError(t, errorOf(pp.NewEllipsoid([]float64{1, 0}, []float64{4, 0})), pp.ErrInvalidArgument)
}

func TestAMaskLeavesRowsOut(t *testing.T) {
	data := must(pp.NewDataset([]float64{0, 0, 4, 0, 0, 3, 9, 9}, 2))
	expectError(t, data.LeaveOut([]bool{false, false, false, true}), nil)
	expect(t, []int{data.Rows(), data.Dim()}, []int{4, 2})
	expect(t, []bool{must(data.UsesRow(2)), must(data.UsesRow(3)), must(data.UsesRow(-1))}, []bool{true, false, false})
	expectNear(t, must(data.Window()).Volume(), 12)
}

func TestErrorsOfLocationThinAPart(t *testing.T) {
	data := band()
	gross := must(detect(data).Reals("thicknesses"))[0]
	var covariances []float64
	for row := 0; row < rows; row++ {
		covariances = append(covariances, 4e-4, 0, 0, 4e-4)
	}
	expectError(t, data.SetErrors(covariances[:rows]), pp.ErrInvalidArgument)
	expectError(t, data.SetErrors(covariances), nil)
	net := must(detect(data).Reals("thicknesses"))[0]
	expectWithin(t, gross*gross-net*net, 4e-4, 2e-4)
}

func TestARasterHoldsThePredictionsAtItsCentres(t *testing.T) {
	found, bounds := detect(band()), [][2]float64{{0, 1}, {0.25, 0.75}}
	expect(t, must(found.PredictRaster(background, "intensity", bounds, []int{2, 1}, pp.WithThreads(2))),
		must(found.Predict(background, "intensity", []float64{0.25, 0.5, 0.75, 0.5}, 2)))
	for _, cells := range [][]int{{2}, {-1, -1}, {math.MaxInt, 2}} {
		expectError(t, errorOf(found.PredictRaster(background, "intensity", bounds, cells)), pp.ErrInvalidArgument)
	}
}

func TestASampleHasTheFitsShareOfFeature(t *testing.T) {
	found := detect(band())
	coords, labels, err := found.Sample(background, 2000, 7)
	expectError(t, err, nil)
	expect(t, len(coords), 4000)
	var drawn, fitted float64
	for _, label := range labels {
		drawn += math.Min(float64(label), 1) / 2000
	}
	for _, probability := range must(found.Reals("probability")) {
		fitted += probability / rows
	}
	expectWithin(t, drawn, fitted, 0.05)
}
