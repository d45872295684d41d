// Find_faults runs detect on the longitudes, latitudes and depths of a simulated catalogue of earthquakes.
// The little C memory that it holds is left to the collector.
package main

import (
	"context"
	"fmt"
	"log"
	"math"

	"pointproc"
)

const kmPerDegree = 111

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

// simulateCatalogue moves every other event to a fault 0.4 km thick, which strikes east and dips at 60
// degrees.
func simulateCatalogue(ctx context.Context) []float64 {
	region := must(pointproc.NewBox([][2]float64{{-118, -117.5}, {35.5, 36}, {0, 15}}))
	scattered := must(must(pointproc.NewModel("uniform", nil)).Simulate(ctx, region))
	events := must(scattered.Reals("points"))
	for i := 0; i < len(events); i += 6 {
		kmNorth := (7.5-events[i+2])/math.Tan(math.Pi/3) + (events[i+1] - 35.75)
		events[i+1] = 35.75 + kmNorth/kmPerDegree
	}
	return events
}

func main() {
	ctx := context.Background()
	events := simulateCatalogue(ctx)
	places := make([][2]float64, len(events)/3)
	for row := range places {
		copy(places[row][:], events[3*row:])
	}
	projection, axes := must(pointproc.NewProjection(places)), pointproc.MapAxes{East: 0, North: 1}
	for row, point := range must(projection.Forward(places)) {
		copy(events[3*row:], point[:])
	}
	data := must(pointproc.NewDataset(events, 3))
	check(data.SetPlaces(places, projection, axes))
	fit := must(must(pointproc.NewModel("detect", pointproc.Options{"depth": true})).Fit(ctx, data))

	centres := must(fit.Unproject("part_centres", projection, axes, -180))
	strikes := must(fit.Unproject("strikes", projection, axes, -180))
	dips := must(fit.Reals("dips"))
	for part, kind := range must(fit.Texts("part_kinds")) {
		centre := centres[3*part:]
		fmt.Printf("a %s at longitude %.2f, latitude %.2f, depth %.1f km: strike %.0f, dip %.0f\n",
			kind, centre[0], centre[1], centre[2], strikes[part], dips[part])
	}
}
