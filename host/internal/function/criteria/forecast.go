package criteria

import (
	"errors"
	"slices"

	"polarsearch/core/boolfn"
	"polarsearch/core/immunity"
	"polarsearch/host/internal/sys/progress"
)

// stages lists the systems that the request solves for a good function, in their order. byRank says
// whether they include the immunity, and proved whether a certificate shows that to be optimal.
func (q Request) stages(f *boolfn.Func, byRank, proved bool) []progress.Stage {
	var early, ranks []immunity.Stage
	if e := q.earlyE(f, byRank); e > 0 {
		early = immunity.NewProfile(f, 0).Forecast(e, 0, q.Options)
	}
	if byRank {
		ranks = immunity.ForecastAlgebraic(f, q.Options)
	}

	leastAI := 0
	if proved || ranks != nil {
		leastAI = immunity.Optimal(f.N())
	}
	exactE := q.ExactE
	if q.FAI {
		exactE = f.N()
	}
	pairs := immunity.NewProfile(f, leastAI).Forecast(max(q.CheckE, exactE), exactE, q.Options)

	var stages []progress.Stage
	for _, stage := range slices.Concat(early, ranks, pairs) {
		stages = append(stages, progress.Stage(stage))
	}
	return stages
}

// fitsMemory reports whether the system of a pair (e, d) will be solved. With d = −1 that is of the annihilators.
func fitsMemory(f *boolfn.Func, e, d int, o immunity.Options) bool {
	_, seconds := immunity.Forecast(f, e, d, o)
	return seconds > 0
}

// offerCheckpoint rewords the note that has just been left on some work, if the pair's system lacks only a checkpoint.
func (r *Report) offerCheckpoint(what string, err error, f *boolfn.Func, e, d int, o immunity.Options) {
	if _, lacksMemory := errors.AsType[*immunity.MemoryError](err); !lacksMemory || o.Checkpoint != nil {
		return
	}

	// The forecast asks only whether there is a checkpoint.
	fitsWithout := fitsMemory(f, e, d, o)
	o.Checkpoint = struct{ immunity.Checkpoint }{}
	if !fitsWithout && fitsMemory(f, e, d, o) {
		r.LeftOut[len(r.LeftOut)-1] = what + " can take hours or more, so it is begun only with --checkpoint DIR"
	}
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
	if rankFits := fitsMemory(f, immunity.Optimal(n)-1, -1, q.Options); !rankFits {
		return min(q.CheckE, quickE)
	}
	return min(q.CheckE, n/4)
}
