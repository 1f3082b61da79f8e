package forms

import (
	"bytes"
	"math/rand/v2"
	"testing"
)

func BenchmarkReadLarge(b *testing.B) {
	f := randomFunc(rand.New(rand.NewPCG(7, 13)), 16)
	for _, form := range []string{Hex, ANF} {
		var written bytes.Buffer
		if err := Write(&written, f, form); err != nil {
			b.Fatal(err)
		}

		b.Run(form, func(b *testing.B) {
			b.SetBytes(int64(written.Len()))
			for b.Loop() {
				if _, err := Read(bytes.NewReader(written.Bytes()), Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
