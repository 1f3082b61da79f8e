package belief

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/bits"
	"math/rand/v2"
	"testing"

	"polarsearch/core/internal/algebra/fold"
	"polarsearch/core/internal/families/bent"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// bentFrame returns the frame of the first half that has one.
func bentFrame(t *testing.T, m int, spread string, symmetry, lines, changes int) *frame.Frame {
	t.Helper()
	spec := frame.Spec{
		N:   2 * m,
		Map: setting.Map{"spread": spread, "symmetry": symmetry, "lines": lines, "t": changes},
	}
	for half := 1; half <= 20; half++ {
		if f, err := bent.Family.NewFrame(spec.With("half", half)); err == nil {
			return f
		}
	}
	t.Fatalf("no half gives the frame %+v", spec)
	return nil
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func run(f *frame.Frame, aim int, steps int64) *Search {
	s := New(f, seeded(), aim, steps)
	for range steps {
		s.Step()
	}
	return s
}

func TestAMemberHasTheNonlinearityThatIsClaimed(t *testing.T) {
	frames := map[string]*frame.Frame{
		"whole":                  bentFrame(t, 5, "knuth", 1, 0, 24),
		"symmetric, and whole":   bentFrame(t, 4, "field", 2, 0, 20),
		"folded":                 bentFrame(t, 6, "field", 6, 0, 92),
		"every point is flipped": bentFrame(t, 2, "field", 1, 0, 8),
	}
	for name, f := range frames {
		// Most of these aims are absurd, and must still end in a member.
		for _, aim := range []int{0, 2, 1 << (f.Layout().Base.N() - 1), 1 << 23} {
			for _, steps := range []int64{0, 1, 200} {
				points, claimed := run(f, aim, steps).Member()
				if err := f.Check(points); err != nil {
					t.Fatalf("%s, aim %d, %d steps: %v", name, aim, steps, err)
				}
				if actual := f.Func(points).Nonlinearity(); claimed != actual {
					t.Errorf("%s, aim %d, %d steps: it claims %d, and has %d", name, aim, steps, claimed, actual)
				}
			}
		}
	}
}

func TestTheMessagesStayFiniteOnAHopelessAim(t *testing.T) {
	s := run(bentFrame(t, 3, "field", 1, 0, 10), 32, 20_000)
	for i, g := range s.groups {
		if !(g.fieldVariance < 1e20) || !(math.Abs(g.offset) < 1e10) {
			t.Errorf("group %d has the variance %v and the offset %v", i, g.fieldVariance, g.offset)
		}
	}
}

// unfolded is the plain twin of a folded transform. Unlike whole, it knows which frequencies the symmetry keeps.
type unfolded struct {
	whole
	symmetry func(uint32) uint32
	order    int
}

func (u unfolded) Frequencies() []fold.Frequency {
	kinds := make([]fold.Frequency, u.cells)
	for a := range kinds {
		kinds[a].Share = 1
		for power := range u.order {
			if u.keeps(power, uint32(a)) {
				kinds[a].Keepers++
			}
		}
	}
	return kinds
}

func (u unfolded) keeps(power int, a uint32) bool {
	for unit := uint32(1); int(unit) < u.cells; unit *= 2 {
		image := unit
		for range power {
			image = u.symmetry(image)
		}
		if bits.OnesCount32(a&(unit^image))%2 == 1 {
			return false
		}
	}
	return true
}

func TestFoldingChangesNoBelief(t *testing.T) {
	const aim = 2000
	f := bentFrame(t, 6, "field", 6, 0, 92)
	folded := newSearch(f, f.Folding().Plan, seeded(), aim, 100)
	plain := newSearch(f, unfolded{whole: whole{cells: 1 << 12}, symmetry: f.Symmetry.Generators()[0].Apply, order: 6}, seeded(), aim, 100)

	// The two sum in different orders, and a search magnifies the last digit, so only its first steps compare.
	for range 4 {
		folded.Step()
		plain.Step()
	}
	for i, g := range folded.groups {
		for point, field := range g.fields {
			if want := plain.groups[i].fields[point]; math.Abs(float64(field-want)) > 1e-3 {
				t.Fatalf("point %d of group %d has the field %v, want %v", point, i, field, want)
			}
		}
	}
}

// Stored runs and records rest on this path. The script for arm64 runs the test there too.
func TestThePathIsTheSameEverywhere(t *testing.T) {
	s := run(bentFrame(t, 8, "andre", 4, 6, 704), 0, 200)
	points, nonlinearity := s.Member()

	got := fmt.Sprintf("aim %d, reached %d, %08x", s.Aim(), nonlinearity, crc32.ChecksumIEEE(fmt.Append(nil, points)))
	if want := "aim 32592, reached 32590, d594a56b"; got != want {
		t.Errorf("got %q, want %q; a new path needs a new version of the strategy", got, want)
	}
}
