package report

import (
	"image"
	"strings"
	"testing"

	"polarsearch/core/family"
)

func pixelsOf(img *image.RGBA, kind family.Cell) (count int, where image.Rectangle) {
	for y := range pictureHeight {
		for x := range pictureWidth {
			if img.RGBAAt(x, y) == cellStyles[kind].colour {
				count++
				where = where.Union(image.Rect(x, y, x+1, y+1))
			}
		}
	}
	return count, where
}

func TestTicksOfNonlinearityHaveNoIdleDecimals(t *testing.T) {
	var labels []string
	for _, tick := range shortTicks(8023.6, 8110.7) {
		labels = append(labels, tick.Label)
	}
	if all := strings.Join(labels, " "); !strings.Contains(all, "8100") || strings.Contains(all, ".") {
		t.Errorf("the labels are %q", all)
	}
}

func TestOneChangeShowsAtEverySize(t *testing.T) {
	for _, side := range []int{2, 16, 128, 2048} {
		cells := make([]family.Cell, side*side)
		cells[0] = family.CellSet
		cells[len(cells)-1] = family.CellCleared
		s := newSheet(&family.Picture{Cells: cells, Columns: side})
		img := s.image()

		// At least a quarter of a mark lies inside the image.
		const least = 16
		count, where := pixelsOf(img, family.CellSet)
		if count < least || where.Max.X > pictureWidth/2 || where.Min.Y < pictureHeight/2 {
			t.Errorf("side %d: the first cell has %d pixels in %v", side, count, where)
		}
		count, where = pixelsOf(img, family.CellCleared)
		if count < least || where.Min.X < pictureWidth/2 || where.Max.Y > pictureHeight/2 {
			t.Errorf("side %d: the last cell has %d pixels in %v", side, count, where)
		}

		caption := s.caption()
		saysEnlarged := strings.Contains(caption, "larger than their cells")
		namesItsColours := strings.Contains(caption, "set to 1 (1).") && !strings.Contains(caption, "grey")
		if !namesItsColours || saysEnlarged != (side > 16) {
			t.Errorf("side %d: the caption is %q", side, caption)
		}
	}
}
