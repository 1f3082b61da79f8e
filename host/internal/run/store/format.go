// Package store reads and writes the files of runs and records. It holds no policy: package
// ledger decides what counts, and package history puts a run together from its files.
//
// Each file has one writer. The log only grows, and every other file is replaced
// by rename, so a run can be killed at any moment. docs/files.md describes them.
package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"polarsearch/host/internal/sys/strictjson"
	"polarsearch/host/internal/sys/text"
	"polarsearch/host/internal/sys/version"
)

// The files of a run, or of one shard.
const (
	HeaderFile     = "run.json"
	ConfigFile     = "config.toml"
	LogFile        = "improvements.jsonl"
	CheckpointFile = "checkpoint.json"
	lockFile       = "lock"
)

// ChecksFolder holds the saved work of the long checks of a run, or of one shard, until it is finished.
const ChecksFolder = "checks"

// submittedFolder holds the config and the tables of a Slurm job, beside the folders of its shards.
const submittedFolder = "submitted"

// A ResultName is the name that the two files of a result share.
type ResultName string

// The results that a run's folder can hold.
const (
	Best      ResultName = "best"
	AfterGoal ResultName = "after-goal"
)

// ResultNames lists them.
var ResultNames = []ResultName{Best, AfterGoal}

// JSON returns the name of the file with the claims.
func (n ResultName) JSON() string { return string(n) + ".json" }

// Hex returns the name of the file with the table.
func (n ResultName) Hex() string { return string(n) + ".hex" }

// Files lists the files of a run that hold anything.
var Files = []string{
	HeaderFile, ConfigFile, LogFile, CheckpointFile,
	Best.JSON(), Best.Hex(), AfterGoal.JSON(), AfterGoal.Hex(),
}

// maxFile bounds any stored file that is read.
const maxFile = 4 << 30

// Exists reports whether there is anything at the path that the parts make.
func Exists(parts ...string) bool {
	_, err := os.Lstat(filepath.Join(parts...))
	return err == nil
}

var (
	// innermost matches an indented list or object that holds no other.
	innermost = regexp.MustCompile(`(?m)[\[{]\n(?:[^\n]*[^\[\]{},\n],?\n)+ *[\]}]`)
	lineBreak = regexp.MustCompile(`\n *`)
)

// JSON returns a value as indented JSON, with each innermost list or object on one line.
func JSON(value any) ([]byte, error) {
	var indented bytes.Buffer
	encoder := json.NewEncoder(&indented)
	encoder.SetIndent("", "  ")
	err := encoder.Encode(value)
	if err != nil {
		return nil, err
	}

	onOneLine := func(part []byte) []byte {
		spaced := bytes.ReplaceAll(part, []byte(",\n"), []byte(", \n"))
		return lineBreak.ReplaceAll(spaced, nil)
	}
	return innermost.ReplaceAllFunc(indented.Bytes(), onOneLine), nil
}

// A decoder is strictjson.Decode, or strictjson.DecodeExactly.
type decoder func(data []byte, value any) error

// decode reads a JSON object. Its format version is checked first, since a newer format
// may give a key another type.
func decode(data []byte, value any, read decoder) error {
	var head struct {
		Format int `json:"format"`
	}
	err := strictjson.Decode(data, &head)
	if err != nil {
		return err
	}

	if head.Format > version.Format {
		return &newerError{format: head.Format}
	}
	if head.Format < 1 {
		return errors.New("it has no format version, so it is damaged or not a file of this program")
	}
	return read(data, value)
}

// A newerError reports a file that a later release has written.
type newerError struct{ format int }

func (e *newerError) Error() string {
	return fmt.Sprintf("it has format version %d, and this release reads up to %d; use a newer release",
		e.format, version.Format)
}

func readJSON(path string, value any, read decoder) error {
	data, err := text.ReadFile(path, maxFile)
	if err != nil {
		return err
	}
	return text.PathError(path, decode(data, value, read))
}

// CheckHeaderKeys returns an error if the header in a folder has a key that this release does not know.
// Progress.UnknownKey does the same for the log.
func CheckHeaderKeys(dir string) error {
	return readJSON(filepath.Join(dir, HeaderFile), new(Header), strictjson.DecodeExactly)
}
