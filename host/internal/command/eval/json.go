package eval

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strconv"

	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/store"
)

// WriteLine writes the result as JSON on one line, with its line break.
func (r *Result) WriteLine(w io.Writer) error {
	if r.line != nil {
		_, err := w.Write(r.line)
		return err
	}
	return r.writeJSON(w, jsonStyle{encode: encodeLine, comma: ",", colon: ":"})
}

// WriteIndented writes the result as JSON in the layout of the program's files.
func (r *Result) WriteIndented(w io.Writer) error {
	return r.writeJSON(w, jsonStyle{encode: store.JSON, comma: ", ", colon: ": ", beforeKey: "\n  ", beforeEnd: "\n"})
}

// prepareLine does the work of WriteLine ahead of time.
func (r *Result) prepareLine() {
	var line bytes.Buffer
	// WriteLine will meet any error again.
	if err := r.WriteLine(&line); err == nil {
		r.line = line.Bytes()
	}
}

func encodeLine(value any) ([]byte, error) {
	data, err := json.Marshal(value)
	return append(data, '\n'), err
}

// A jsonStyle is a way to encode, and the spacing that it has.
type jsonStyle struct {
	// encode ends with a line break.
	encode               func(any) ([]byte, error)
	comma, colon         string
	beforeKey, beforeEnd string
}

// writeJSON writes the long lists last and piece by piece, since their text can take gigabytes.
func (r *Result) writeJSON(w io.Writer, style jsonStyle) error {
	short := *r
	short.Annihilators = nil
	var lists criteria.Spectral
	if r.Spectral != nil {
		lists = *r.Spectral
		short.Spectral = new(lists)
		short.Walsh = nil
		short.Autocorrelation = nil
	}

	head, err := style.encode(&short)
	if err != nil {
		return err
	}
	if lists.Bytes() == 0 && r.Annihilators == nil {
		_, err := w.Write(head)
		return err
	}

	// The writer keeps its first error for Flush.
	out := bufio.NewWriter(w)
	end := style.beforeEnd + "}\n"
	_, _ = out.Write(bytes.TrimSuffix(head, []byte(end)))
	key := func(name string) { fmt.Fprintf(out, ",%s%q%s", style.beforeKey, name, style.colon) }

	if lists.Walsh != nil {
		key("walsh")
		writeNumbers(out, lists.Walsh, style.comma)
	}
	if lists.Autocorrelation != nil {
		key("autocorrelation")
		writeNumbers(out, lists.Autocorrelation, style.comma)
	}
	if r.Annihilators != nil {
		key("annihilators")
		style.writeAnnihilators(out, r.Annihilators)
	}
	fmt.Fprint(out, end)
	return out.Flush()
}

// writeNumbers writes a list in brackets. It stops at an error, which the writer keeps.
func writeNumbers[T int32 | int64 | uint32](out *bufio.Writer, values []T, comma string) {
	fmt.Fprint(out, "[")
	for i, value := range values {
		item := out.AvailableBuffer()
		if i > 0 {
			item = append(item, comma...)
		}
		item = strconv.AppendInt(item, int64(value), 10)
		if _, err := out.Write(item); err != nil {
			return
		}
	}
	fmt.Fprint(out, "]")
}

func (s jsonStyle) writeAnnihilators(out *bufio.Writer, a *criteria.Annihilators) {
	fmt.Fprintf(out, `{"degree"%s%d`, s.colon, a.Degree)
	fmt.Fprintf(out, `%s"of_f"%s`, s.comma, s.colon)
	s.writeSpace(out, a.OfF)
	fmt.Fprintf(out, `%s"of_complement"%s`, s.comma, s.colon)
	s.writeSpace(out, a.OfComplement)
	fmt.Fprint(out, "}")
}

func (s jsonStyle) writeSpace(out *bufio.Writer, space *criteria.Space) {
	if space == nil {
		fmt.Fprint(out, "null")
		return
	}
	fmt.Fprintf(out, `{"dimension"%s%d%s"basis"%[1]s`, s.colon, space.Dimension, s.comma)
	if space.Basis == nil {
		fmt.Fprint(out, "null}")
		return
	}

	fmt.Fprint(out, "[")
	for i, hex := range space.Basis {
		if i > 0 {
			fmt.Fprint(out, s.comma)
		}
		// Hex digits need no escapes.
		fmt.Fprint(out, `"`, hex, `"`)
	}
	fmt.Fprint(out, "]}")
}
