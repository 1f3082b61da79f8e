package immunity

import (
	"math/rand/v2"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/internal/algebra/linear"
	"polarsearch/core/internal/kernel/cpu"
	"polarsearch/core/internal/kernel/sliced"
)

// Forecast tells of the system that asks for a g of degree at most e with deg(f·g) ≤ d, before it is solved.
// It takes f to be balanced. With d = −1 that is one side of the annihilators of degree e.
//
// It returns the name by which Options.Progress will know the step, and roughly the seconds that it takes if there
// is no such g. They are zero if the system does not fit in memory, or if the arguments name none.
func Forecast(f *boolfn.Func, e, d int, o Options) (step string, seconds float64) {
	if checkFunction(f) != nil || e < 0 || d < zeroDegree {
		return "", 0
	}
	n := f.N()
	wanted := pair{e: min(e, n), d: min(d, n)}

	step = wanted.step()
	if wanted.d == zeroDegree {
		step = annihilatorStep(wanted.e)
	}
	return step, o.seconds(f, wanted)
}

// A Stage is one linear system of a computation, as [Forecast] tells of it.
type Stage struct {
	Name    string
	Seconds float64
}

func (o Options) stage(f *boolfn.Func, wanted pair) Stage {
	name, seconds := Forecast(f, wanted.e, wanted.d, o)
	return Stage{Name: name, Seconds: seconds}
}

// ForecastAlgebraic lists the systems that [Algebraic] solves for a balanced function of optimal immunity, in their
// order. It returns nil if they do not all fit in memory, since then only a few brief ones are solved.
func ForecastAlgebraic(f *boolfn.Func, o Options) []Stage {
	if checkFunction(f) != nil {
		return nil
	}
	n := f.N()
	last := Optimal(n) - 1

	var stages []Stage
	for d := range Optimal(n) {
		if d < last && o.isPutOff(n, d) {
			continue
		}
		stage := o.stage(f, pair{e: d, d: zeroDegree})
		if !oneSideAnswers(n, d) {
			stage.Seconds *= 2
		}
		stages = append(stages, stage)
	}
	return allOrNone(stages)
}

// Forecast lists the systems that Check up to checkE, and then Complete up to exactE, solve for a function that
// is FAA-good. If those of the verdict do not all fit in memory it leaves them out, and the others unless all do.
func (p *Profile) Forecast(checkE, exactE int, o Options) []Stage {
	if p == nil {
		return nil
	}

	var verdict, exact []Stage
	for e := 1; e <= p.MaxE(); e++ {
		d := p.worstFailing(e)
		if e <= checkE && p.isOpen(e, d) {
			verdict = append(verdict, o.stage(p.f, pair{e: e, d: d}))
		}
		if e <= exactE && p.isOpen(e, d+1) {
			exact = append(exact, o.stage(p.f, pair{e: e, d: d + 1}))
		}
	}

	if verdict != nil && allOrNone(verdict) == nil {
		return allOrNone(exact)
	}
	return append(verdict, exact...)
}

// allOrNone returns nil if a stage does not fit in memory.
func allOrNone(stages []Stage) []Stage {
	if slices.ContainsFunc(stages, func(s Stage) bool { return s.Seconds == 0 }) {
		return nil
	}
	return stages
}

// seconds estimates the time of a system of full rank on this machine. It is zero if the system will be left out.
func (o Options) seconds(f *boolfn.Func, wanted pair) float64 {
	n := f.N()
	c := o.searchCost(n, wanted, balancedDensity)
	if o.fit(c) != nil {
		return 0
	}
	if c.iterates() {
		speedUp := likelyOrder(f) * min(o.workers(), sliced.MostWorkers)
		return iterationSlowdown() * c.seconds() / float64(speedUp)
	}

	// Even the smallest system takes some passes over the table.
	const secondsPerInput, secondsPerWord = 5e-10, 1e-9
	inputs := float64(int64(1) << n)
	onOneCore := secondsPerInput*inputs + secondsPerWord*c.filling + c.products/productsPerSecond()
	return onOneCore / float64(o.workers())
}

// likelyOrder guesses from a few inputs the order of the symmetry that findSymmetry will find, or 1 for none.
func likelyOrder(f *boolfn.Func) int {
	const samples = 256
	n := f.N()
	rng := rand.New(rand.NewPCG(1, 1))
	seemsToKeep := func(sigma linear.Map) bool {
		for range samples {
			if x := rng.Uint32N(1 << n); f.At(x) != f.At(sigma.Apply(x)) {
				return false
			}
		}
		return true
	}

	order := n & -n
	for order > 1 && !slices.ContainsFunc(usualMaps(n, order), seemsToKeep) {
		order /= 2
	}
	return order
}

// iterationSlowdown is about how many times its usual time iteration takes.
func iterationSlowdown() float64 {
	if cpu.Active == cpu.Go {
		return 3
	}
	return 1
}

// productsPerSecond is about how many bit products one core does in elimination.
func productsPerSecond() float64 {
	switch {
	case cpu.GFNI():
		return 1.4e13
	case cpu.Active == cpu.Go:
		return 1e12
	}
	return 4e12
}
