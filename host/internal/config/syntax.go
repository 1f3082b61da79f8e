package config

import (
	"bytes"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
)

// tidy turns every kind of line break into a line feed.
func tidy(data []byte) []byte {
	return bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n")), []byte("\r"), []byte("\n"))
}

// checkNesting refuses a file that could nest deeply, on which the TOML parser
// takes time and memory that grow with the square of the depth.
func checkNesting(data []byte) error {
	const limit = 200
	depth := 0
	for i, line := range bytes.Split(data, []byte("\n")) {
		if bytes.HasPrefix(bytes.TrimSpace(line), []byte("#")) {
			continue
		}
		depth += bytes.Count(line, []byte("{")) - bytes.Count(line, []byte("}")) + bytes.Count(line, []byte("[")) - bytes.Count(line, []byte("]"))
		depth = max(depth, 0)
		if max(depth, bytes.Count(line, []byte("{")), bytes.Count(line, []byte("[")), bytes.Count(line, []byte("."))) > limit {
			return fmt.Errorf("line %d: it has over %d brackets or dots, which is the limit", i+1, limit)
		}
	}
	return nil
}

// syntaxError names the line, and the usual cause if the line shows one.
func syntaxError(path string, data []byte, err error) error {
	parse, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return fmt.Errorf("%s: %w", path, err)
	}
	lines := bytes.Split(tidy(data), []byte("\n"))
	for i, line := range lines {
		if !utf8.Valid(line) {
			return fmt.Errorf("%s: line %d: it is not UTF-8 or UTF-16; save the file as UTF-8", path, i+1)
		}
	}
	line, hint := lines[min(max(parse.Position.Line, 1), len(lines))-1], ""
	switch {
	case bytes.ContainsAny(line, "“”‘’„"):
		hint = `; use straight quotes (")`
	case bytes.ContainsAny(line, "\u00a0\u200b\ufeff"):
		hint = "; the line has a no-break or zero-width space"
	case bytes.HasPrefix([]byte(parse.Message), []byte("expected value but found")):
		hint = `; text needs quotes, as in name = "polar"`
	}
	return fmt.Errorf("%s: line %d: %s%s", path, parse.Position.Line, parse.Message, hint)
}
