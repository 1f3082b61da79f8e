//go:build !amd64

package lanes

import "slices"

var (
	peak         = peakGo
	addCharacter = addCharacterGo
	weigh        = weighGo
	addRows      = addRowsGo
	least        = slices.Min[[]int16]
	nonNegative  = nonNegativeGo
)
