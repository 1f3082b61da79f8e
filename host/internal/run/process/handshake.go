package process

import (
	"bufio"
	"fmt"
	"io"
	"strings"
	"sync/atomic"
)

// These are places in go-plugin's handshake, whose fields | separates.
const (
	coreVersionField = 0
	versionField     = 1
	addressField     = 3
	certificateField = 5
)

// longestHandshake leaves ample room for a certificate.
const longestHandshake = 4096

// A handshake passes the first line of a plugin's standard output on to go-plugin, and keeps it.
type handshake struct {
	reader *io.PipeReader
	writer *io.PipeWriter
	first  atomic.Pointer[string]
}

func newHandshake() *handshake {
	reader, writer := io.Pipe()
	return &handshake{reader: reader, writer: writer}
}

// read reads standard output to its end. All but the first line goes to rest.
func (h *handshake) read(stdout io.Reader, rest io.Writer) {
	defer h.writer.Close()
	buffered := bufio.NewReaderSize(stdout, longestHandshake)

	// A line that is too long or unfinished is passed on as far as it goes, and refused there.
	line, _ := buffered.ReadSlice('\n')
	if len(line) > 0 {
		first := strings.TrimRight(string(line), "\r\n")
		h.first.Store(&first)
		fmt.Fprintln(h.writer, first)
	}
	_, _ = io.Copy(rest, buffered)
}

// line returns the first line, if there has been one.
func (h *handshake) line() (line string, printed bool) {
	first := h.first.Load()
	if first == nil {
		return "", false
	}
	return *first, true
}

// hasCertificate reports whether the plugin answered an offer of TLS with a certificate.
func (h *handshake) hasCertificate() bool {
	// go-plugin ignores a field of up to this length, which its early versions used otherwise.
	const longestOther = 50

	line, _ := h.line()
	fields := strings.Split(line, "|")
	return len(fields) > certificateField && len(fields[certificateField]) > longestOther
}
