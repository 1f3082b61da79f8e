package store

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"

	"polarsearch/core/family"
	"polarsearch/host/internal/sys/strictjson"
	"polarsearch/host/internal/sys/text"
	"polarsearch/host/internal/sys/version"
)

// A Checkpoint is where the walkers of a shard stand.
type Checkpoint struct {
	// Rounds is the total asked of each walker, or zero for no limit.
	Rounds int64 `json:"rounds"`
	// Seconds is the time used of the config's limit.
	Seconds float64 `json:"seconds"`
	// Finished is set once the shard has done all that its config asks.
	Finished bool     `json:"finished"`
	Walkers  []Walker `json:"walkers"`
}

// A Walker is where one walker stands after a whole number of rounds.
type Walker struct {
	Index int `json:"index"`
	// Version is that of the strategy which made State.
	Version string  `json:"strategy_version"`
	Round   int64   `json:"round"`
	Steps   int64   `json:"steps"`
	Seconds float64 `json:"seconds"`
	// Floor is the one that the ledger gave the walker after that round. It is kept only to show
	// whether a later refusal has pulled it away, or whether the log has lost an entry.
	Floor    int       `json:"best"`
	State    []byte    `json:"state,omitempty"`
	Verdicts []Verdict `json:"verdicts,omitempty"`
	// Failures counts the members that the host has refused or the plugin withheld, by the words for what
	// they fail. It is kept only for as long as the walker has no find.
	Failures map[string]int64 `json:"failures,omitempty"`
	// Restart is set until a walker whose strategy changed has begun again from its best.
	Restart   bool `json:"restart,omitempty"`
	Exhausted bool `json:"exhausted,omitempty"`
	// Dropped is the cause, if the walker's strategy failed for good. A resumed run tries it again.
	Dropped string `json:"dropped,omitempty"`
}

// A Verdict is the host's answer to a candidate.
type Verdict struct {
	Nonlinearity int    `json:"nonlinearity"`
	PeakCount    int    `json:"peak_count"`
	Accepted     bool   `json:"accepted,omitempty"`
	Refusal      string `json:"refusal,omitempty"`
	// Witness, unless it is nil, shows why the candidate fails.
	Witness *family.Witness `json:"witness,omitempty"`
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

// seal returns the content of a checkpoint's file.
func seal(c *Checkpoint) ([]byte, error) {
	body, err := json.Marshal(c)
	if err != nil {
		return nil, err
	}
	data, err := json.Marshal(sealed{Format: version.Format, SHA256: checksum(body), Checkpoint: body})
	if err != nil {
		return nil, err
	}
	return append(data, '\n'), nil
}

// readCheckpoint returns an empty checkpoint if there is no file.
func readCheckpoint(path string) (Checkpoint, error) {
	c, err := unseal(path)
	if err == nil || errors.Is(err, fs.ErrNotExist) {
		return c, nil
	}
	if _, isNewer := errors.AsType[*newerError](err); isNewer {
		return c, err
	}
	return c, fmt.Errorf("%w. Move %s away to replay the run from its start; the log keeps all that was found",
		err, CheckpointFile)
}

func unseal(path string) (c Checkpoint, err error) {
	var file sealed
	err = readJSON(path, &file, strictjson.Decode)
	if err != nil {
		return c, err
	}

	var body bytes.Buffer
	err = json.Compact(&body, file.Checkpoint)
	if err != nil || checksum(body.Bytes()) != file.SHA256 {
		return c, fmt.Errorf("%s: it is damaged: its checksum does not match", path)
	}

	err = strictjson.Decode(file.Checkpoint, &c)
	return c, text.PathError(path, err)
}
