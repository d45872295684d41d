// Find_features simulates a thin band of points among clutter, and finds it. Ctrl-C cancels it.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"

	"pointproc"
)

func simulate(ctx context.Context) ([]float64, error) {
	field, err := pointproc.NewBox([][2]float64{{0, 100}, {0, 100}})
	if err != nil {
		return nil, err
	}
	defer field.Close()
	minefield, err := pointproc.NewModel("minefield",
		pointproc.Options{"angle": 45, "length": 0.85, "width": 0.04, "contrast": 12})
	if err != nil {
		return nil, err
	}
	defer minefield.Close()
	pattern, err := minefield.Simulate(ctx, field)
	if err != nil {
		return nil, err
	}
	defer pattern.Close()
	return pattern.Reals("points")
}

// findSegments gives x and y of two ends for each feature.
func findSegments(ctx context.Context, points []float64) ([]float64, error) {
	data, err := pointproc.NewDataset(points, 2)
	if err != nil {
		return nil, err
	}
	defer data.Close()
	mixture, err := pointproc.NewModel("mixture", pointproc.Options{"max_features": 1})
	if err != nil {
		return nil, err
	}
	defer mixture.Close()
	fit, err := mixture.Fit(ctx, data, pointproc.OnProgress(func(stage string, done float64) {
		fmt.Fprintf(os.Stderr, "%3.0f%% %s\n", 100*done, stage)
	}))
	if err != nil {
		return nil, err
	}
	defer fit.Close()
	return fit.Reals("segments")
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	points, err := simulate(ctx)
	if err != nil {
		log.Fatal(err)
	}
	ends, err := findSegments(ctx, points)
	if err != nil {
		log.Fatal(err)
	}
	for ; len(ends) > 0; ends = ends[4:] {
		fmt.Printf("a feature from (%.0f, %.0f) to (%.0f, %.0f)\n", ends[0], ends[1], ends[2], ends[3])
	}
}
