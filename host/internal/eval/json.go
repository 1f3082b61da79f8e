package eval

import (
	"encoding/json"
	"io"
)

// WriteLine writes the result as JSON on one line, with its line break.
func (r *Result) WriteLine(w io.Writer) error {
	return json.NewEncoder(w).Encode(r)
}
