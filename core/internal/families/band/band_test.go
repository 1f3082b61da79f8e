package band

import (
	"context"
	"math/rand/v2"
	"testing"

	"polarsearch/core/boolfn"
	"polarsearch/core/field"
	"polarsearch/core/immunity"
	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func immunityOf(f *boolfn.Func) int {
	ai, _, err := immunity.Algebraic(context.Background(), f, immunity.Options{})
	return must(ai, err)
}

// extremeSpace has the narrowest, the middle and the widest gap, with either f(0).
func extremeSpace(m int, subgroup string) frame.Space {
	least, most := must(newCycle(2*m, subgroup, 0)).gaps()
	return frame.Space{
		N: 2 * m,
		Map: setting.Map{
			"subgroup": subgroup,
			"keep":     2,
			"gap":      setting.Values{List: []int{least, (least + most) / 2, most}},
			"f0":       setting.Values{Free: true},
		},
	}
}

// extremeMembers returns two random members, and some that fill the free points from one place on.
func extremeMembers(f *frame.Frame, rng *rand.Rand) [][][]int {
	size := f.Groups[0].Size
	members := [][][]int{f.Random(rng), f.Random(rng)}
	for start := 0; start < size; start += size/4 + 1 {
		points := f.First()
		for i := range points[0] {
			points[0][i] = (start + i) % size
		}
		members = append(members, points)
	}
	return members
}

func TestEveryMemberOfBandIsOAIByRank(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 4))
	for m := 2; m <= 6; m++ {
		for _, subgroup := range []string{SubgroupU, SubgroupTrivial} {
			for _, spec := range must(frames(t.Context(), extremeSpace(m, subgroup), func(float64) {})) {
				f := must(newFrame(spec))
				members := extremeMembers(f, rng)

				// The certificate must hold even with none or all of the free points.
				none := [][]int{nil}
				all := [][]int{rng.Perm(f.Groups[0].Size)}
				for i, points := range append(members, none, all) {
					member := f.Func(points)
					if i < len(members) && !member.Balanced() {
						t.Fatalf("%+v: member %d has weight %d", spec, i, member.Weight())
					}
					if !f.Certificate.Proves(member) || immunityOf(member) != m {
						t.Fatalf("%+v: member %d has immunity %d, or no certificate", spec, i, immunityOf(member))
					}
				}
			}
		}
	}
}

func TestTheCertificateRefusesOneCosetShort(t *testing.T) {
	for m := 3; m <= 6; m++ {
		for _, h := range []int{1, 1<<m + 1} {
			k := field.New(2 * m)
			whole, met := immunity.Runs(2*m, h)
			// build gives the support whole cosets, and then single points of further ones.
			build := func(whole, met int) *boolfn.Func {
				f := boolfn.New(2 * m)
				for i, y := range k.Powers(1, k.Exp(1), max(whole, met)) {
					for j, x := range k.Powers(y, k.Exp(k.Order()/h), h) {
						if i < whole || j == 0 {
							f.Flip(x)
						}
					}
				}
				return f
			}
			c := immunity.Certificate{Subgroup: h, Generator: 1}
			if h > 1 && m%2 == 1 {
				// The complement needs its own run, which leaves the support no more than this.
				met = min(met, k.Order()/h-whole)
			}
			if enough := build(whole, met); !c.Proves(enough) || immunityOf(enough) != m {
				t.Errorf("m = %d, h = %d: the exact runs are refused", m, h)
			}
			short := []*boolfn.Func{}
			if whole > 0 {
				short = append(short, build(whole-1, met))
			}
			if met > whole {
				short = append(short, build(whole, met-1))
			}
			for i, f := range short {
				if c.Proves(f) || c.Proves(f.Complement()) {
					t.Errorf("m = %d, h = %d: short set %d is accepted", m, h, i)
				}
			}
		}
	}
}
