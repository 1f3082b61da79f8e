package forms

import (
	"bufio"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/scan"
)

// maxCubeSteps bounds the words of the tables that all cubes of a PLA cover together. It takes a second or two.
const maxCubeSteps = 1 << 30

// A plaReader reads Espresso's format: some lines such as ".i 3", and then a line such as "1-0 1" for each cube.
type plaReader struct {
	s *scan.Scanner
	// mostInputs and mostOutputs are the limits.
	mostInputs, mostOutputs int

	// These are what .i, .o, .p, .type and .ilb give. promised is −1 without a .p.
	inputs, outputs, promised int
	kind                      string
	names                     []string

	// on has each output's ones, and off its zeros if the type lists those too.
	on, off []*boolfn.Func
	cubes   int
	steps   int64
	// wide holds the cubes that take long. They wait for the end, so that too many of them are refused at once.
	wide []cube
	// written holds the characters of the current cube.
	written []byte
}

// A cube is the inputs that agree with value on the fixed bits, as a part of one table.
type cube struct {
	fixed, value uint32
	table        *boolfn.Func
}

// parsePLA reads a PLA with one output.
func parsePLA(in *input) (*parsed, error) {
	p, err := readPLA(in, &plaReader{mostInputs: boolfn.MaxN, mostOutputs: 1})
	if err != nil {
		return nil, err
	}
	p.Form = "a PLA, with x0 in its first column"
	return p, nil
}

// parseSBoxPLA reads a PLA whose outputs are those of an S-box.
func parseSBoxPLA(in *input) (*parsed, error) {
	p, err := readPLA(in, &plaReader{mostInputs: maxSBoxN, mostOutputs: maxOutputs})
	if err != nil {
		return nil, err
	}
	p.Form = "an S-box in a PLA, with the low bits first"
	return p, nil
}

func readPLA(in *input, r *plaReader) (*parsed, error) {
	s := in.s
	if s.C != '.' && in.isGuessed() {
		return nil, errUnlike
	}
	if s.C != '.' {
		return nil, s.Stray("a PLA begins with lines such as .i 4 and .o 1")
	}
	r.s = s
	r.promised = -1
	r.kind = "fd"
	for ended := false; s.C != scan.End; s.SkipSpace() {
		var err error
		switch {
		case ended:
			err = s.Stray("the PLA has ended, and a file holds one function")
		case s.C == '.':
			ended, err = r.readKeyword()
		default:
			err = r.readCube()
		}
		if err != nil {
			return nil, err
		}
	}
	return r.finish()
}

// readKeyword reads a line that begins with a full stop, and reports whether it is the last.
func (r *plaReader) readKeyword() (isLast bool, err error) {
	const longestLine = 1 << 12
	start := r.s.Position
	words := strings.Fields(r.s.TakeLine(longestLine))
	keyword := words[0]
	switch {
	case !r.s.AtLineEnd():
		return false, start.Errorf("this line has over %d characters, which is the limit", longestLine)
	case (keyword == ".e" || keyword == ".end") && len(words) == 1:
		return true, nil
	case r.on != nil:
		return false, start.Errorf("%q stands among the cubes", keyword)
	}

	number := func(least, most int, what string) (int, error) {
		value, err := strconv.Atoi(strings.Join(words[1:], " "))
		if err != nil || value < least || value > most {
			return 0, start.Errorf("%s gives the number of %s, which is from %d to %d here", keyword, what, least, most)
		}
		return value, nil
	}
	switch keyword {
	case ".i":
		r.inputs, err = number(1, r.mostInputs, "inputs")
	case ".o":
		r.outputs, err = number(1, r.mostOutputs, "outputs")
	case ".p":
		r.promised, err = number(0, MaxBytes, "cubes")
	case ".ilb":
		r.names = words[1:]
	case ".ob":
	case ".type":
		r.kind = strings.Join(words[1:], " ")
		if !slices.Contains([]string{"f", "fd", "fr", "fdr", "esop"}, r.kind) {
			err = start.Errorf("the type %q is not read; the types are f, fd, fr, fdr and esop", r.kind)
		}
	default:
		err = start.Errorf("%q is not read; a PLA has .i, .o, .ilb, .ob, .type, .p and .e", keyword)
	}
	return false, err
}

// begin makes the tables, once the keywords before the cubes are known.
func (r *plaReader) begin() error {
	if r.inputs == 0 || r.outputs == 0 {
		return r.s.Errorf("a PLA gives .i and .o before its cubes")
	}
	for range r.outputs {
		r.on = append(r.on, boolfn.New(r.inputs))
		if strings.HasSuffix(r.kind, "r") {
			r.off = append(r.off, boolfn.New(r.inputs))
		}
	}
	return nil
}

var cubeCharacters = scan.ClassOf("01-~2")

