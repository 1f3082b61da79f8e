package heading

import (
	"slices"
	"strings"

	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

// macro matches one of C's that has a value. It captures its name with its parameters, and a value that is a size.
var macro = lazy.Regexp(`^` + scan.Define + `\s+(\w+(?:\([^()]*\))?)(?:\s+(\d\d?\d?)\s*$|\s+\S|\\)`)

// readMacro is for a text that has only comments. If one of them is a macro with a value, that is the function.
// It returns a scanner of the value, or s if there is none.
func (h *Heading) readMacro(s *scan.Scanner) (*scan.Scanner, error) {
	var macros, sizes []int
	for i, comment := range s.Comments {
		switch match := macro().FindStringSubmatch(comment.Text); {
		case match == nil:
		case match[2] != "":
			sizes = append(sizes, i)
		default:
			macros = append(macros, i)
		}
	}
	if macros == nil && !h.known.IsOneOfMany {
		macros = sizes
	}
	if macros == nil {
		return s, nil
	}

	chosen := s.Comments[macros[0]]
	switch {
	case len(macros) > 1:
		return nil, s.Comments[macros[1]].Errorf("this is a second macro with a value, and a file holds one function")
	case s.MoreComments > 0:
		return nil, chosen.Errorf("this macro stands among too many comments and macros; give it alone")
	case len(chosen.Text) >= scan.LongestDefine:
		return nil, chosen.Errorf("this macro has over %d bytes; give its value alone", scan.LongestDefine)
	}

	// Spaces take the place of the name, so that an error has the right column.
	name := macro().FindStringSubmatchIndex(chosen.Text)[2:4]
	h.Label = Text{Position: chosen.Position, Text: chosen.Text[name[0]:name[1]]}
	blanked := strings.Repeat(" ", chosen.Column-1+name[1]) + chosen.Text[name[1]:]
	value := scan.NewLine([]byte(blanked), chosen.Line)
	value.Comments = slices.Delete(slices.Clone(s.Comments), macros[0], macros[0]+1)
	value.SkipSpace()
	return value, nil
}
