package forms

import (
	"strings"
	"testing"
)

func TestAFaultInTheFirstRowIsNotBlamedOnTheHeader(t *testing.T) {
	for _, row := range []string{"0,0,NaN", "NaN,0,0", "n/a,0,0", "about 0,0,0", "0,0,1?", "0,0,"} {
		text := "x0,x1,f\n" + row + "\n1,0,0\n0,1,0\n1,1,1\n"

		_, err := Read(strings.NewReader(text), Options{})
		if err == nil || strings.HasPrefix(err.Error(), "line 1,") {
			t.Errorf("%q: got %v", row, err)
		}
	}
}
