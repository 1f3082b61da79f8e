//go:build !amd64

package lanes

var (
	peak         = peakGo
	addCharacter = addCharacterGo
	above        = aboveGo
	addRows      = addRowsGo
)
