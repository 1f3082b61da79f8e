//go:build !amd64

package lanes

var (
	peak         = peakGo
	addCharacter = addCharacterGo
	weigh        = weighGo
	addRows      = addRowsGo
)
