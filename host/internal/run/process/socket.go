package process

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"unicode"
	"unicode/utf8"
)

// longestParent leaves room for go-plugin's folder and file within a socket's path of 103 bytes.
const longestParent = 55

// temporaryFolders lists the places for a plugin's socket, best first.
func temporaryFolders() []string {
	if runtime.GOOS != "windows" {
		return []string{os.TempDir(), "/tmp", "/var/tmp"}
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return []string{os.TempDir()}
	}
	return []string{os.TempDir(), cache}
}

// socketParent returns the first of the folders in which any plugin can put its socket.
func socketParent(folders []string) (string, error) {
	var faults []string
	for _, folder := range folders {
		err := checkSocketParent(folder)
		if err == nil {
			return folder, nil
		}
		faults = append(faults, fmt.Sprintf("%q: %v", folder, err))
	}

	variable := "TMPDIR"
	if runtime.GOOS == "windows" {
		variable = "TMP"
	}
	return "", fmt.Errorf("no temporary folder can hold its socket (%s); set %s to one that can",
		strings.Join(faults, "; "), variable)
}

func checkSocketParent(folder string) error {
	// On Windows go-plugin makes the folder, but plugins listen on TCP and never name it.
	if runtime.GOOS != "windows" {
		if err := checkSocketPath(folder); err != nil {
			return err
		}
	}

	probe, err := os.MkdirTemp(folder, "plugin-probe")
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	if err != nil {
		return fmt.Errorf("it cannot be written: %w", err)
	}
	return os.Remove(probe)
}

// checkSocketPath refuses a path that would not reach the host as it is. The handshake is one
// line of text with | between its fields, and gRPC's libraries read an address as a URI.
func checkSocketPath(folder string) error {
	switch {
	case !filepath.IsAbs(folder):
		return errors.New("its path is not absolute")
	case len(folder) > longestParent:
		return fmt.Errorf("its path is longer than %d bytes", longestParent)
	case strings.ContainsAny(folder, "|%?# "):
		return errors.New("its path has a space or one of | % ? #")
	case !utf8.ValidString(folder) || strings.ContainsFunc(folder, unicode.IsControl):
		return errors.New("its path is not plain text")
	}
	return nil
}
