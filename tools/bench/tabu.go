//go:build linux

package main

import "fmt"

// tabuConfig leaves out the checks that it can, since only the steps are compared.
const tabuConfig = `m = %d
seed = 1
rounds = %d
require = { loop_e = 1, finish = false }
family = { name = "bent", %s }
strategy = [{ name = "tabu", walkers = 1, steps = %d, params = { %s } }]
`

// tabu compares the two versions on symmetric frames. The first three are those of the records of release 0.1.0.
func tabu() {
	fmt.Println("\n`tabu` on symmetric frames against the base's, on one core")
	for _, c := range []struct {
		m, rounds, steps int
		frame, params    string
	}{
		{
			m: 8, rounds: 12, steps: 1000, params: "tenure = 1, patience = 20000",
			frame: `spread = "andre", half = 3, t = 704, symmetry = 4, lines = 8`,
		},
		{
			m: 9, rounds: 12, steps: 250,
			frame: `spread = "kantor", half = 2, t = 1012, symmetry = 9, lines = 7`,
		},
		{
			m: 10, rounds: 10, steps: 100, params: "tenure = 2, patience = 100000",
			frame: `spread = "kantor", half = 2, t = 6222, symmetry = 5, lines = 15`,
		},
		{
			m: 12, rounds: 1, steps: 10, params: "batch = 32",
			frame: `spread = "andre", half = 1, t = 55520, symmetry = 6`,
		},
	} {
		config := fmt.Sprintf(tabuConfig, c.m, c.rounds, c.frame, c.steps, c.params)
		compareSearches(fmt.Sprintf("n = %d", 2*c.m), config, usualLevel)
	}
}
