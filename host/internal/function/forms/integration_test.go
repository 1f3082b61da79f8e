//go:build integration

package forms

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"polarsearch/core/boolfn"
)

func TestIntegrationTampering(t *testing.T) { tamper(t, 9, 50_000) }

func TestIntegrationRoomOverFields(t *testing.T) {
	for _, n := range []int{24, 26, 28} {
		checkRoomOverFields(t, n)
	}
}

// run runs a program in a folder, and returns what it prints. It skips the test if there is no such program.
func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		t.Skipf("%s is not installed", program)
	}
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, out)
	}
	return string(out)
}

func save(t *testing.T, dir, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
}

// A syntax is that of a language's expressions.
type syntax struct {
	// bitwise and logical hold the binary operators.
	bitwise, logical []string
	// not is the logical one, and conditional a format for the condition and its two values.
	not, conditional string
}

var (
	syntaxOfC = syntax{
		bitwise: []string{"&", "^", "|", "&", "^", "*", "+", "==", "!="}, logical: []string{"&&", "||"},
		not: "!", conditional: "%[1]s ? %[2]s : %[3]s",
	}
	syntaxOfPython = syntax{
		bitwise: syntaxOfC.bitwise, logical: []string{"and", "or"},
		not: "not ", conditional: "%[2]s if %[1]s else %[3]s",
	}
)

const programVariables = 4

// expression returns a random one, with brackets only here and there.
func (s syntax) expression(rng *rand.Rand, depth int) string {
	switch part := func() string { return s.expression(rng, rng.IntN(depth)) }; {
	case depth == 0 || rng.IntN(3) == 0:
		return s.arithmetic(rng, depth)
	case rng.IntN(3) == 0:
		return fmt.Sprintf(s.conditional, s.arithmetic(rng, depth-1), s.arithmetic(rng, depth-1), part())
	case rng.IntN(4) == 0:
		return s.not + part()
	default:
		return part() + " " + pick(rng, s.logical...) + " " + part()
	}
}

// arithmetic returns an expression whose logical operators all stand in brackets, as Python wants of an operand.
func (s syntax) arithmetic(rng *rand.Rand, depth int) string {
	switch {
	case depth == 0:
		return pick(rng, "", "", "", "", "", "", "~") + pick(rng, "x0", "x1", "x2", "x3", "x0", "x1", "x2", "x3", "1")
	case rng.IntN(2) == 0:
		return "(" + s.expression(rng, depth-1) + ")"
	}
	return s.arithmetic(rng, rng.IntN(depth)) + " " + pick(rng, s.bitwise...) + " " + s.arithmetic(rng, depth-1)
}

func (s syntax) expressions(seed uint64) []string {
	rng := rand.New(rand.NewPCG(seed, 13))
	expressions := make([]string, 4000)
	for i := range expressions {
		expressions[i] = s.expression(rng, 1+rng.IntN(5))
	}
	return expressions
}

// agree checks each expression against a line of bits, which has the low bit of its value at each input.
func agree(t *testing.T, expressions []string, printed string) {
	t.Helper()
	tables := strings.Fields(printed)
	if len(tables) != len(expressions) {
		t.Fatalf("there are %d tables for %d expressions", len(tables), len(expressions))
	}

	var agreed, warned, refused int
	for i, text := range expressions {
		reading, err := Read(strings.NewReader(text), Options{N: programVariables})
		switch {
		case err != nil && strings.Contains(err.Error(), "write brackets"):
			refused++
		case err != nil:
			t.Errorf("%s: %v", text, err)
		case len(reading.Warnings) > 0:
			warned++
		case values(reading.Func, "0", "1", "") == tables[i]:
			agreed++
		default:
			t.Errorf("%s is silently read as %s, and not as %s", text, values(reading.Func, "0", "1", ""), tables[i])
		}
	}
	t.Logf("%d agree, %d are warned of, and %d are refused for want of brackets", agreed, warned, refused)
	if 2*agreed < len(expressions) {
		t.Errorf("only %d of %d are read with no warning", agreed, len(expressions))
	}
}

func TestIntegrationExpressionsAgreeWithC(t *testing.T) {
	expressions := syntaxOfC.expressions(11)
	var program strings.Builder
	program.WriteString("#include <stdio.h>\n" +
		"#define TABLE(e) for (int x = 0; x < 16; x++) { " +
		"int x0 = x & 1, x1 = x >> 1 & 1, x2 = x >> 2 & 1, x3 = x >> 3; putchar('0' + ((e) & 1)); } puts(\"\");\n" +
		"int main(void) {\n")
	for _, text := range expressions {
		fmt.Fprintf(&program, "TABLE(%s)\n", text)
	}
	program.WriteString("}\n")

	dir := t.TempDir()
	save(t, dir, "tables.c", program.String())
	run(t, dir, "cc", "-w", "-o", "tables", "tables.c")
	agree(t, expressions, run(t, dir, filepath.Join(dir, "tables")))
}

func TestIntegrationExpressionsAgreeWithPython(t *testing.T) {
	const program = `
for line in open("expressions.txt"):
    f = eval("lambda x0, x1, x2, x3: " + line)
    print("".join(str(f(x & 1, x >> 1 & 1, x >> 2 & 1, x >> 3) & 1) for x in range(16)))
`
	expressions := syntaxOfPython.expressions(12)
	dir := t.TempDir()
	save(t, dir, "expressions.txt", strings.Join(expressions, "\n"))
	agree(t, expressions, run(t, dir, "python3", "-W", "ignore", "-c", program))
}

func TestIntegrationABCReadsOurPLAAndWeReadItsOutput(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 13))
	functions := []*boolfn.Func{boolfn.New(3), boolfn.New(3).Complement()}
	for n := 3; n <= 10; n++ {
		functions = append(functions, randomFunc(rng, n))
	}

	for _, f := range functions {
		dir := t.TempDir()
		save(t, dir, "ours.pla", written(t, f, PLA))
		said := run(t, dir, "berkeley-abc", "-c", "read_pla ours.pla; strash; &get; &write_truths -x table.truth; "+
			"collapse; write_pla theirs.pla")

		for name, o := range map[string]Options{"theirs.pla": {}, "table.truth": {Form: BitsLast}} {
			data, err := os.ReadFile(filepath.Join(dir, name))
			if err != nil {
				t.Fatalf("%v\n%s", err, said)
			}
			reading, err := Read(strings.NewReader(string(data)), o)
			if err != nil || !reading.Func.Equal(f) || len(reading.Warnings) > 0 {
				t.Errorf("%s comes back as %s: %v, %q\n%.300s", f.Hex(), name, err, reading.Warnings, data)
			}
		}
	}
}
