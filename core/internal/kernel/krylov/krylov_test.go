package krylov

import (
	"bytes"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/kernel/share"
	"polarsearch/internal/slow"
)

// A matrix lists the unknowns of each equation.
type matrix struct {
	unknowns int
	rows     [][]int
}

func randomMatrix(rng *rand.Rand, unknowns, equations int) matrix {
	const mostPerRow = 24
	m := matrix{unknowns: unknowns, rows: make([][]int, equations)}
	for i := range m.rows {
		m.rows[i] = rng.Perm(unknowns)[:1+rng.IntN(min(unknowns, mostPerRow))]
	}
	return m
}

// plant makes each equation hold for the vector that is 1 at the unknowns below a bound.
func (m matrix) plant(bound int) {
	for i, row := range m.rows {
		isOne := func(u int) bool { return u < bound }
		if others := slices.DeleteFunc(slices.Clone(row), isOne); (len(row)-len(others))%2 == 1 {
			first := slices.IndexFunc(row, isOne)
			m.rows[i] = slices.Delete(row, first, first+1)
		}
	}
}

func (m matrix) system() System {
	apply := func(values, vectors []uint64, _ *share.Crew) {
		for i, row := range m.rows {
			values[i] = 0
			for _, u := range row {
				values[i] ^= vectors[u]
			}
		}
	}
	return System{Unknowns: m.unknowns, Equations: len(m.rows), Apply: apply}
}

func (m matrix) naiveRank() int {
	basis := map[int]*big.Int{}
	for _, row := range m.rows {
		vector := new(big.Int)
		for _, u := range row {
			vector.SetBit(vector, u, 1)
		}
		for basis[vector.BitLen()] != nil {
			vector.Xor(vector, basis[vector.BitLen()])
		}
		if vector.Sign() != 0 {
			basis[vector.BitLen()] = vector
		}
	}
	return len(basis)
}

func (m matrix) isSolvedBy(unknowns []int) bool {
	vector := make([]uint64, m.unknowns)
	for _, u := range unknowns {
		vector[u] = 1
	}
	values := make([]uint64, len(m.rows))
	m.system().Apply(values, vector, nil)
	return !slices.Contains(values, 1)
}

func TestTheRankBoundIsExact(t *testing.T) {
	slow.Test(t)
	rng := rand.New(rand.NewPCG(1, 1))
	withSolution := 0
	const trials = 90
	for trial := range trials {
		unknowns := 10 + rng.IntN([]int{70, 600, 1600}[trial%3])
		spare := []int{-unknowns / 3, 0, 3, 40, 2 * unknowns}[trial%5]
		m := randomMatrix(rng, unknowns, unknowns+spare)
		if trial%4 == 0 {
			m.plant(1 + rng.IntN(unknowns))
		}
		rank := m.naiveRank()

		solution, err := New(m.system()).Solve(t.Context(), 1, func(done float64) {
			if done > float64(rank)/float64(unknowns) {
				t.Fatalf("trial %d: a share of %g is shown, but the rank is %d of %d", trial, done, rank, unknowns)
			}
		})
		if err != nil || (solution == nil) != (rank == unknowns) || !m.isSolvedBy(solution) {
			t.Fatalf("trial %d: rank %d of %d, solution %v, error %v", trial, rank, unknowns, solution, err)
		}
		if solution != nil {
			withSolution++
		}
	}
	if withSolution < trials/4 || withSolution > 3*trials/4 {
		t.Errorf("%d of %d systems have a solution, so one kind is hardly tested", withSolution, trials)
	}
}

func TestStopsLevelsAndWorkersChangeNothing(t *testing.T) {
	// This has more tiles than one core takes at a time, and a rank that is soon reached.
	const unknowns = 40_000
	rng := rand.New(rand.NewPCG(2, 2))
	m := matrix{unknowns: unknowns, rows: make([][]int, 700)}
	for i := range m.rows {
		for range 400 {
			m.rows[i] = append(m.rows[i], rng.IntN(unknowns))
		}
	}

	whole := New(m.system())
	want, err := whole.Solve(t.Context(), 1, func(float64) {})
	if err != nil || want == nil {
		t.Fatalf("solution %v, error %v", want, err)
	}

	cpu.Each(func(level cpu.Level) {
		solver := New(m.system())
		for {
			ctx, cancel := context.WithCancel(t.Context())
			got, err := solver.Solve(ctx, 3, func(float64) { cancel() })
			cancel()
			if !errors.Is(err, context.Canceled) {
				if err != nil || !slices.Equal(got, want) || solver.Steps() != whole.Steps() {
					t.Errorf("%v: %d steps for %d, error %v", level, solver.Steps(), whole.Steps(), err)
				}
				return
			}
			solver = reloaded(t, solver)
		}
	})
}

func reloaded(t *testing.T, s *Solver) *Solver {
	t.Helper()
	var saved bytes.Buffer
	if err := s.Save(&saved); err != nil {
		t.Fatal(err)
	}
	loaded, err := Load(&saved, s.system)
	if err != nil || saved.Len() > 0 {
		t.Fatalf("error %v, with %d bytes left", err, saved.Len())
	}
	return loaded
}

func TestLoadRefusesWhatCannotBeItsOwn(t *testing.T) {
	system := randomMatrix(rand.New(rand.NewPCG(3, 3)), 100, 120).system()
	save := func(change func(*Solver)) []byte {
		s := New(system)
		change(s)
		var saved bytes.Buffer
		if err := s.Save(&saved); err != nil {
			t.Fatal(err)
		}
		return saved.Bytes()
	}

	whole := save(func(*Solver) {})
	for name, data := range map[string][]byte{
		"empty":          nil,
		"cut short":      whole[:len(whole)-1],
		"other unknowns": save(func(s *Solver) { s.system.Unknowns++ }),
		"negative steps": save(func(s *Solver) { s.steps = -1 }),
		"high level":     save(func(s *Solver) { s.levels[7] = 0 }),
	} {
		if _, err := Load(bytes.NewReader(data), system); err == nil {
			t.Errorf("%s: loaded", name)
		}
	}
}

func TestAStrayBitGivesNoAnswer(t *testing.T) {
	m := randomMatrix(rand.New(rand.NewPCG(4, 4)), 3000, 4500)
	m.plant(2000)

	solver := New(m.system())
	solution, err := solver.Solve(t.Context(), 1, func(float64) {
		if solver.Steps() == 30 {
			solver.heads[1][5][2] ^= 1
		}
	})
	if !errors.Is(err, errInconsistent) {
		t.Errorf("solution %v, error %v", solution, err)
	}
}

func TestAMatrixThatTheFoldLosesIsUndecided(t *testing.T) {
	// Each unknown has one equation in each of two layers, which cancel in the head.
	const unknowns = 2048
	m := matrix{unknowns: unknowns, rows: make([][]int, 2*unknowns)}
	runs := newFold(unknowns, len(m.rows)).runs
	for place := range m.rows {
		m.rows[runs[place/runSize]*runSize+place%runSize] = []int{place % unknowns}
	}

	solution, err := New(m.system()).Solve(t.Context(), 1, func(float64) {})
	if !errors.Is(err, ErrUndecided) {
		t.Errorf("solution %v, error %v", solution, err)
	}
}
