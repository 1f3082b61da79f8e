package report

import (
	"bytes"
	"context"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"polarsearch/host/internal/run/history"
)

//go:embed page.html
var pageTemplate string

// A figure is a plot with its words.
type figure struct {
	Title, Caption string
	plot           *plot.Plot
}

// HTML writes the report as one page that needs no other file.
func (s *Summary) HTML(ctx context.Context, w io.Writer) error {
	figures, err := s.figures(ctx)
	if err != nil {
		return err
	}
	page, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}

	content := struct {
		*Summary
		Figures []figure
	}{Summary: s, Figures: figures}
	return page.Execute(w, content)
}

func (s *Summary) figures(ctx context.Context) ([]figure, error) {
	if s.Best == nil {
		return nil, nil
	}
	best, err := history.MemberOf(s.run.Frames, s.run.Ledger.Best())
	if err != nil {
		return nil, err
	}
	progress, err := s.progressPlot(ctx)
	if err != nil {
		return nil, err
	}

	figures := []figure{
		{
			Title: "Progress",
			Caption: "Each dot is an improvement, and a ring one that is not checked in full. " +
				"Work is a walker's steps at its strategy's mean speed.",
			plot: progress,
		},
		{
			Title:   "Walsh distribution",
			Caption: "The nonlinearity is set by the values furthest from zero.",
			plot:    walshPlot(best.Func),
		},
		pictureFigure(best.Frame.Picture(best.Candidate.Points)),
	}

	rows := best.Frame.Rows(best.Candidate.Points)
	if rows == nil {
		return figures, nil
	}
	byRow, err := rowPlot(rows)
	if err != nil {
		return nil, err
	}
	return append(figures, figure{
		Title: "Rows of the spectrum",
		Caption: "No choice of Λ' moves a row's mean, so the largest |mean| sets this frame's ceiling. " +
			"The search presses down the rows near it.",
		plot: byRow,
	}), nil
}

// Image returns the plot as a PNG within a URL. Unlike in an SVG, nothing can run in it.
func (f figure) Image() (template.URL, error) {
	canvas := vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(420, 300), vgimg.UseDPI(200))}

	// The margins on the right and at the top keep the last tick's label inside the image.
	f.plot.Draw(draw.Crop(draw.New(canvas), 0, -12, 0, -6))

	var png bytes.Buffer
	_, err := canvas.WriteTo(&png)
	if err != nil {
		return "", err
	}
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(png.Bytes())), nil
}
