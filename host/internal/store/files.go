package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"

	"polarsearch/host/internal/text"
)

// maxFile bounds any stored file that is read.
const maxFile = 4 << 30

// replace writes a file whole or not at all.
func replace(path string, data []byte) error {
	temporary := path + ".tmp"
	file, err := os.Create(temporary)
	if err != nil {
		return text.PathError(path, err)
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
	}
	return text.PathError(path, err)
}

// innermost matches an indented list or object that holds no other.
var (
	innermost = regexp.MustCompile(`(?m)[\[{]\n(?:[^\n]*[^\[\]{},\n],?\n)+ *[\]}]`)
	lineBreak = regexp.MustCompile(`\n *`)
)

// JSON returns a value as indented JSON, with each innermost list or object on one line.
func JSON(value any) ([]byte, error) {
	var b bytes.Buffer
	encoder := json.NewEncoder(&b)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(value); err != nil {
		return nil, err
	}
	return innermost.ReplaceAllFunc(b.Bytes(), func(part []byte) []byte {
		return lineBreak.ReplaceAll(bytes.ReplaceAll(part, []byte(",\n"), []byte(", \n")), nil)
	}), nil
}

func replaceJSON(path string, value any) error {
	data, err := JSON(value)
	if err != nil {
		return err
	}
	return replace(path, data)
}

// decode reads a JSON object after checking its format version.
func decode(data []byte, value any) error {
	var head struct{ Format int }
	if err := json.Unmarshal(data, &head); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	if head.Format > Format {
		return &newerError{head.Format}
	}
	if head.Format < 1 {
		return errors.New("it has no format version, so it is damaged or not a file of this program")
	}
	if err := json.Unmarshal(data, value); err != nil {
		return fmt.Errorf("it is damaged: %w", err)
	}
	return nil
}

type newerError struct{ format int }

func (e *newerError) Error() string {
	return fmt.Sprintf("it has format version %d, and this release reads up to %d; use a newer release", e.format, Format)
}

func readJSON(path string, value any) error {
	data, err := text.ReadFile(path, maxFile)
	if err != nil {
		return err
	}
	return text.PathError(path, decode(data, value))
}

// ReadResult reads a best.json or a record.
func ReadResult(path string) (*Result, error) {
	r := &Result{}
	if err := readJSON(path, r); err != nil {
		return nil, err
	}
	if r.Hex == "" {
		return nil, fmt.Errorf("%s: it holds no function; name a run's %s, or a record", path, BestFile)
	}
	return r, nil
}

// OnlyKnownKeys returns an error if a result's file has a key that a Result lacks.
func OnlyKnownKeys(path string) error {
	data, err := text.ReadFile(path, maxFile)
	if err != nil {
		return err
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	return decoder.Decode(new(Result))
}

// sealed is a checkpoint on disk. The checksum is that of its compact JSON.
type sealed struct {
	Format     int             `json:"format"`
	SHA256     string          `json:"sha256"`
	Checkpoint json.RawMessage `json:"checkpoint"`
}

func checksum(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}

func writeCheckpoint(path string, c *Checkpoint) error {
	body, err := json.Marshal(c)
	if err != nil {
		return err
	}
	data, err := json.Marshal(sealed{Format, checksum(body), body})
	if err != nil {
		return err
	}
	return replace(path, append(data, '\n'))
}

// readCheckpoint returns an empty checkpoint if there is no file.
func readCheckpoint(path string) (c Checkpoint, err error) {
	var s sealed
	var body bytes.Buffer
	switch err = readJSON(path, &s); {
	case errors.Is(err, fs.ErrNotExist):
		return c, nil
	case errors.As(err, new(*newerError)):
		return c, err
	case err != nil:
	case json.Compact(&body, s.Checkpoint) != nil || checksum(body.Bytes()) != s.SHA256:
		err = fmt.Errorf("%s: it is damaged: its checksum does not match", path)
	default:
		err = text.PathError(path, json.Unmarshal(s.Checkpoint, &c))
	}
	if err != nil {
		err = fmt.Errorf("%w. Move %s away to replay the run from its start; the log keeps all that was found", err, filepath.Base(path))
	}
	return c, err
}
