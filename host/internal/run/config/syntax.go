package config

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/BurntSushi/toml"
)

// tidy turns every kind of line break into a line feed.
func tidy(data []byte) []byte {
	data = bytes.ReplaceAll(data, []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
}

// checkNesting refuses a file that could nest deeply, on which the TOML parser
// takes time and memory that grow with the square of the depth.
func checkNesting(data []byte) error {
	const limit = 200

	depth := 0
	for i, line := range strings.Split(string(data), "\n") {
		if isComment := strings.HasPrefix(strings.TrimSpace(line), "#"); isComment {
			continue
		}

		braces := strings.Count(line, "{")
		brackets := strings.Count(line, "[")
		closed := strings.Count(line, "}") + strings.Count(line, "]")
		depth = max(depth+braces+brackets-closed, 0)

		// One line can nest deeply and close again, and each dot of a key opens a table too.
		dots := strings.Count(line, ".")
		if max(depth, braces, brackets, dots) > limit {
			return fmt.Errorf("line %d: it has over %d brackets or dots, which is the limit", i+1, limit)
		}
	}
	return nil
}

// syntaxError names the line, and the usual cause if the line shows one.
func syntaxError(path string, data []byte, err error) error {
	fault, ok := errors.AsType[toml.ParseError](err)
	if !ok {
		return fmt.Errorf("%s: %w", path, err)
	}

	lines := strings.Split(string(tidy(data)), "\n")
	for i, line := range lines {
		if !utf8.ValidString(line) {
			return fmt.Errorf("%s: line %d: it is not UTF-8 or UTF-16; save the file as UTF-8", path, i+1)
		}
	}

	// The parser may name a line just outside the file.
	number := fault.Position.Line
	line := lines[min(max(number, 1), len(lines))-1]
	return fmt.Errorf("%s: line %d: %s%s", path, number, fault.Message, hint(line, fault.Message))
}

// hint words the mistakes that come from a word processor, a web page or another format.
func hint(line, message string) string {
	switch {
	case strings.ContainsAny(line, "“”‘’„"):
		return `; use straight quotes (")`
	case strings.ContainsAny(line, "\u00a0\u200b\ufeff"):
		return "; the line has a no-break or zero-width space"
	case strings.HasPrefix(message, "expected value but found"):
		return `; text needs quotes, as in name = "polar"`
	}
	return ""
}
