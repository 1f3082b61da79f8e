package criteria

import (
	"errors"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/progress"
)

// Stage returns the stage that settles one pair (e, d). With d = −1 it is that of the annihilators of degree e,
// for both f and f + 1. Its time is zero if it does not fit in memory.
func Stage(f *boolfn.Func, e, d int, o immunity.Options) progress.Stage {
	name, seconds := immunity.Forecast(f, e, d, o)

	// At the last degree of an odd n, one side of a balanced function answers for both.
	oneSideAnswers := f.N() == 2*e+1
	if d < 0 && !oneSideAnswers {
		seconds *= 2
	}
	return progress.Stage{Name: name, Seconds: seconds}
}

// stages lists the systems that the request solves for a good function, in their order. byRank says
// whether they include the immunity, and proved whether a certificate shows that to be optimal.
func (q Request) stages(f *boolfn.Func, byRank, proved bool) []progress.Stage {
	n := f.N()
	var ranks []progress.Stage
	if byRank {
		ranks = rankStages(f, q.Options)
	}

	// Optimal immunity settles the pairs whose d is below it.
	leastD := 0
	if proved || ranks != nil {
		leastD = immunity.Optimal(n)
	}
	pairs := func(lastE, sum int) (stages []progress.Stage) {
		for e := 1; e <= lastE && 2*e < n && sum-e >= leastD; e++ {
			stages = append(stages, Stage(f, e, sum-e, q.Options))
		}
		return stages
	}

	exactE := q.ExactE
	if q.FAI {
		exactE = n
	}
	verdict := pairs(max(q.CheckE, exactE), n-2)
	exact := pairs(exactE, n-1)
	if verdict != nil && allOrNone(verdict) == nil {
		verdict = nil
		exact = allOrNone(exact)
	}
	return slices.Concat(pairs(q.earlyE(f, byRank), n-2), ranks, verdict, exact)
}

// rankStages lists the stages that show the immunity to be optimal, or nil if the last does not fit in memory.
func rankStages(f *boolfn.Func, o immunity.Options) (stages []progress.Stage) {
	lastDegree := immunity.Optimal(f.N()) - 1
	last := Stage(f, lastDegree, -1, o)

	// immunity.Algebraic puts off a degree that costs this share of the last, and never needs it if the last passes.
	// The forecast of a brief one is mostly overhead, which does not count there.
	const dearShare, briefSeconds = 0.05, 0.01
	for d := range lastDegree {
		if stage := Stage(f, d, -1, o); stage.Seconds < max(dearShare*last.Seconds, briefSeconds) {
			stages = append(stages, stage)
		}
	}
	return allOrNone(append(stages, last))
}

// offerCheckpoint rewords the note that has just been left on some work, if the pair's system lacks only a checkpoint.
func (r *Report) offerCheckpoint(what string, err error, f *boolfn.Func, e, d int, o immunity.Options) {
	if _, lacksMemory := errors.AsType[*immunity.MemoryError](err); !lacksMemory || o.Checkpoint != nil {
		return
	}

	// The forecast asks only whether there is a checkpoint.
	without := Stage(f, e, d, o)
	o.Checkpoint = struct{ immunity.Checkpoint }{}
	if with := Stage(f, e, d, o); without.Seconds == 0 && with.Seconds > 0 {
		r.LeftOut[len(r.LeftOut)-1] = what + " can take hours or more, so it is begun only with --checkpoint DIR"
	}
}

// allOrNone returns nil if a stage does not fit in memory, since then only the brief ones before it are done.
func allOrNone(stages []progress.Stage) []progress.Stage {
	if slices.ContainsFunc(stages, func(s progress.Stage) bool { return s.Seconds == 0 }) {
		return nil
	}
	return stages
}

// LeastLongRank is the least n at which the immunity by rank takes more than a few seconds.
const LeastLongRank = 19

// earlyE returns the e up to which FAA-good is tested ahead of the immunity by rank, or zero.
// That is worth doing only if the rank takes long, and a failure would make it needless.
func (q Request) earlyE(f *boolfn.Func, byRank bool) int {
	n := f.N()
	failureSettles := q.AIForVerdict || q.Require != nil && q.Require.NeedsFAA()
	if !byRank || !failureSettles || n < LeastLongRank {
		return 0
	}

	// The test up to n/4 takes a hundredth of the time of the rank, or less. Up to quickE it takes a moment.
	const quickE = 3
	if rankFits := Stage(f, immunity.Optimal(n)-1, -1, q.Options).Seconds > 0; !rankFits {
		return min(q.CheckE, quickE)
	}
	return min(q.CheckE, n/4)
}
