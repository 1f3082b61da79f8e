//go:build !amd64

package fold

func mostStages() int { return mostStagesGo }

// Only amd64 has kernels, so each loop is its plain Go form.
var (
	join      = joinGo
	transpose = transposeGo
	markBelow = markBelowGo
)
