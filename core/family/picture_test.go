package family

import (
	"math/rand/v2"
	"strings"
	"testing"
)

func TestEveryPictureShowsEachChangeOnce(t *testing.T) {
	eachFrame(t, checkPicture)
}

func TestPicturesAtOddN(t *testing.T) {
	for _, spec := range must(Space{Family: Band, N: 7}.Frames(t.Context())) {
		f := must(NewFrame(spec))
		checkPicture(t, f, rand.New(rand.NewPCG(1, 1)))

		// Without a canvas of its own, a frame shows its whole table.
		f.inner.Canvas = nil
		checkPicture(t, f, rand.New(rand.NewPCG(1, 1)))
		if shown := len(f.Picture(f.First()).Cells); shown != 128 {
			t.Errorf("the whole table has %d cells", shown)
		}
	}
}

func checkPicture(t *testing.T, f *Frame, rng *rand.Rand) {
	choice := f.Random(rng)
	picture := f.Picture(choice)
	counts := map[Cell]int{}
	for _, cell := range picture.Cells {
		counts[cell]++
	}

	// Some pictures have a cell for each point, and the others one for each input.
	isOfPoints := strings.HasPrefix(picture.Across, "point mod")
	var inputs []uint32
	for point := range f.inner.AllPoints {
		if isOfPoints {
			point = point[:1]
		}
		inputs = append(inputs, point...)
	}
	free := len(inputs)
	if shown := len(picture.Cells) - counts[CellFixed]; shown != free {
		t.Errorf("%+v: it shows %d of %d free inputs", f.spec, shown, free)
	}

	// A picture leaves out the linear function of a frame that is balanced last.
	before := f.inner.Flipped(f.canvas().From)
	after := f.inner.Flipped(choice)
	var set, cleared int
	for _, x := range inputs {
		set += after.At(x) &^ before.At(x)
		cleared += before.At(x) &^ after.At(x)
	}
	if counts[CellSet] != set || counts[CellCleared] != cleared {
		t.Errorf("%+v: it shows %v, and %d are set and %d cleared", f.spec, counts, set, cleared)
	}

	if f.Picture(append(choice, nil)) != nil {
		t.Errorf("%+v: it has a picture of what is no member", f.spec)
	}
}
