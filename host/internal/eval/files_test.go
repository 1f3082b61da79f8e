package eval

import (
	"fmt"
	"strings"
	"testing"

	"polarsearch/host/internal/store"
)

// The reader does not import the store, so this holds it to the store's version.
func TestResultsAreReadUpToTheFormatThatIsWritten(t *testing.T) {
	for format, isRead := range map[int]bool{store.Format: true, store.Format + 1: false} {
		files := Files{Stdin: strings.NewReader(fmt.Sprintf(`{"format": %d, "hex": "6ca0"}`, format))}
		if _, err := files.Read(StandardInput); (err == nil) != isRead {
			t.Errorf("format %d: %v", format, err)
		}
	}
}
