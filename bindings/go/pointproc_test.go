package pointproc_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"runtime"
	"sort"
	"strings"
	"testing"
	"time"

	pp "pointproc"
)

const rows = 400

var (
	background      = context.Background()
	centreAndCorner = []float64{0.5, 0.5, 0.1, 0.9}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func errorOf[T any](_ T, err error) error {
	return err
}

func expect[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func expectNear(t *testing.T, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) < 1e-9) {
		t.Errorf("got %v, want about %v", got, want)
	}
}

func expectError(t *testing.T, got, want error) {
	t.Helper()
	if !errors.Is(got, want) {
		t.Errorf("got the error %v, want %v", got, want)
	}
}

func minefield() *pp.Result {
	return must(must(pp.NewModel("minefield", pp.Options{"n": rows, "contrast": 12.0})).Simulate(background, nil))
}

func band() *pp.Dataset {
	return must(pp.NewDataset(must(minefield().Reals("points")), 2))
}

func fit(ctx context.Context, data *pp.Dataset, options ...pp.CallOption) (*pp.Result, error) {
	return must(pp.NewModel("mixture", pp.Options{"max_features": 1})).Fit(ctx, data, options...)
}

func TestOptionsAndFieldsOfEveryType(t *testing.T) {
	mixture := must(pp.NewModel("mixture", pp.Options{
		"covariance": "unconstrained", "start_means": []float64{0.5, 0.5}, "memberships": true, "seed": int64(7),
	}))
	found := must(mixture.Fit(background, band()))
	expect(t, must(found.Int("n_features")), 1)
	expect(t, must(found.Text("covariance")), "unconstrained")
	expect(t, len(must(found.Ints("label"))), rows)
	expect(t, must(found.Shape("memberships")), []int{rows, 2})
	expect(t, must(found.Shape("bic")), []int{})
	expect(t, must(found.Texts("candidate_status")), []string{must(found.Text("status"))})
	expect(t, strings.HasPrefix(pp.Version(), "1."), true)
}

func TestErrorsHaveAStatusAMessageAndARow(t *testing.T) {
	misspelt := errorOf(pp.NewModel("mixtur", nil))
	expectError(t, misspelt, pp.ErrUnknownName)
	expect(t, strings.Contains(misspelt.Error(), "mixture"), true)
	var notFinite *pp.Error
	expect(t, errors.As(errorOf(pp.NewDataset([]float64{0, 0, 1, math.NaN()}, 2)), &notFinite), true)
	expect(t, notFinite.Row, 1)
	expectError(t, errorOf(pp.NewModel("knn", pp.Options{"k": -1})), pp.ErrOutOfRange)
	expectError(t, errorOf(pp.NewModel("knn", pp.Options{"k": nil})), pp.ErrWrongType)
	expectError(t, errorOf(minefield().Ints("points")), pp.ErrWrongType)
}

func TestWhatCWouldMisreadIsRefused(t *testing.T) {
	expectError(t, errorOf(pp.NewModel("knn\x00", nil)), pp.ErrInvalidArgument)
	expectError(t, errorOf(pp.NewDataset(make([]float64, 5), 2)), pp.ErrInvalidArgument)
	expectError(t, errorOf(pp.NewDataset(nil, 0)), pp.ErrInvalidArgument)
	expectError(t, band().SetMarks(nil), pp.ErrInvalidArgument)
}

func TestSlicesOutliveAClosedResult(t *testing.T) {
	pattern := minefield()
	points := must(pattern.Reals("points"))
	expectError(t, pattern.Close(), nil)
	expect(t, points, must(minefield().Reals("points")))
	expectError(t, errorOf(pattern.Reals("points")), pp.ErrClosed)
	expectError(t, pattern.Close(), pp.ErrClosed)
	expectError(t, errorOf(fit(background, &pp.Dataset{})), pp.ErrClosed)
}

func TestWindowsHaveTheirVolumes(t *testing.T) {
	expectNear(t, must(pp.NewBox([][2]float64{{1, 3}, {0, 5}})).Volume(), 10)
	expectNear(t, must(pp.NewBall([]float64{7, 7}, 1)).Volume(), math.Pi)
	expectNear(t, must(pp.NewHull([]float64{0, 0, 4, 0, 0, 3}, 2)).Volume(), 6)
	square, hole := [][2]float64{{0, 0}, {4, 0}, {4, 4}, {0, 4}}, [][2]float64{{1, 1}, {3, 1}, {1, 3}}
	expectNear(t, must(pp.NewPolygon(square, hole)).Volume(), 14)
}