// readCube reads the line of one.
func (r *plaReader) readCube() error {
	s := r.s
	start := s.Position
	if r.on == nil {
		if err := r.begin(); err != nil {
			return err
		}
	}

	length := r.inputs + r.outputs
	r.written = r.written[:0]
	for !s.AtLineEnd() && len(r.written) <= length {
		switch {
		case s.C == ' ' || s.C == '|':
			s.Next()
		case cubeCharacters.Has(s.C):
			r.written = s.TakeRun(r.written, cubeCharacters, length+1)
		default:
			return s.Stray("a cube has 0, 1 and -")
		}
	}
	if len(r.written) != length {
		return start.Errorf("this cube has not the %d characters of .i %d and .o %d", length, r.inputs, r.outputs)
	}
	r.cubes++
	if err := r.addCube(r.written[:r.inputs], r.written[r.inputs:]); err != nil {
		return start.Errorf("%w", err)
	}
	return nil
}

func (r *plaReader) addCube(inputs, outputs []byte) error {
	var c cube
	for i, character := range inputs {
		switch character {
		case '0', '1':
			c.fixed |= 1 << i
			c.value |= uint32(character&1) << i
		case '~':
			return errors.New("an input of a cube is 0, 1 or -, and not ~")
		}
	}

	for i, character := range outputs {
		switch {
		case character == '1':
			c.table = r.on[i]
		case character == '0' && r.off != nil:
			c.table = r.off[i]
		case character == '0' || character == '~' || !strings.Contains(r.kind, "d"):
			continue
		default:
			return errors.New("this cube leaves an output open, and a function has a value at every input")
		}
		if err := r.cover(c); err != nil {
			return err
		}
	}
	return nil
}

// wordBits is the number of an input's bits that give its place within a word of a table.
const wordBits = 6

// freeWords returns the bits of a word's number that the cube leaves free.
func (c cube) freeWords() uint32 { return ^c.fixed & (1<<c.table.N() - 1) >> wordBits }

// cover adds a cube to its table, now or at the end.
func (r *plaReader) cover(c cube) error {
	const fewSteps = 1 << 8
	steps := int64(1) << bits.OnesCount32(c.freeWords())
	r.steps += steps
	switch {
	case r.steps > maxCubeSteps:
		return fmt.Errorf("the cubes up to here cover over %d inputs, counting their overlaps, which is the limit",
			int64(maxCubeSteps)<<wordBits)
	case steps > fewSteps:
		r.wide = append(r.wide, c)
	default:
		r.fill(c)
	}
	return nil
}

// withBitSet holds for each bit of an input the places within a word at which it is 1.
var withBitSet = [wordBits]uint64{
	0xaaaaaaaaaaaaaaaa, 0xcccccccccccccccc, 0xf0f0f0f0f0f0f0f0,
	0xff00ff00ff00ff00, 0xffff0000ffff0000, 0xffffffff00000000,
}

// fill sets the inputs of a cube in its table, or flips them if the cubes are summed.
func (r *plaReader) fill(c cube) {
	pattern := ^uint64(0) >> (64 - 1<<min(r.inputs, wordBits))
	for i, places := range withBitSet {
		if c.fixed>>i&1 == 1 && c.value>>i&1 == 1 {
			pattern &= places
		} else if c.fixed>>i&1 == 1 {
			pattern &^= places
		}
	}
	kept := ^pattern
	if r.kind == "esop" {
		kept = ^uint64(0)
	}

	words := c.table.Words()
	free := c.freeWords()
	// This counts through all choices of the free bits, and comes back to zero.
	for choice := uint32(0); ; {
		word := &words[c.value>>wordBits|choice]
		*word = *word&kept ^ pattern
		choice = (choice - free) & free
		if choice == 0 {
			return
		}
	}
}

func (r *plaReader) finish() (*parsed, error) {
	if r.on == nil {
		if err := r.begin(); err != nil {
			return nil, err
		}
	}
	if r.promised >= 0 && r.promised != r.cubes {
		return nil, r.s.Errorf("the PLA ends here with %d cubes, but its .p says %d", r.cubes, r.promised)
	}
	for _, c := range r.wide {
		r.fill(c)
	}
	for i, zeros := range r.off {
		if !zeros.Complement().Equal(r.on[i]) {
			return nil, r.s.Errorf("the PLA ends here, and its cubes do not give each input one value, " +
				"as its type needs of a function")
		}
	}

	p := &parsed{outputs: r.on}
	reversed := slices.Clone(r.names)
	slices.Reverse(reversed)
	if risesInIndex(reversed) {
		p.warn("the first column is read as x0, but .ilb counts downwards from %s", r.names[0])
	}
	return p, nil
}

// writePLA writes a cube for each input at which f is 1.
func writePLA(w *bufio.Writer, f *boolfn.Func) {
	fmt.Fprintf(w, ".i %d\n.o 1\n.ilb", f.N())
	for i := range f.N() {
		fmt.Fprintf(w, " x%d", i)
	}
	weight := f.Weight()
	fmt.Fprintf(w, "\n.ob f\n.p %d\n", max(weight, 1))

	if weight == 0 {
		// ABC crashes on a PLA with no cube.
		w.WriteString(strings.Repeat("-", f.N()) + " 0\n")
	}
	for x := range f.Support() {
		for i := range f.N() {
			w.WriteByte('0' + byte(x>>i&1))
		}
		w.WriteString(" 1\n")
	}
	w.WriteString(".e")
}
