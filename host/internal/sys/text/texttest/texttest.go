// Package texttest saves a text in the ways that editors do, for the tests of readers.
package texttest

import (
	"encoding/binary"
	"strings"
	"unicode/utf16"
)

// Savings returns the bytes of the text in each encoding and kind of line break, by name.
func Savings(text string) map[string][]byte {
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	return map[string][]byte{
		"clean":               []byte(text),
		"CRLF":                []byte(crlf),
		"CR":                  []byte(strings.ReplaceAll(text, "\n", "\r")),
		"byte-order mark":     []byte("\ufeff" + text),
		"UTF-16 LE":           wide("\ufeff"+crlf, binary.LittleEndian),
		"UTF-16 BE":           wide("\ufeff"+text, binary.BigEndian),
		"UTF-16 without mark": wide(text, binary.LittleEndian),
	}
}

// wide returns a text in UTF-16.
func wide(text string, order binary.AppendByteOrder) []byte {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return data
}
