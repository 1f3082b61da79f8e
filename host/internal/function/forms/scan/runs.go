package scan

// This file takes several characters in one step. Each function does what some calls of Next would do.

// TakeRun appends the characters of the class that come next to run, until that has limit bytes.
// Nearly all of a large table is such runs.
func (s *Scanner) TakeRun(run []byte, class *Class, limit int) []byte {
	for class.Has(s.C) && len(run) < limit {
		run = append(run, byte(s.C))

		rest := s.buffer[s.at:min(len(s.buffer), s.at+limit-len(run))]
		length := 0
		for length < len(rest) && class[rest[length]] {
			length++
		}
		if length > 0 {
			run = append(run, rest[:length]...)
			s.at += length
			s.Column += length
		}
		s.Next()
	}
	return run
}

// TakeIndex passes over the current letter and a number of one or two digits right after it, and returns
// that number. Nearly all of a large ANF is such names. Where ok is false, it has not moved.
func (s *Scanner) TakeIndex() (index int, ok bool) {
	if len(s.buffer)-s.at < 3 {
		return 0, false
	}
	index, digits := shortIndex(s.buffer[s.at:])
	if digits == 0 {
		return 0, false
	}
	s.skipPlain(digits + 1)
	return index, true
}

// TakeFactor passes over a further factor of a product, such as "*x12", " & x3" or "x0". It returns the sign, or 0
// if there is none, the index, and the place of the x. Where ok is false, it has not moved.
func (s *Scanner) TakeFactor() (sign byte, index int, at Position, ok bool) {
	const longest = len(" & x12 ")
	if len(s.buffer)-s.at < longest {
		return 0, 0, Position{}, false
	}
	next := s.buffer[s.at:]

	// This counts the characters before the x.
	before := 0
	switch {
	case s.C == 'x':
	case (s.C == '*' || s.C == '&') && next[0] == 'x':
		sign = byte(s.C)
		before = 1
	case s.C == ' ' && (next[0] == '*' || next[0] == '&') && next[1] == ' ' && next[2] == 'x':
		sign = next[0]
		before = 3
	default:
		return 0, 0, Position{}, false
	}

	index, digits := shortIndex(next[before:])
	if digits == 0 {
		return 0, 0, Position{}, false
	}
	at = Position{Line: s.Line, Column: s.Column + before}
	s.skipPlain(before + digits + 1)
	return sign, index, at, true
}

// shortIndex returns the number of one or two digits with which three or more bytes begin, and the number of its
// digits. That is zero if there is no such number, or if the byte after it needs a closer look.
func shortIndex(next []byte) (index, digits int) {
	for digits < 2 && IsDigit(rune(next[digits])) {
		index = 10*index + int(next[digits]-'0')
		digits++
	}
	// After a backslash and a line break, the number may go on.
	if after := next[digits]; !plain[after] || IsDigit(rune(after)) {
		return 0, 0
	}
	return index, digits
}

// skipPlain moves on by so many characters, all of which are in the buffer and stand for themselves.
func (s *Scanner) skipPlain(count int) {
	s.at += count
	s.Column += count
	s.C = rune(s.buffer[s.at-1])
}

// TakeLoneDigit passes over the current digit if a space, a comma or a line feed follows it.
// It reports whether it did.
func (s *Scanner) TakeLoneDigit() bool {
	if s.at >= len(s.buffer) {
		return false
	}
	if next := s.buffer[s.at]; next != ' ' && next != ',' && next != '\n' {
		return false
	}
	s.skipPlain(1)
	return true
}
