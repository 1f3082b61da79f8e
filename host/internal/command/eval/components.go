package eval

import (
	"fmt"
	"iter"

	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/sys/text"
)

// maxOutputs is the most output bits of an S-box whose components are all evaluated in one call.
const maxOutputs = 20

// componentOf returns one component of an S-box. Its error names the source.
func componentOf(sbox *forms.SBox, b uint64, source string) (Input, error) {
	function, err := sbox.Component(b)
	if err != nil {
		return Input{}, text.PathError(source, err)
	}
	in := InputOf(forms.Reading{Func: function, Account: sbox.Account})
	in.Component = b
	return in, nil
}

// Components yields a job for each component of an S-box, or one that fails if they are too many.
// After their results a batch delivers one more, with the worst of each criterion.
func Components(sbox *forms.SBox, source string, q Request) iter.Seq[Job] {
	return func(yield func(Job) bool) {
		if sbox.Outputs() > maxOutputs {
			yield(failedJob(source, fmt.Errorf(
				"%s: the S-box has %d output bits, and --component all takes up to %d; name one with --component B",
				source, sbox.Outputs(), maxOutputs)))
			return
		}

		last := uint64(1)<<sbox.Outputs() - 1
		for b := uint64(1); b <= last; b++ {
			read := func() (Input, error) { return componentOf(sbox, b, source) }
			job := Job{Source: source, Read: read, Request: q, amongAll: true, closes: b == last}
			if job.closes {
				// The tables of the output bits are held until this job is done.
				job.Bytes = sbox.Outputs() << sbox.N() / 8
			}
			if !yield(job) {
				return
			}
		}
	}
}

// yieldComponents yields the jobs for what a reader of S-boxes has returned, and reports whether more are wanted.
func yieldComponents(yield func(Job) bool, sbox *forms.SBox, err error, source string, q Request) bool {
	if err != nil {
		return yield(failedJob(source, err))
	}
	for job := range Components(sbox, source, q) {
		if !yield(job) {
			return false
		}
	}
	return true
}
