package report

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/field"
	"polarsearch/host/internal/criteria"
	"polarsearch/host/internal/store"
	"polarsearch/host/internal/text"
)

// palette is Okabe and Ito's, which colour-blind readers can tell apart.
var palette = []color.RGBA{
	{0, 114, 178, 255}, {213, 94, 0, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {230, 159, 0, 255}, {86, 180, 233, 255},
}

func newPlot(x, y string) *plot.Plot {
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = x, y
	for _, style := range []*draw.TextStyle{&p.X.Label.TextStyle, &p.Y.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle} {
		style.Font.Variant, style.Font.Size = "Sans", 10
	}
	p.Legend.Padding = 2
	return p
}

// level draws a dashed horizontal line, with a name in the legend.
func level(p *plot.Plot, name string, y float64, dashes ...vg.Length) {
	line := plotter.NewFunction(func(float64) float64 { return y })
	line.Color, line.Dashes = color.Gray{90}, dashes
	p.Add(line)
	p.Legend.Add(name, line)
	p.Y.Min, p.Y.Max = min(p.Y.Min, y), max(p.Y.Max, y)
}

// progressPlot shows each strategy's best against the work of one walker.
func (s *Summary) progressPlot() (*plot.Plot, error) {
	p := newPlot("work of one walker, in seconds", "best nonlinearity")
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	entries := s.run.Ranked()
	slices.SortStableFunc(entries, func(a, b *store.Entry) int { return cmp.Compare(a.Steps, b.Steps) })
	for i, strategy := range s.Strategies {
		var points plotter.XYs
		work := func(steps int64) float64 {
			return max(float64(steps)*strategy.Seconds/float64(max(strategy.Steps, 1)), 1e-4)
		}
		for _, e := range entries {
			if y := float64(e.Nonlinearity()); e.Strategy == strategy.Name && (points == nil || y > points[len(points)-1].Y) {
				points = append(points, plotter.XY{X: work(e.Steps), Y: y})
			}
		}
		if points == nil {
			continue
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return nil, err
		}
		last := points[len(points)-1]
		line.XYs = append(line.XYs, plotter.XY{X: max(last.X, work(strategy.Steps/int64(max(strategy.Walkers, 1)))), Y: last.Y})
		line.StepStyle, line.Width, line.Color = plotter.PostStep, 1.6, palette[i%len(palette)]
		marks.Shape, marks.Radius, marks.Color = draw.CircleGlyph{}, 2.2, line.Color
		p.Add(line, marks)
		p.Legend.Add(fmt.Sprintf("%.40s", text.Line(strategy.Name)), line)
	}
	if p.X.Min > p.X.Max {
		p.X.Min, p.X.Max = 1, 10
	}
	if s.Ceiling > 0 {
		level(p, "ceiling", float64(s.Ceiling), 1, 2)
	}
	level(p, s.References[1].Name, float64(s.References[1].Nonlinearity), 6, 3)
	// The legend gets the room below the lines.
	spread := p.Y.Max - p.Y.Min + 2
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = p.X.Min/3, p.X.Max*3, p.Y.Min-0.6*spread, p.Y.Max+0.05*spread
	return p, nil
}

func walshPlot(f *boolfn.Func) (*plot.Plot, error) {
	p := newPlot("Walsh coefficient W(a)", "number of a")
	counts := criteria.Distribution(f.Walsh())
	// A balanced function's values are multiples of 4. Wide spectra share bars.
	width := 4 * (1 + (counts[len(counts)-1].Value-counts[0].Value)/1200)
	bars := &plotter.Histogram{FillColor: palette[0], Width: float64(width)}
	for _, c := range counts {
		low := float64(counts[0].Value + (c.Value-counts[0].Value)/width*width - 2)
		if len(bars.Bins) == 0 || bars.Bins[len(bars.Bins)-1].Min != low {
			bars.Bins = append(bars.Bins, plotter.HistogramBin{Min: low, Max: low + float64(width)})
		}
		bars.Bins[len(bars.Bins)-1].Weight += float64(c.Count)
	}
	p.Add(bars)
	return p, nil
}

// gridPlot shows the support, with the rows and columns in the order of the frame's generator.
func gridPlot(f *boolfn.Func, spec family.Spec) (*plot.Plot, error) {
	k := field.NewPolar(spec.M)
	beta, xi := k.Pow(k.Beta, cmp.Or(spec.Generator, 1)), k.Xi
	if spec.Subgroup == family.SubgroupTrivial {
		beta, xi = k.Decompose(k.Exp(spec.Generator))
	}
	scale := max(1024/k.Q, 1)
	picture := image.NewPaletted(image.Rect(0, 0, scale*(k.Q+1), scale*(k.Q-1)), color.Palette{color.Gray{238}, palette[0]})
	first := -k.Q / 4 // which keeps both ends of a half cycle in view
	for j, y := range k.Powers(k.Pow(beta, first), beta, k.Q-1) {
		for i, x := range k.Powers(y, xi, k.Q+1) {
			for pixel := range scale * scale {
				picture.SetColorIndex(scale*i+pixel%scale, scale*(k.Q-2-j)+pixel/scale, uint8(f.At(x)))
			}
		}
	}
	p := newPlot("exponent in U", "exponent in GF(q)*")
	var ticks plot.ConstantTicks
	for _, row := range []int{first, 0, k.Q / 4, k.Q / 2} {
		ticks = append(ticks, plot.Tick{Value: float64(row), Label: fmt.Sprint(row)})
	}
	p.Y.Tick.Marker = ticks
	p.Add(plotter.NewImage(picture, 0, float64(first), float64(k.Q+1), float64(first+k.Q-1)))
	return p, nil
}

func rowPlot(rows []family.Row) (*plot.Plot, error) {
	p := newPlot("mean of the row, from Kloosterman sums", "largest |W| in the row")
	points, reach, peak := make(plotter.XYs, len(rows)), 0.0, 0.0
	for i, row := range rows {
		points[i] = plotter.XY{X: row.Mean, Y: float64(row.Peak)}
		reach, peak = max(reach, row.Mean, -row.Mean), max(peak, points[i].Y)
	}
	marks, err := plotter.NewScatter(points)
	if err != nil {
		return nil, err
	}
	bound, err := plotter.NewLine(plotter.XYs{{X: -reach, Y: reach}, {}, {X: reach, Y: reach}})
	if err != nil {
		return nil, err
	}
	marks.Shape, marks.Radius, marks.Color, bound.Color = draw.CircleGlyph{}, 1.8, palette[0], palette[1]
	p.Add(bound, marks)
	p.Legend.Add("|mean|", bound)
	level(p, "peak", peak, 6, 3)
	p.Y.Max *= 1.05
	return p, nil
}
