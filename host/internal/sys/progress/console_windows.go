package progress

import (
	"os"

	"golang.org/x/sys/windows"
)

// enableEscapes puts a console in the mode in which it acts on escape sequences, where by default
// it would print them. A console from before Windows 10 has no such mode, and gives an error.
func enableEscapes(console *os.File) error {
	handle := windows.Handle(console.Fd())
	var mode uint32
	if err := windows.GetConsoleMode(handle, &mode); err != nil {
		return err
	}
	mode |= windows.ENABLE_PROCESSED_OUTPUT | windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING
	return windows.SetConsoleMode(handle, mode)
}
