package report

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"

	"polarsearch/core/family"
)

// The size of a picture's image in pixels. It is about that of its place in a figure, so scaling blurs little.
const (
	pictureWidth  = 1024
	pictureHeight = 704
)

// cellStyles is by the kind of cell. Only the changes have strong colours, since they are the subject.
var cellStyles = [...]struct {
	colour color.RGBA
	// words names the colour, and says what it stands for.
	words string
}{
	family.CellFixed:   {colour: color.RGBA{R: 255, G: 255, B: 255, A: 255}, words: "White: fixed"},
	family.CellZero:    {colour: color.RGBA{R: 238, G: 238, B: 238, A: 255}, words: "Light grey: left at 0"},
	family.CellOne:     {colour: color.RGBA{R: 208, G: 213, B: 218, A: 255}, words: "Darker grey: left at 1"},
	family.CellSet:     {colour: palette[0], words: "Blue: set to 1"},
	family.CellCleared: {colour: palette[1], words: "Orange: cleared to 0"},
}

// A sheet is a picture with what it takes to place its cells in an image.
type sheet struct {
	*family.Picture
	rows int
	// counts is by the kind of cell.
	counts [len(cellStyles)]int
}

func newSheet(picture *family.Picture) *sheet {
	s := &sheet{Picture: picture, rows: (len(picture.Cells) + picture.Columns - 1) / picture.Columns}
	for _, cell := range picture.Cells {
		s.counts[cell]++
	}
	return s
}

func pictureFigure(picture *family.Picture) figure {
	s := newSheet(picture)

	// Each cell is centred on its own column and row.
	p := newPlot(s.Across, s.Up)
	p.Add(plotter.NewImage(s.image(), -0.5, -0.5, float64(s.Columns)-0.5, float64(s.rows)-0.5))
	p.X.Tick.Marker = quarterTicks(s.Columns)
	p.Y.Tick.Marker = quarterTicks(s.rows)
	return figure{Title: "What the search chose", Caption: s.caption(), plot: p}
}

// quarterTicks marks about four of the integers from 0 to count − 1.
func quarterTicks(count int) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	for i := 0; i < count; i += max((count+1)/4, 1) {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: fmt.Sprint(i)})
	}
	return ticks
}

// caption explains the colours that occur, and counts their cells.
func (s *sheet) caption() string {
	sentences := []string{s.Caption}
	order := []family.Cell{family.CellSet, family.CellCleared, family.CellOne, family.CellZero, family.CellFixed}
	for _, kind := range order {
		if s.counts[kind] > 0 {
			sentences = append(sentences, fmt.Sprintf("%s (%d).", cellStyles[kind].words, s.counts[kind]))
		}
	}

	switch {
	case s.changes() == 0:
		sentences = append(sentences, "This function has no change.")
	case s.markSize() > min(pictureWidth/s.Columns, pictureHeight/s.rows):
		sentences = append(sentences, "Changes are drawn larger than their cells.")
	}
	return strings.Join(sentences, " ")
}

func (s *sheet) changes() int { return s.counts[family.CellSet] + s.counts[family.CellCleared] }

// markSize returns the least side of a change, in pixels. A few changes among millions of cells must
// still show, and many must not hide each other.
func (s *sheet) markSize() int {
	const (
		largest      = 9
		coveredShare = 0.05
	)
	pixelsEach := coveredShare * pictureWidth * pictureHeight / float64(max(s.changes(), 1))
	return min(max(int(math.Sqrt(pixelsEach)), 1), largest)
}

func (s *sheet) image() *image.RGBA {
	img := image.NewRGBA(image.Rect(0, 0, pictureWidth, pictureHeight))
	fill(img, img.Bounds(), family.CellFixed)

	// Where several cells share a pixel only the last one has an area, so this takes a sample of them.
	for i, cell := range s.Cells {
		fill(img, s.area(i), cell)
	}

	size := s.markSize()
	for i, cell := range s.Cells {
		if cell == family.CellSet || cell == family.CellCleared {
			fill(img, atLeast(s.area(i), size), cell)
		}
	}
	return img
}

// area returns the pixels of a cell. Row 0 is at the bottom.
func (s *sheet) area(cell int) image.Rectangle {
	column := cell % s.Columns
	fromTop := s.rows - 1 - cell/s.Columns
	area := image.Rect(
		column*pictureWidth/s.Columns, fromTop*pictureHeight/s.rows,
		(column+1)*pictureWidth/s.Columns, (fromTop+1)*pictureHeight/s.rows,
	)

	// A margin lets large cells be counted.
	const large = 14
	if pictureWidth/s.Columns >= large && pictureHeight/s.rows >= large {
		return area.Inset(1)
	}
	return area
}

// atLeast grows a rectangle about its centre until each side has the given size.
func atLeast(r image.Rectangle, size int) image.Rectangle {
	lack := image.Pt(max(size-r.Dx(), 0), max(size-r.Dy(), 0))
	before := lack.Div(2)
	return image.Rectangle{Min: r.Min.Sub(before), Max: r.Max.Add(lack.Sub(before))}
}

func fill(img *image.RGBA, area image.Rectangle, kind family.Cell) {
	if !area.Empty() {
		draw.Draw(img, area, image.NewUniform(cellStyles[kind].colour), image.Point{}, draw.Src)
	}
}
