//go:build unix

package process

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// shortFolder is short enough for a socket's path, which a test's own folder is not.
func shortFolder(t *testing.T) string {
	dir, err := os.MkdirTemp("/tmp", "s") //nolint:usetesting // see above
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

// startUnderEveryTMPDIR starts a plugin under temporary folders that a socket may not suit.
func startUnderEveryTMPDIR(t *testing.T, command []string) {
	parent := shortFolder(t)
	// Not even root can write to /proc.
	folders := []string{"/proc", "/missing", "."}
	names := []string{"a%41", "a|b", "a?b", "a#b", "a b", "a\nb", "a\xff", `é,:;@&'"\[`, strings.Repeat("x", 90)}
	for _, name := range names {
		folder := filepath.Join(parent, name)
		// Some file systems refuse some of these names.
		if err := os.Mkdir(folder, 0o700); err == nil {
			folders = append(folders, folder)
		}
	}

	for _, folder := range folders {
		t.Setenv("TMPDIR", folder)
		pool := newPool(t, command)
		if _, err := pool.Describe(t.Context(), time.Minute); err != nil {
			t.Errorf("TMPDIR=%q: %v", folder, err)
		}
		pool.Close()
	}
}

func TestAGoPluginStartsUnderAnyTMPDIR(t *testing.T) {
	startUnderEveryTMPDIR(t, play("plain"))
}

func TestWithNoPlaceForASocketEachCauseIsNamed(t *testing.T) {
	_, err := socketParent([]string{"/tmp/a%41", "/missing"})
	wanted := []string{`"/tmp/a%41": its path has`, `"/missing": it cannot be written: no such file`, "set TMPDIR"}
	for _, want := range wanted {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
