//go:build !amd64 && !arm64

package lanes

// Only amd64 and arm64 have kernels, so each loop is its plain Go form.
var (
	peak          = peakGo
	addCharacter  = addCharacterGo
	weigh         = weighGo
	addRows       = addRowsGo
	least         = leastGo
	nonNegative   = nonNegativeGo
	squaredExcess = squaredExcessGo
)
