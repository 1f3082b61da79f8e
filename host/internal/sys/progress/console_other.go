//go:build !windows

package progress

import "os"

// enableEscapes has nothing to do, since a terminal here always acts on escape sequences.
func enableEscapes(*os.File) error {
	return nil
}
