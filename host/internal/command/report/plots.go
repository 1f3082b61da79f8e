package report

import (
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/host/internal/function/criteria"
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []color.RGBA{
	{R: 0, G: 114, B: 178, A: 255},
	{R: 213, G: 94, B: 0, A: 255},
	{R: 0, G: 158, B: 115, A: 255},
	{R: 204, G: 121, B: 167, A: 255},
	{R: 230, G: 159, B: 0, A: 255},
	{R: 86, G: 180, B: 233, A: 255},
}

// The patterns of a line, as the lengths of a stroke and of a gap.
var (
	solid  []vg.Length
	dotted = []vg.Length{1, 2}
	dashed = []vg.Length{6, 3}
)

func newPlot(xLabel, yLabel string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text = xLabel
	p.Y.Label.Text = yLabel
	p.Legend.Padding = 2

	styles := []*draw.TextStyle{
		&p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle,
	}
	for _, style := range styles {
		style.Font.Variant = "Sans"
		style.Font.Size = 10
	}
	return p
}

// addLevel draws a horizontal line, with a name in the legend.
func addLevel(p *plot.Plot, name string, y float64, pattern []vg.Length) {
	line := plotter.NewFunction(func(float64) float64 { return y })
	line.Color = color.Gray{Y: 90}
	line.Dashes = pattern
	p.Add(line)
	p.Legend.Add(name, line)

	p.Y.Min = min(p.Y.Min, y)
	p.Y.Max = max(p.Y.Max, y)
}

func walshPlot(f *boolfn.Func) *plot.Plot {
	counts := criteria.Distribution(f.Walsh())
	lowest := counts[0].Value
	highest := counts[len(counts)-1].Value

	// A balanced function's values are multiples of 4. In a wide spectrum several share a bar.
	const spacing, mostBars = 4, 300
	width := spacing * (1 + (highest-lowest)/(spacing*mostBars))

	bars := &plotter.Histogram{FillColor: palette[0], Width: float64(width)}
	for _, c := range counts {
		bar := (c.Value - lowest) / width
		leftEdge := float64(lowest + bar*width - spacing/2)

		isNewBar := len(bars.Bins) == 0 || bars.Bins[len(bars.Bins)-1].Min != leftEdge
		if isNewBar {
			bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: leftEdge, Max: leftEdge + float64(width)})
		}
		bars.Bins[len(bars.Bins)-1].Weight += float64(c.Count)
	}

	p := newPlot("Walsh coefficient W(a)", "number of a")
	p.Add(bars)
	return p
}

func rowPlot(rows []family.Row) (*plot.Plot, error) {
	var points plotter.XYs
	var largestMean, peak float64
	for _, row := range rows {
		points = append(points, plotter.XY{X: row.Mean, Y: float64(row.Peak)})
		largestMean = max(largestMean, row.Mean, -row.Mean)
		peak = max(peak, float64(row.Peak))
	}

	marks, err := plotter.NewScatter(points)
	if err != nil {
		return nil, err
	}
	marks.GlyphStyle = draw.GlyphStyle{Shape: draw.CircleGlyph{}, Radius: 1.8, Color: palette[0]}

	// No row's peak can be below this line.
	bound, err := plotter.NewLine(plotter.XYs{
		{X: -largestMean, Y: largestMean},
		{X: 0, Y: 0},
		{X: largestMean, Y: largestMean},
	})
	if err != nil {
		return nil, err
	}
	bound.Color = palette[1]

	p := newPlot("mean of the row, from Kloosterman sums", "largest |W| in the row")
	p.Add(bound, marks)
	p.Legend.Add("|mean|", bound)
	addLevel(p, "peak", peak, dashed)
	p.Y.Max *= 1.05
	return p, nil
}
