package forms

import (
	"bytes"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/cells"
	"polarsearch/host/internal/function/forms/scan"
)

// ReadLine returns the function in one line of a file, which is in UTF-8 and has the given number, from 1.
// It keeps no part of the line, and is safe for concurrent use.
func ReadLine(line []byte, number int, o Options) (Reading, error) {
	if reading, ok := readPlainLine(bytes.TrimSpace(line), o); ok {
		return reading, nil
	}
	found, err := detectLine(line, number, o, detectFunction)
	if err != nil {
		return Reading{}, sample{Options: o, text: line}.adviseOnFunction(err)
	}
	return found.reading(), nil
}

// A detector is detectFunction or detectSBox.
type detector func(*scan.Scanner, Options) (*parsed, error)

// detectLine reads a line, unless that can only be understood with the lines after it.
func detectLine(line []byte, number int, o Options, detect detector) (*parsed, error) {
	s := scan.NewLine(withoutOuterBracket(line), number)
	s.SkipSpace()
	for _, comment := range s.Comments {
		if ownFormOf(comment.Text) != "" {
			return nil, comment.Errorf("this header begins a function of several lines; " +
				"read the file without --each-line")
		}
	}
	o.isLine = true
	return detect(s, o)
}

// withoutOuterBracket blanks the bracket of a whole matrix, which its first and its last line hold beside their rows.
func withoutOuterBracket(line []byte) []byte {
	excess := bytes.Count(line, []byte("[")) - bytes.Count(line, []byte("]"))
	if excess != 1 && excess != -1 {
		return line
	}

	at := -1
	packed := bytes.Join(bytes.Fields(line), nil)
	if excess == 1 && bytes.HasPrefix(packed, []byte("[[")) {
		at = bytes.IndexByte(line, '[')
	}
	if excess == -1 && (bytes.HasSuffix(packed, []byte("]]")) || len(packed) == 1) {
		at = bytes.LastIndexByte(line, ']')
	}
	if at < 0 {
		return line
	}
	blanked := bytes.Clone(line)
	blanked[at] = ' '
	return blanked
}

// readPlainLine is a fast path for a line of hex or bits alone, which needs no warning.
// It reports false for any other line.
func readPlainLine(digits []byte, o Options) (Reading, bool) {
	isPlain := o == Options{Form: o.Form, Name: o.Name, N: o.N}
	if !isPlain || len(digits) < 2 || len(digits) > maxDigits || !isPowerOfTwo(len(digits)) {
		return Reading{}, false
	}
	if slices.ContainsFunc(digits, func(c byte) bool { return !cells.HexDigits[c] }) {
		return Reading{}, false
	}
	letters, onlyBits := cells.Classify(digits)

	isGuessed := o.Form == guessed && !o.hasExtension(".anf") && !o.hasExtension(".hex") && !o.hasExtension(".truth")
	mayBeNumber := digits[0] != '0' && !letters && len(digits) <= mostDoubtfulDecimals
	mayBeBinary := digits[0] == '0' && (digits[1] == 'b' || digits[1] == 'B')
	isOnlyHex := !onlyBits && !mayBeNumber && !mayBeBinary && packedWidth(digits) == 0

	n := log2Up(len(digits))
	var reading Reading
	switch {
	case o.Form == Hex || (isGuessed && isOnlyHex):
		reading.Func = boolfn.New(n + 2)
		reading.Form = hexWords
		words := reading.Func.Words()
		for i, digit := range digits {
			place := len(digits) - 1 - i
			words[place/digitsPerWord] |= cells.DigitValue(digit) << digitShift(place)
		}
	case onlyBits && (o.Form == Bits || (isGuessed && len(digits) > mostDoubtfulBits)):
		reading.Func = boolfn.New(n)
		reading.Form = bitsWords
		if isGuessed {
			reading.Form = bitsWords + maybeHex
		}
		words := reading.Func.Words()
		for x, digit := range digits {
			words[x/64] |= uint64(digit&1) << (x % 64)
		}
	default:
		return Reading{}, false
	}
	return reading, o.N == 0 || o.N == reading.Func.N()
}
