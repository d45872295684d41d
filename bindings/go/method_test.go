package pointproc_test

import (
	"testing"

	pp "pointproc"
)

func TestListedMethodsAndProcessesAreFoundByName(t *testing.T) {
	expect(t, len(pp.Methods()) >= 11 && len(pp.Processes()) >= 7, true)
	for _, method := range pp.Methods() {
		expect(t, must(pp.FindMethod(method.Name)), method)
	}
	for _, process := range pp.Processes() {
		expect(t, must(pp.FindProcess(process.Name)), process)
	}
	expectError(t, errorOf(pp.FindMethod("detekt")), pp.ErrUnknownName)
	expectError(t, errorOf(pp.Method{}.Option("k")), pp.ErrInvalidArgument)
	expect(t, pp.VersionNumber()/10000, 1)
}

func TestOptionsAndFieldsAreDescribed(t *testing.T) {
	method := must(pp.FindMethod("detect"))
	rate := must(method.Option("error_rate"))
	expect(t, rate, pp.OptionInfo{Name: "error_rate", Help: rate.Help, Type: pp.TypeReal, Default: 0.05, Maximum: 1})
	expect(t, must(method.Option("scale")).IsAutomatic, true)
	expect(t, must(must(pp.FindMethod("uniformity")).Option("test")).Choices[0], "combined")
	dips := must(method.Field("dips"))
	expect(t, dips, pp.FieldInfo{
		Name: "dips", Help: dips.Help, Type: pp.TypeReal, Role: pp.RoleDip, Subject: "strikes", Shape: "parts",
	})
	expect(t, method.Predictions[0].IsPerPoint && must(method.Field("label")).IsBulk, true)
}

func TestAnOptionIsSetAndReset(t *testing.T) {
	voronoi := must(pp.NewModel("voronoi", nil))
	expectError(t, voronoi.Set("polygons", true), nil)
	cells := must(voronoi.Fit(background, band()))
	expect(t, must(cells.Shape("ring_sizes")), []int{rows})
	expect(t, must(cells.Method()).Name, "voronoi")
	expectError(t, voronoi.Reset("polygons"), nil)
	expect(t, must(must(voronoi.Fit(background, band())).Shape("ring_sizes")), []int{0})
}
