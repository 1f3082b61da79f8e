package main

import (
	"fmt"
	"math"
	"strings"
)

// The picture has no background, since a page may be light or dark. Its colours have
// a contrast of about 4 or more against both, and each series has its own shape as well.
const (
	ink         = "#777d86"
	paperColour = "#c4601a"
	bestColour  = "#2f7fd6"
	oursColour  = "#1a9150"
)

// These are in pixels.
const (
	width, height = 760, 380
	left, right   = 56, 744
	top, bottom   = 68, 334
)

// gridStep is the distance between two horizontal lines, in units of 2^(n/2).
const gridStep = 0.2

// A point is one function.
type point struct {
	n, nonlinearity int
	isOpen          bool
}

// distance is that from the bent bound, in units of 2^(n/2).
func (p point) distance() float64 { return float64(bentBound(p.n)-p.nonlinearity) / scale(p.n) }

type series struct {
	name, colour string
	// shape is the path of a marker, from its centre.
	shape  string
	points []point
}

// Each shape is larger than the next, which is drawn over it, so that a tie shows both.
const (
	triangle = "m0 -9 l8 14 h-16 z"
	square   = "m-5 -5 h10 v10 h-10 z"
	circle   = "m-3.5 0 a3.5 3.5 0 1 0 7 0 a3.5 3.5 0 1 0 -7 0 z"
)

func seriesOf(rows []row) []series {
	paper := series{name: "the paper's function", colour: paperColour, shape: triangle}
	best := series{name: "best construction", colour: bestColour, shape: square}
	ours := series{name: "ours", colour: oursColour, shape: circle}

	for _, r := range rows {
		if r.paper > 0 {
			paper.points = append(paper.points, point{n: r.n, nonlinearity: r.paper})
		}
		best.points = append(best.points, point{n: r.n, nonlinearity: r.best.Nonlinearity, isOpen: !r.best.isFull(r.n)})
		if r.record != nil {
			isOpen := !r.record.check().isFull(r.n)
			ours.points = append(ours.points, point{n: r.n, nonlinearity: r.record.Nonlinearity, isOpen: isOpen})
		}
	}
	return []series{paper, best, ours}
}

// A canvas is a picture that is being written.
type canvas struct {
	strings.Builder
	firstN, lastN int
	// gridLines is the number of horizontal lines above the axis.
	gridLines int
}

// picture draws the distances of the README's table, as SVG.
func picture(rows []row) string {
	all := seriesOf(rows)
	c := &canvas{firstN: rows[0].n, lastN: rows[len(rows)-1].n, gridLines: 1}
	for _, s := range all {
		for _, p := range s.points {
			c.gridLines = max(c.gridLines, int(math.Ceil(p.distance()/gridStep)))
		}
	}

	const opening = `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" ` +
		`font-family="sans-serif" font-size="14" role="img">` + "\n"
	fmt.Fprintf(c, opening, width, height)
	c.WriteString("<title>The distance from the bent bound, for each number of variables</title>\n")

	c.axes()
	for _, s := range all {
		c.plot(s)
	}
	c.legend(all)
	c.WriteString("</svg>\n")
	return c.String()
}

// The places are whole pixels, so that no processor's rounding can change the file.

func (c *canvas) x(n int) int {
	const inset = 18
	return left + inset + (n-c.firstN)*(right-left-2*inset)/(c.lastN-c.firstN)
}

func (c *canvas) y(distance float64) int {
	share := distance / gridStep / float64(c.gridLines)
	return bottom - int(math.Round(share*(bottom-top)))
}

func (c *canvas) text(x, y int, anchor, colour, words string) {
	fmt.Fprintf(c, `<text x="%d" y="%d" text-anchor="%s" fill="%s">%s</text>`+"\n", x, y, anchor, colour, words)
}

func (c *canvas) axes() {
	const power = `2<tspan dy="-5" font-size="11">n/2</tspan>`
	c.text(left, 18, "start", ink, "Lower is better: the distance from the bent bound, divided by "+power)

	for line := range c.gridLines + 1 {
		distance := float64(line) * gridStep
		opacity := 0.25
		if line == 0 {
			opacity = 1
		}
		y := c.y(distance)
		fmt.Fprintf(c, `<path d="M%d %d H%d" stroke="%s" opacity="%v"/>`+"\n", left, y, right, ink, opacity)
		c.text(left-8, y+5, "end", ink, fmt.Sprintf("%.1f", distance))
	}

	for n := c.firstN; n <= c.lastN; n++ {
		c.text(c.x(n), bottom+19, "middle", ink, fmt.Sprint(n))
	}
	c.text((left+right)/2, bottom+39, "middle", ink, "n, the number of variables")
}

func (c *canvas) plot(s series) {
	var places []string
	for _, p := range s.points {
		places = append(places, fmt.Sprintf("%d,%d", c.x(p.n), c.y(p.distance())))
	}
	const line = `<polyline points="%s" fill="none" stroke="%s" opacity="0.7"/>` + "\n"
	fmt.Fprintf(c, line, strings.Join(places, " "), s.colour)

	for _, p := range s.points {
		c.marker(c.x(p.n), c.y(p.distance()), s, p.isOpen)
	}
}

func (c *canvas) marker(x, y int, s series, isOpen bool) {
	fill := s.colour
	if isOpen {
		fill = "none"
	}
	fmt.Fprintf(c, `<path d="M%d %d %s" fill="%s" stroke="%s" stroke-width="1.5"/>`+"\n", x, y, s.shape, fill, s.colour)
}

func (c *canvas) legend(all []series) {
	const (
		baseline       = 44
		markerWidth    = 14
		characterWidth = 7
		gap            = 34
	)

	x := left + markerWidth/2
	anyOpen := false
	for _, s := range all {
		c.marker(x, baseline-5, s, false)
		c.text(x+markerWidth, baseline, "start", s.colour, s.name)
		x += markerWidth + characterWidth*len(s.name) + gap

		for _, p := range s.points {
			anyOpen = anyOpen || p.isOpen
		}
	}
	if anyOpen {
		c.text(right, baseline, "end", ink, "hollow: not checked in full")
	}
}
