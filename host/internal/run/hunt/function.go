package hunt

import (
	"fmt"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms"
	"polarsearch/host/internal/sys/progress"
	"polarsearch/host/internal/sys/shell"
	"polarsearch/host/internal/sys/text"
)

// readFunction reads a file that a config names, in any form that eval reads. n is the config's.
// The function may have another number of variables, which the caller must refuse.
func readFunction(path string, n int, meter *progress.Meter) (*boolfn.Func, error) {
	reading, err := readForm(path, forms.Options{Name: path})

	// Some forms do not show how many variables there are, and the config does.
	if err != nil || reading.Func.N() != n {
		sized, sizedErr := readForm(path, forms.Options{Name: path, N: n})
		if sizedErr == nil {
			meter.Warn("%s: it is read as %s in the config's %d variables, a number that it does not show itself",
				path, sized.Form, n)
			reading = sized
			err = nil
		}
	}
	if err != nil {
		return nil, err
	}

	for _, warning := range reading.Warnings {
		meter.Warn("%s: %s", path, warning)
	}
	if len(reading.Warnings) > 0 {
		meter.Note("%s", adviceOnFlags(path))
	}
	return reading.Func, nil
}

func readForm(path string, o forms.Options) (forms.Reading, error) {
	file, err := text.Open(path, forms.MaxBytes)
	if err != nil {
		return forms.Reading{}, err
	}
	defer file.Close()

	reading, err := forms.Read(file, o)
	if namesAFlag := err != nil && strings.Contains(err.Error(), "--"); namesAFlag {
		return reading, fmt.Errorf("%w\n%s", text.PathError(path, err), adviceOnFlags(path))
	}
	return reading, text.PathError(path, err)
}

// adviceOnFlags goes with the words of a reader, which may name the flags of eval.
func adviceOnFlags(path string) string {
	command := shell.Command("search", "eval", path, "--format", "hex")
	return "A config has no flags for reading. Add any that you need to `" + command + "`, and name its output instead"
}