func TestAWindowRefusesOrLeavesOutPoints(t *testing.T) {
	data := must(pp.NewDataset([]float64{0, 0, 1, 0, 0, 1, 9, 9}, 2))
	disc := must(pp.NewBall([]float64{0, 0}, 2))
	expectError(t, data.SetWindow(disc, pp.Refuse), pp.ErrBadData)
	expectError(t, data.SetWindow(disc, pp.LeaveOut), nil)
	expectError(t, disc.Close(), nil)
	expectError(t, data.EstimateWindow("tight-hull"), nil)
	cells := must(must(pp.NewModel("voronoi", nil)).Fit(background, data))
	expectNear(t, must(cells.Real("volume")), 0.5)
}

func TestMarksWeightsAndRoundingReachTheFit(t *testing.T) {
	var marks, weights []float64
	for row, mine := range must(minefield().Ints("truth")) {
		marks = append(marks, float64(mine)+float64(row%7)/3)
		weights = append(weights, 2)
	}
	data := band()
	expectError(t, data.SetMarks(marks), nil)
	expectError(t, data.SetWeights(weights), nil)
	expectError(t, data.SetRounding([]float64{0.001, 0}), nil)
	found := must(fit(background, data))
	expect(t, must(found.Real("mark_slope")) > 0, true)
	expectNear(t, must(found.Real("total_weight")), 2*rows)
	expectNear(t, must(found.Real("resolution")), 0.001)
}

func TestPredictionsTellTheBandFromClutter(t *testing.T) {
	found := must(fit(background, band()))
	expect(t, must(found.Predict(background, "label", centreAndCorner, 2)), []float64{1, 0})
	expect(t, must(found.Predict(background, "label", nil, 2)), []float64{})
}

func TestSavedBytesPredictTheSame(t *testing.T) {
	found := must(fit(background, band()))
	saved := must(found.Bytes("in metres"))
	restored := must(pp.ResultFromBytes(saved))
	expect(t, must(restored.Note()), "in metres")
	expect(t, must(restored.Predict(background, "intensity", centreAndCorner, 2)),
		must(found.Predict(background, "intensity", centreAndCorner, 2)))
	expectError(t, errorOf(pp.ResultFromBytes(saved[:len(saved)-1])), pp.ErrBadData)
}

func TestProgressRises(t *testing.T) {
	var shares []float64
	must(fit(background, band(), pp.OnProgress(func(stage string, done float64) {
		expect(t, stage != "", true)
		shares = append(shares, done)
	})))
	expect(t, sort.Float64sAreSorted(shares) && shares[0] < shares[len(shares)-1], true)
}

func TestProgressCancelsItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(background)
	defer cancel()
	found, err := fit(ctx, band(), pp.OnProgress(func(string, float64) { cancel() }))
	expectError(t, err, context.Canceled)
	expect(t, found, nil)
}

func TestADeadlineStopsALongFit(t *testing.T) {
	sampler := must(pp.NewModel("intensity", pp.Options{"min_moves": 1e7, "max_moves": 1e7}))
	data := band()
	ctx, cancel := context.WithTimeout(background, 50*time.Millisecond)
	defer cancel()
	expectError(t, errorOf(sampler.Fit(ctx, data)), context.DeadlineExceeded)
}

func TestFinishingEarlyGivesAnAnswer(t *testing.T) {
	now := make(chan struct{})
	close(now)
	expect(t, must(must(fit(background, band(), pp.FinishEarlyOn(now))).Int("converged")), 0)
}

func TestLeavingProgressAbruptlyEndsTheCall(t *testing.T) {
	for want, leave := range map[any]func(){"from progress": func() { panic("from progress") }, nil: runtime.Goexit} {
		data, calls, recovered := band(), 0, make(chan any)
		go func(leave func()) {
			defer func() { recovered <- recover() }()
			must(fit(background, data, pp.OnProgress(func(string, float64) { calls++; leave() })))
		}(leave)
		expect(t, <-recovered, want)
		expect(t, calls, 1)
		expectError(t, data.Close(), nil)
	}
}

func TestCloseWaitsForAFit(t *testing.T) {
	data, closed := band(), make(chan error)
	started := false
	found := must(fit(background, data, pp.OnProgress(func(string, float64) {
		if !started {
			started = true
			go func() { closed <- data.Close() }()
		}
	})))
	expectError(t, <-closed, nil)
	expect(t, must(found.Real("bic")), must(must(fit(background, band())).Real("bic")))
}
