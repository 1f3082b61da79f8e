//go:build linux

package main

import (
	"encoding/json"
	"fmt"
	"log"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

const (
	manyFunctions = 20_000
	// The slow ways are timed on the first of the functions.
	processSample = 1000
	sageSample    = 100
)

// Each script reads a hex table from each line, and prints its nonlinearity, degree and immunity.
const (
	packageScript = `
import sys, polarsearch
for r in polarsearch.evaluate_many(sys.stdin, ["nonlinearity", "degree", "ai"]):
    print(r.nonlinearity, r.degree, r.algebraic_immunity)
`
	// Sage's start is left out, so it ends with its own times in nanoseconds.
	sageScript = `
import sys, time, sage.all
from sage.crypto.boolean_function import BooleanFunction
wall, cpu = time.perf_counter_ns(), time.process_time_ns()
for line in sys.stdin:
    f = BooleanFunction(line.strip())
    print(f.nonlinearity(), f.algebraic_degree(), f.algebraic_immunity())
print(time.perf_counter_ns() - wall, time.process_time_ns() - cpu)
`
)

// A way is one way to evaluate functions: its answers, and the time that they took together.
type way struct {
	name      string
	answers   []string
	cpu, wall time.Duration
}

func python() {
	// `make site` has installed the package there.
	site := filepath.Join(filepath.Dir(search), "site")

	random := rand.New(rand.NewPCG(1, 8))
	tables := make([]string, manyFunctions)
	for i := range tables {
		tables[i] = fmt.Sprintf("%016x%016x%016x%016x", random.Uint64(), random.Uint64(), random.Uint64(), random.Uint64())
	}

	many := byPackage(site, tables)
	if len(many.answers) != manyFunctions {
		log.Fatalf("evaluate_many gave %d results for %d functions", len(many.answers), manyFunctions)
	}
	ways := []way{many, byProcesses(filepath.Join(site, "polarsearch", "search"), tables[:processSample])}
	if _, err := exec.LookPath("sage"); err == nil {
		ways = append(ways, bySage(tables[:sageSample]))
	} else {
		fmt.Println("Sage is not installed, so it is not measured")
	}

	fmt.Printf("\nNonlinearity, degree and AI of a random function at n = 8, with %s, and the ratio to evaluate_many:\n",
		usualLevel)
	for _, w := range ways {
		if !slices.Equal(w.answers, many.answers[:len(w.answers)]) {
			log.Fatalf("%s and evaluate_many disagree", w.name)
		}
		wall := w.each(w.wall)
		cpu := w.each(w.cpu)
		fmt.Printf("  %-18s %5d functions: wall %v (%.0f), CPU %v (%.0f)\n", w.name, len(w.answers),
			short(wall), float64(wall)/float64(many.each(many.wall)),
			short(cpu), float64(cpu)/float64(many.each(many.cpu)))
	}
}

func (w way) each(total time.Duration) time.Duration { return total / time.Duration(len(w.answers)) }

func lines(output []byte) []string { return strings.Split(strings.TrimSpace(string(output)), "\n") }

// byPackage counts all of Python's time, from its start, and that of the program, which Python waits for.
func byPackage(site string, tables []string) way {
	used := run(strings.Join(tables, "\n"), []string{"PYTHONPATH=" + site}, "python3", "-c", packageScript)
	return way{name: "evaluate_many", answers: lines(used.output), cpu: used.cpu, wall: used.wall}
}

func byProcesses(program string, tables []string) way {
	w := way{name: "a process for each"}
	for _, table := range tables {
		used := run(table, nil, program, "eval", "-", "--json", "--criteria", "nonlinearity,degree,ai")
		w.cpu += used.cpu
		w.wall += used.wall

		var r struct {
			Nonlinearity, Degree int
			AI                   int `json:"algebraic_immunity"`
		}
		must(0, json.Unmarshal(used.output, &r))
		w.answers = append(w.answers, fmt.Sprint(r.Nonlinearity, r.Degree, r.AI))
	}
	return w
}

func bySage(tables []string) way {
	// Not every Sage has `sage -python`, but each can name its Python.
	sagesPython := lines(run("", nil, "sage", "-c", "import sys; print(sys.executable)").output)[0]
	printed := lines(run(strings.Join(tables, "\n"), nil, sagesPython, "-c", sageScript).output)
	w := way{name: "Sage", answers: printed[:len(tables)]}
	must(fmt.Sscan(printed[len(tables)], &w.wall, &w.cpu))
	return w
}
