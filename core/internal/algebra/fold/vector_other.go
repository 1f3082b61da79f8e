//go:build !amd64 && !arm64

package fold

func mostStages() int { return mostStagesGo }

// Only amd64 and arm64 have kernels, so each loop is its plain Go form.
var (
	join      = joinGo
	transpose = transposeGo
	markBelow = markBelowGo
)
