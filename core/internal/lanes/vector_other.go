//go:build !amd64 && !arm64

package lanes

import "slices"

// Only amd64 and arm64 have kernels, so each loop is its plain Go form.
var (
	peak         = peakGo
	addCharacter = addCharacterGo
	weigh        = weighGo
	addRows      = addRowsGo
	least        = slices.Min[[]int16]
	nonNegative  = nonNegativeGo
)
