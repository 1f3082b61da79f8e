package checkpoint

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
)

// A file is a heading of two lines, then the bytes that package immunity wrote, and then the SHA-256
// of all that. The heading repeats the file's name, so that a file cannot pass for another by being renamed:
//
//	polarsearch check 1
//	SYSTEM PART OCCASION
const (
	magic   = "polarsearch check "
	version = "1"
	// maxHeading is more than any heading takes.
	maxHeading = 512
	// bufferBytes is how much is read or written at a time.
	bufferBytes = 256 << 10
)

// An occasion says why a file was written.
type occasion string

const (
	// inPassing is for a state from which the work went on. If it is the latest, the process was killed.
	inPassing occasion = "running"
	// atEnd is for an answer, and for the state in which the work was stopped.
	atEnd occasion = "ended"
)

// An item is what one file holds: a system's answer, or the state of one of its solvers.
type item struct{ system, part string }

// answerPart is the part that holds the answer. Every other part is named after its solver.
const answerPart = "answer"

// ending is that of each file's name.
const ending = ".check"

func (i item) fileName() string { return i.system + "." + i.part + ending }

func (i item) heading(why occasion) string {
	return fmt.Sprintf("%s%s\n%s %s %s\n", magic, version, i.system, i.part, why)
}

// encode writes a whole file, whose content comes from write.
func (i item) encode(file io.Writer, why occasion, write func(io.Writer) error) error {
	hash := sha256.New()
	out := bufio.NewWriterSize(io.MultiWriter(file, hash), bufferBytes)

	// A bufio.Writer keeps its first error for Flush.
	_, _ = out.WriteString(i.heading(why))
	if err := write(out); err != nil {
		return err
	}
	if err := out.Flush(); err != nil {
		return err
	}

	_, err := file.Write(hash.Sum(nil))
	return err
}

var errDamaged = errors.New("it is damaged or cut short")

// decode makes sure that a file of the given size is whole and holds the item.
// Only then does it call read with its content.
func (i item) decode(file io.ReaderAt, size int64, read func(io.Reader) error) (occasion, error) {
	start := make([]byte, min(size, maxHeading))
	if _, err := io.ReadFull(io.NewSectionReader(file, 0, size), start); err != nil {
		return "", err
	}
	if err := checkVersion(string(start)); err != nil {
		return "", err
	}
	end := size - sha256.Size
	if err := checkSum(file, end); err != nil {
		return "", err
	}

	why := atEnd
	if !bytes.HasPrefix(start, []byte(i.heading(why))) {
		why = inPassing
	}
	heading := i.heading(why)
	if !bytes.HasPrefix(start, []byte(heading)) || int64(len(heading)) > end {
		return "", errors.New("it belongs to another function or another system")
	}

	content := io.NewSectionReader(file, int64(len(heading)), end-int64(len(heading)))
	return why, readWhole(content, read)
}

// checkVersion returns an error unless a file begins with the first line of this format.
func checkVersion(start string) error {
	line, _, isWhole := strings.Cut(start, "\n")
	found, isOurs := strings.CutPrefix(line, magic)
	isNumber := found != "" && strings.Trim(found, "0123456789") == ""
	if !isWhole || !isOurs || !isNumber {
		return errDamaged
	}
	if found != version {
		return fmt.Errorf("it has format version %s, and this program reads version %s", found, version)
	}
	return nil
}

// checkSum returns an error unless the bytes before end are followed by their hash.
func checkSum(file io.ReaderAt, end int64) error {
	if end < 0 {
		return errDamaged
	}
	hash := sha256.New()
	if _, err := io.CopyBuffer(hash, io.NewSectionReader(file, 0, end), make([]byte, bufferBytes)); err != nil {
		return err
	}

	stored := make([]byte, sha256.Size)
	if _, err := io.ReadFull(io.NewSectionReader(file, end, sha256.Size), stored); err != nil {
		return err
	}
	if !bytes.Equal(stored, hash.Sum(nil)) {
		return errDamaged
	}
	return nil
}

// readWhole calls read, and words the error of content that ends too soon.
func readWhole(content io.Reader, read func(io.Reader) error) error {
	err := read(bufio.NewReaderSize(content, bufferBytes))
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errDamaged
	}
	return err
}
