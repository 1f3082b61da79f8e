package progress

import (
	"errors"
	"os"
	"strings"
	"testing"
)

func TestABarNeedsATerminalThatTakesEscapes(t *testing.T) {
	t.Setenv("TERM", "xterm")
	terminal, err := os.OpenFile("/dev/ptmx", os.O_RDWR, 0)
	if err != nil {
		t.Fatal(err)
	}
	defer terminal.Close()

	for _, refusal := range []error{nil, errors.New("the console has no such mode")} {
		var shown strings.Builder
		m := &Meter{out: &shown, terminal: terminalOf(terminal, func(*os.File) error { return refusal })}
		m.Step("checking", 0.5)
		m.draw()

		plain := shown.String() == " 50% checking\n"
		if plain != (refusal != nil) {
			t.Errorf("with the error %v, the meter shows %q", refusal, shown.String())
		}
	}
}
