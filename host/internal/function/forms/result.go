package forms

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/sys/lazy"
	"polarsearch/host/internal/sys/strictjson"
	"polarsearch/host/internal/sys/text"
	"polarsearch/host/internal/sys/version"
)

// object matches the start of a JSON object, which a list in braces does not have.
var object = lazy.Regexp(`^\{\s*"\w+"\s*:`)

// parseResult reads a result, or the JSON of a search or a report.
func parseResult(in *input) (*parsed, error) {
	const longestKey = 200
	s := in.s
	if s.C != '{' || !object().MatchString(s.Rest(longestKey)) {
		return nil, errUnlike
	}

	// The whole text is held in memory, so its limit is lower. The largest table still fits.
	const limit = MaxBytes / 8
	rest, err := io.ReadAll(io.LimitReader(s, limit))
	if err != nil {
		return nil, err
	}
	if len(rest) == limit {
		return nil, text.TooLarge(limit)
	}

	// The scanner has taken the opening brace and the lines before it. They are put back, so that
	// an error names the right line.
	taken := strings.Repeat("\n", s.Line-1) + "{"
	var file struct {
		Format int
		Hex    string
		Best   *struct{ Hex string }
	}
	err = strictjson.Decode(append([]byte(taken), rest...), &file)
	if err != nil {
		return nil, err
	}
	if file.Format > version.Format {
		return nil, fmt.Errorf("it has format version %d, and this release reads up to %d; use a newer release",
			file.Format, version.Format)
	}

	hex := file.Hex
	if file.Best != nil {
		hex = file.Best.Hex
	}
	if hex == "" {
		return nil, errors.New(`it is JSON without a "hex" key; give a run's best.json, or a record`)
	}
	f, err := boolfn.ParseHex(hex)
	if err != nil {
		return nil, fmt.Errorf(`its "hex": %w`, err)
	}
	return parsedFunction(f, "a result file"), nil
}
