package report

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
)

//go:embed page.html
var pageTemplate string

// A figure is a plot as an image of its own, in which nothing can run.
type figure struct {
	Title, Caption string
	Image          template.URL
}

func (s *Summary) figures() (figures []figure, err error) {
	add := func(title, caption string, build func() (*plot.Plot, error)) {
		var p *plot.Plot
		if err == nil {
			p, err = build()
		}
		if err != nil {
			return
		}
		var png bytes.Buffer
		canvas := vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(420, 300), vgimg.UseDPI(200))}
		p.Draw(draw.Crop(draw.New(canvas), 0, -12, 0, -6))
		_, err = canvas.WriteTo(&png)
		figures = append(figures, figure{title, caption, template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(png.Bytes()))})
	}
	f, err := boolfn.ParseHex(s.Best.Hex)
	if err != nil {
		return nil, err
	}
	frame, err := family.NewFrame(s.Best.Frame)
	if err != nil {
		return nil, err
	}
	add("Progress", "Each dot is an accepted improvement. Work is a walker's steps at its strategy's mean speed.", s.progressPlot)
	add("Walsh distribution", "The nonlinearity is set by the values furthest from zero.", func() (*plot.Plot, error) { return walshPlot(f) })
	add("Support on the polar grid", "Each cell is a product yz with y in GF(q)* and z in U, and is blue where f is 1. Rows follow the frame's generator.",
		func() (*plot.Plot, error) { return gridPlot(f, s.Best.Frame) })
	if rows := frame.Rows(s.Best.Points); rows != nil {
		add("Rows of the spectrum", "No choice of Λ' moves a row's mean, so the largest |mean| sets the ceiling. The search presses down the rows near it.",
			func() (*plot.Plot, error) { return rowPlot(rows) })
	}
	return figures, err
}

// HTML writes the report as one page that needs no other file.
func (s *Summary) HTML(w io.Writer) (err error) {
	var figures []figure
	if s.Best != nil {
		if figures, err = s.figures(); err != nil {
			return err
		}
	}
	page, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	return page.Execute(w, struct {
		*Summary
		Figures []figure
	}{s, figures})
}
