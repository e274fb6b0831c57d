//go:build linux

package main

import (
	"fmt"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/latparse/latparse/evalb"
)

func drawPlot(path string, systems []*system, t *text) error {
	var points plotter.XYLabels
	for _, s := range systems {
		if s.plotted {
			var total evalb.Counts
			for _, counts := range s.counts {
				total.Add(counts)
			}
			points.XYs, points.Labels = append(points.XYs, plotter.XY{X: s.speed(t), Y: total.F1()}), append(points.Labels, s.name)
		}
	}
	dots, err := plotter.NewScatter(points)
	if err != nil {
		return err
	}
	labels, err := plotter.NewLabels(points)
	if err != nil {
		return err
	}
	dots.GlyphStyle = draw.GlyphStyle{Color: color.RGBA{G: 0x72, B: 0xb2, A: 0xff}, Radius: 4, Shape: draw.CircleGlyph{}}
	labels.Offset = vg.Point{X: 6, Y: 3}
	p := plot.New()
	p.Add(plotter.NewGrid(), dots, labels)
	p.X.Label.Text, p.Y.Label.Text = "words a second on one thread (log scale)", "strict F1 over all the files"
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min/1.5, p.X.Max*2, p.Y.Min-0.7, p.Y.Max+0.7
	var ticks plot.ConstantTicks
	for decade := 1.0; decade < p.X.Max; decade *= 10 {
		for _, value := range []float64{decade, 3 * decade} {
			if p.X.Min <= value && value <= p.X.Max {
				ticks = append(ticks, plot.Tick{Value: value, Label: fmt.Sprint(value)})
			}
		}
	}
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, ticks
	return p.Save(16*vg.Centimeter, 10*vg.Centimeter, path)
}
