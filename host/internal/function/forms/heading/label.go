package heading

import (
	"slices"
	"strconv"
	"strings"

	"polarsearch/core/boolfn"
	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/function/forms/scan"
	"polarsearch/host/internal/sys/lazy"
)

const (
	// labelName is the grammar of a label without its mark: words and numbers, with what brackets and braces
	// attach to them. Outside of those it has no operator but a hyphen.
	labelName = `(?:["$\\\pL_]|\\[\[(])` +
		`(?:[\pL\pN_$\\"'.,/\s]|\b-\b|\^?\{[^{}=]*\}|\[[^\[\]=]*\]|\([^()=]*\)|<\w+>|char ?\*|\\[\[(])*`
	// labelMarks stand around the name.
	labelMarks = " \t\"$&:=<-,;"
)

var (
	// assigned matches "f =", "T :=", "v <-", "$f(x_0, x_1) &=" and "const int S[16] =", and captures that.
	assigned = lazy.Regexp(`^(` + labelName + `(?:(?:& *)?:?=|<-))(?:[^=]|$)`)
	// named matches "name:", and captures it. Without a space after it, a colon after hex digits only sets them apart.
	named = lazy.Regexp(`^(` + labelName + `:)(?:\s|$)|^([[:xdigit:]]*[g-zG-Z][\w ]*:)`)
	// firstCell matches a name and a comma before hex or bits, and captures the name and those.
	firstCell = lazy.Regexp(`^("?[\pL\d][\pL\d_.'()/ -]*"? *[,;] *)"?(?:0x)?([[:xdigit:]]+)"?[ ,;]*$`)
)

// labelOf returns the label with which a line begins, or "". A name before a comma counts only on a line that is alone.
func labelOf(line string, alone bool) string {
	if strings.ContainsAny(line, "=<") {
		if match := assigned().FindStringSubmatch(line); match != nil {
			return match[1]
		}
	}
	if strings.Contains(line, ":") {
		if match := named().FindStringSubmatch(line); match != nil {
			return match[1] + match[2]
		}
	}
	if commas := strings.Count(line, ",") + strings.Count(line, ";"); !alone || commas == 0 || commas > 2 {
		return ""
	}

	match := firstCell().FindStringSubmatch(line)
	if match == nil {
		return ""
	}
	// A name that could be hex is one only beside a table that is much longer.
	const longTable = 16
	name := strings.Trim(match[1], `",; `)
	couldBeValue := strings.Trim(name, "0123456789abcdefABCDEFxX_ ") == "" || expr.IsKeyword(name)
	isLong := len(match[2]) >= longTable && len(match[2]) > 2*len(name)
	if len(match[2]) == 1 || (couldBeValue && !isLong) {
		return ""
	}
	return match[1]
}

// Name returns the label without the marks around it.
func (h *Heading) Name() string { return strings.Trim(h.Label.Text, labelMarks) }

var (
	// listed matches the list of variables in a label, and captures it.
	listed = lazy.Regexp(`\(([^()]*,[^()]*)\)[^()]*$`)
	// indexedName matches a variable, and captures its stem and its index.
	indexedName = lazy.Regexp(`^([A-Za-z]+)_?[{\[]?(\d\d?)[}\]]?$`)
)

// Declare adds the variables of a label such as "f(x1, …, x4) =" or "f(a, b, c) =", where no flag gave them.
func (h *Heading) Declare(o *expr.Options) error {
	match := listed().FindStringSubmatch(h.Label.Text)
	if match == nil {
		return nil
	}
	names := strings.Split(strings.Join(strings.Fields(match[1]), ""), ",")
	isOther := func(name string) bool { return len(name) != 1 || !scan.IsLetter(rune(name[0])) }
	if !slices.ContainsFunc(names, isOther) {
		o.Letters = names
		return nil
	}

	stem, first, hasFirst := SplitName(names[0])
	lastStem, last, hasLast := SplitName(names[len(names)-1])
	if !hasFirst || !hasLast || !strings.EqualFold(stem, lastStem) || min(first, last) > 1 || o.Compact {
		return nil
	}
	if min(first, last) == 1 {
		o.FromOne = true
	}
	if o.N != 0 {
		return nil
	}

	o.N = max(first, last) + 1
	if o.FromOne {
		o.N--
	}
	if o.N > boolfn.MaxN {
		return h.Label.Errorf("the left side has %d variables, and the limit is %d; "+
			"for one variable for each name that occurs, give --compact", o.N, boolfn.MaxN)
	}
	return nil
}

// SplitName returns the stem and the index of a name such as x_3, and whether it is such a name.
func SplitName(name string) (stem string, index int, ok bool) {
	match := indexedName().FindStringSubmatch(name)
	if match == nil {
		return "", 0, false
	}
	index, err := strconv.Atoi(match[2])
	return match[1], index, err == nil
}
