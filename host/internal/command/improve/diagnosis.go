// Package improve does the thinking of `search improve`. It finds what is wrong with a function, writes
// the config of a search near it, and words what that search has made of it. Package hunt runs the search.
package improve

import (
	"context"
	"fmt"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/core/family"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/criteria"
	"polarsearch/host/internal/run/config"
)

// A Diagnosis is what is known of the function to improve.
type Diagnosis struct {
	Func    *boolfn.Func
	Require family.Requirements
	Report  *criteria.Report
}

// quickE is the largest e that a diagnosis looks at, at the sizes where the full check is slow.
const quickE = 3

// Diagnose computes a function's criteria, as far as that is quick. A plan's obstructions show the rest.
func Diagnose(ctx context.Context, f *boolfn.Func, r family.Requirements, o immunity.Options) (*Diagnosis, error) {
	// These checks are small, and the plan follows from them, so the memory limit must not cut them short.
	o.MaxMemory = criteria.LoopMemory

	n := f.N()
	q := criteria.Request{Degree: true, AI: true, ExactE: config.MaxE(n), FAI: true, Options: o}
	if n > config.FullCheckN {
		q = criteria.Request{Degree: true, AI: true, ExactE: quickE, Rank: criteria.RankNever, Options: o}
	}
	report, err := criteria.Evaluate(ctx, f, q)
	if err != nil {
		return nil, err
	}

	report.Nonlinearity = new(f.Nonlinearity())
	return &Diagnosis{Func: f, Require: r, Report: report}, nil
}

// highestDegree returns the one that the requirements ask for.
func (d *Diagnosis) highestDegree() int { return d.Func.N() - 1 - d.Require.Resiliency() }

// Faults lists all that is known to be wrong with the function.
func (d *Diagnosis) Faults() []string {
	r := d.Report
	n := r.N

	var faults []string
	if !r.Balanced {
		faults = append(faults, fmt.Sprintf("it is not balanced: its weight is %d, not %d", r.Weight, 1<<(n-1)))
	}
	if d.Require.Resiliency() > 0 && !r.Resilient {
		faults = append(faults, "it is not 1-resilient")
	}
	if highest := d.highestDegree(); *r.Degree != highest {
		faults = append(faults, fmt.Sprintf("its degree is %d, not %d", *r.Degree, highest))
	}
	if optimal := immunity.Optimal(n); r.AI != nil && *r.AI < optimal {
		faults = append(faults, fmt.Sprintf("its algebraic immunity is %d, not %d", *r.AI, optimal))
	}
	if r.FAAGood != nil && !*r.FAAGood {
		faults = append(faults, "it is not FAA-good"+d.failingPairs())
	}
	return faults
}

// failingPairs names the e at which e + d(e) is known to be too low.
func (d *Diagnosis) failingPairs() string {
	least := d.Report.N - 1

	var failing []string
	for _, pair := range d.Report.FAA {
		if pair.D != nil && pair.E+*pair.D < least {
			failing = append(failing, fmt.Sprint(pair.E))
		}
	}
	if failing == nil {
		return ""
	}
	return fmt.Sprintf(": e + d(e) is below %d at e = %s", least, strings.Join(failing, ", "))
}

// Text says what is wrong with the function, in whole lines.
func (d *Diagnosis) Text() string {
	subject := fmt.Sprintf("The function has %d variables", d.Report.N)
	faults := d.Faults()
	switch {
	case faults != nil:
		return subject + ". What is wrong with it:\n  - " + strings.Join(faults, "\n  - ") + d.hint() + "\n"
	case d.Report.AI == nil || d.Report.FAAGood == nil:
		return subject + ". The quick checks find no fault, but they leave out the large ranks.\n"
	}
	return subject + ", and is good already. Only a higher nonlinearity can take its place.\n"
}

// hint is for a user who may not mean to give up the resiliency that the function has.
func (d *Diagnosis) hint() string {
	if !d.Report.Resilient || d.Require.Resiliency() > 0 {
		return ""
	}
	return "\nIt is 1-resilient, which rules out degree n − 1. To keep that, give --resiliency 1."
}
