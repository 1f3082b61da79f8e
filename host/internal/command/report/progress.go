package report

import (
	"cmp"
	"context"
	"fmt"
	"image/color"
	"slices"

	"github.com/dustin/go-humanize"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"

	"polarsearch/host/internal/run/history"
	"polarsearch/host/internal/run/ledger"
	"polarsearch/host/internal/run/verify"
	"polarsearch/host/internal/sys/text"
)

// progressPlot shows each strategy's best against the work of one walker.
func (s *Summary) progressPlot(ctx context.Context) (*plot.Plot, error) {
	p := newPlot("work of one walker, in seconds", "best nonlinearity")
	p.X.Scale = plot.LogScale{}
	p.X.Tick.Marker = plot.LogTicks{Prec: -1}
	p.Y.Tick.Marker = plot.TickerFunc(shortTicks)

	bySteps := slices.Clone(s.ranked)
	slices.SortStableFunc(bySteps, func(a, b *ledger.Entry) int { return cmp.Compare(a.Steps, b.Steps) })

	for i, strategy := range s.Strategies {
		gains := gainsOf(strategy, bySteps)
		if gains == nil {
			continue
		}
		err := verify.Recompute(ctx, s.run, gains)
		if err != nil {
			return nil, err
		}
		err = s.addGains(p, strategy, gains, palette[i%len(palette)])
		if err != nil {
			return nil, err
		}
	}

	// A run whose only function is its start has no line, and a logarithmic axis needs a range.
	if p.X.Min > p.X.Max {
		p.X.Min = 1
		p.X.Max = 10
	}
	if s.Ceiling > 0 {
		addLevel(p, s.ceilingName(), float64(s.Ceiling), dotted)
	}
	bestKnown := s.References[bestKnownReference]
	addLevel(p, bestKnown.Name, float64(bestKnown.Nonlinearity), dashed)
	if record := s.Standing.Record; record != nil && s.Standing.Asked == AskedSame {
		name := "stored record"
		if !record.Checked {
			name += ", " + history.NotCheckedInFull
		}
		addLevel(p, name, float64(record.Nonlinearity), solid)
	}

	// The legend gets the room below the lines.
	height := p.Y.Max - p.Y.Min + 2
	p.Y.Min -= 0.6 * height
	p.Y.Max += 0.05 * height
	p.X.Min /= 3
	p.X.Max *= 3
	return p, nil
}

// shortTicks returns the usual ticks, without the zeros that some of their labels have after a decimal point.
func shortTicks(least, most float64) []plot.Tick {
	ticks := plot.DefaultTicks{}.Ticks(least, most)
	for i, tick := range ticks {
		if !tick.IsMinor() {
			ticks[i].Label = humanize.Ftoa(tick.Value)
		}
	}
	return ticks
}

// gainsOf returns those of a strategy's entries that beat all of its earlier ones.
func gainsOf(strategy Strategy, bySteps []*ledger.Entry) []*ledger.Entry {
	var gains []*ledger.Entry
	highest := 0
	for _, e := range bySteps {
		if e.Strategy == strategy.Name && e.Nonlinearity() > highest {
			gains = append(gains, e)
			highest = e.Nonlinearity()
		}
	}
	return gains
}

// work returns the seconds that some steps take at the strategy's mean speed. It is never zero,
// which a logarithmic axis could not show.
func (s Strategy) work(steps int64) float64 {
	secondsPerStep := s.Seconds / float64(max(s.Steps, 1))
	return max(float64(steps)*secondsPerStep, 1e-4)
}

// addGains draws a staircase with a mark at each gain. It goes on to the work of an average walker.
func (s *Summary) addGains(p *plot.Plot, strategy Strategy, gains []*ledger.Entry, colour color.Color) error {
	var points plotter.XYs
	for _, e := range gains {
		points = append(points, plotter.XY{X: strategy.work(e.Steps), Y: float64(e.Nonlinearity())})
	}
	line, marks, err := plotter.NewLinePoints(points)
	if err != nil {
		return err
	}

	end := points[len(points)-1]
	end.X = max(end.X, strategy.work(strategy.Steps/int64(max(strategy.Walkers, 1))))
	line.XYs = append(line.XYs, end)
	line.StepStyle = plotter.PostStep
	line.Width = 1.6
	line.Color = colour

	marks.GlyphStyleFunc = func(i int) draw.GlyphStyle {
		if s.run.Passes(gains[i]) {
			return draw.GlyphStyle{Shape: draw.CircleGlyph{}, Radius: 2.2, Color: colour}
		}
		return draw.GlyphStyle{Shape: draw.RingGlyph{}, Radius: 3.2, Color: colour}
	}

	p.Add(line, marks)
	p.Legend.Add(fmt.Sprintf("%.40s", text.Line(strategy.Name)), line)
	return nil
}
