package forms

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestCubesCoverTheInputsThatMatchThem(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 13))
	for n := 1; n <= 16; n++ {
		// The last of these has cubes so wide that they wait for the end.
		for kind, alphabet := range []string{"01-", "01---", "0" + strings.Repeat("-", 15)} {
			isSum := (n+kind)%2 == 0
			text := fmt.Sprintf(".i %d\n.o 1\n.type %s\n", n, map[bool]string{true: "esop", false: "f"}[isSum])
			cubes := make([][]byte, 4)
			for i := range cubes {
				for range n {
					cubes[i] = append(cubes[i], alphabet[rng.IntN(len(alphabet))])
				}
				text += string(cubes[i]) + " 1\n"
			}
			reading, err := Read(strings.NewReader(text), Options{})
			if err != nil {
				t.Fatalf("%s: %v", text, err)
			}

			for x := range uint32(1) << n {
				count := matches(cubes, x)
				if want := (isSum && count%2 == 1) || (!isSum && count > 0); want != (reading.Func.At(x) == 1) {
					t.Fatalf("%s is wrong at %d", text, x)
				}
			}
		}
	}
}

// matches returns the number of cubes that have the input.
func matches(cubes [][]byte, x uint32) (count int) {
	for _, cube := range cubes {
		fits := true
		for i, character := range cube {
			fits = fits && (character == '-' || character == '0'+byte(x>>i&1))
		}
		if fits {
			count++
		}
	}
	return count
}
