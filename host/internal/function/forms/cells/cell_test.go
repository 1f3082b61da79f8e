package cells

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"polarsearch/host/internal/function/forms/scan"
)

func TestALoneDigitIsReadAsAnyNumberIs(t *testing.T) {
	pieces := []string{"0", "1", "7", " ", ",", "\n", ".", "x", "_", "u", "e"}
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		text := ""
		for range 1 + rng.IntN(4) {
			text += pieces[rng.IntN(len(pieces))]
		}
		fast := scan.NewLine([]byte(text), 1)
		slow := scan.NewLine([]byte(text), 1)

		var got, want Cell
		err := got.read(fast)
		wantErr := want.readDigits(slow)
		if !reflect.DeepEqual(got, want) || fmt.Sprint(err) != fmt.Sprint(wantErr) || fast.Position != slow.Position {
			t.Fatalf("%q gives %+v and %v, want %+v and %v", text, got, err, want, wantErr)
		}
	}
}
