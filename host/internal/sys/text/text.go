// Package text reads users' files in the encodings that editors save, and makes
// users' words safe to print.
package text

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
	encoding "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"polarsearch/host/internal/sys/disk"
)

// These are the byte-order marks. That of UTF-32 LE begins with that of UTF-16 LE.
const (
	markUTF8    = "\xef\xbb\xbf"
	markUTF16LE = "\xff\xfe"
	markUTF16BE = "\xfe\xff"
	markUTF32LE = "\xff\xfe\x00\x00"
	markUTF32BE = "\x00\x00\xfe\xff"
)

// Decode returns r as UTF-8 without a byte-order mark. It knows UTF-16 and UTF-32 by
// the mark, and UTF-16 also by the zero byte beside a first character that is ASCII.
func Decode(r io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(r, 1<<16)
	// A short input gives what it has, and an error comes again with the first read.
	start, _ := buffered.Peek(len(markUTF16LE))
	// Only the start of a mark calls for more, so a stream's first line is not held up for being short.
	if mayBeLongMark := len(start) == 2 && strings.IndexByte("\x00\xef\xff", start[0]) >= 0; mayBeLongMark {
		start, _ = buffered.Peek(len(markUTF32LE))
	}
	head := string(start)
	zeroFirst := len(head) >= 2 && head[0] == 0 && head[1] != 0
	zeroSecond := len(head) >= 2 && head[0] != 0 && head[1] == 0

	switch {
	case head == markUTF32LE || head == markUTF32BE:
		return transform.NewReader(buffered, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder())
	case strings.HasPrefix(head, markUTF16LE) || zeroSecond:
		return transform.NewReader(buffered, encoding.UTF16(encoding.LittleEndian, encoding.UseBOM).NewDecoder())
	case strings.HasPrefix(head, markUTF16BE) || zeroFirst:
		return transform.NewReader(buffered, encoding.UTF16(encoding.BigEndian, encoding.UseBOM).NewDecoder())
	case strings.HasPrefix(head, markUTF8):
		_, _ = buffered.Discard(len(markUTF8))
	}
	return buffered
}

// TooLarge is the error of an input past a limit, in bytes.
func TooLarge(limit int64) error {
	return fmt.Errorf("it is larger than the limit of %s", humanize.IBytes(uint64(limit)))
}

// Open opens a file for reading, but refuses a folder, or a file past the limit.
func Open(path string, limit int64) (*os.File, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, PathError(path, err)
	case info.IsDir():
		return nil, fmt.Errorf("%s: it is a folder; name a file", path)
	case info.Size() > limit:
		return nil, fmt.Errorf("%s: %w", path, TooLarge(limit))
	}
	return disk.Open(path)
}

// ReadFile returns a file's text, decoded. Its errors name the file.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := Open(path, limit)
	if err != nil {
		return nil, err
	}
	defer file.Close()

	// A pipe has no size for Open to check, so the limit is kept here too.
	data, err := io.ReadAll(io.LimitReader(Decode(file), limit+1))
	if int64(len(data)) > limit {
		err = TooLarge(limit)
	}
	return data, PathError(path, err)
}

// PathError words an error as "path: cause", without the name of the system call. It keeps nil.
func PathError(path string, err error) error {
	return disk.PathError(path, err)
}

// Line returns s with every character that a terminal would act on spelled out.
func Line(s string) string {
	var b strings.Builder
	for _, r := range strings.ToValidUTF8(s, "\ufffd") {
		switch {
		case r == '\t':
			b.WriteString("    ")
		case unicode.IsGraphic(r):
			b.WriteRune(r)
		default:
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}

// Lines is Line for text that may keep its line breaks.
func Lines(s string) string {
	lines := strings.Split(s, "\n")
	for i := range lines {
		lines[i] = Line(lines[i])
	}
	return strings.Join(lines, "\n")
}

// Count returns "1 round" or "3 rounds".
func Count[T int | int64](n T, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
