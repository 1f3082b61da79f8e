//go:build amd64 || arm64

package wht

import "math/bits"

// byteSpectra holds W/2 for each function of three variables.
var byteSpectra = spectraOfBytes()

// sign returns −1 to the power of the weight of x.
func sign(x int) int16 { return 1 - 2*int16(bits.OnesCount(uint(x))&1) }

func spectraOfBytes() *[256][8]int16 {
	spectra := new([256][8]int16)
	for f := range spectra {
		for a := range 8 {
			var w int16
			for x := range 8 {
				w += sign(f>>x&1) * sign(a&x)
			}
			spectra[f][a] = w / 2
		}
	}
	return spectra
}
