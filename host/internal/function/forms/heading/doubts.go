package heading

import (
	"slices"
	"strings"

	"polarsearch/host/internal/function/forms/expr"
	"polarsearch/host/internal/sys/lazy"
)

// This file asks, once the form is known, whether some of the heading could have been a part of the function.

// TitlesLikeLists returns the titles that have a row of numbers, with which a list could have begun.
func (h *Heading) TitlesLikeLists() (doubtful []Text) {
	for _, title := range h.Titles {
		if listRun().MatchString(title.Text) {
			doubtful = append(doubtful, title)
		}
	}
	return doubtful
}

// PartsLikeTerms returns the titles and the label that could be a part of an expression in the given variables.
// If that begins with an operator, any title right above it could.
func (h *Heading) PartsLikeTerms(variables []expr.Variable, beginsWithOperator bool) (doubtful []Text) {
	for i, title := range h.Titles {
		lacksOperand := beginsWithOperator && i == len(h.Titles)-1 && h.Label.Line < title.Line
		if lacksOperand || isLikeTerms(figure().ReplaceAllString(title.Text, ""), variables) {
			doubtful = append(doubtful, title)
		}
	}
	if h.Header != nil {
		doubtful = append(doubtful, h.Header.Text)
	}

	if labelIsLikeTerms(h.Label.Text, variables) {
		doubtful = append(doubtful, h.Label)
	}
	return doubtful
}

// labelIsLikeTerms is isLikeTerms for a label. Its last name may be like the variables, as that of a register's
// feedback is, so long as it is none of them.
func labelIsLikeTerms(label string, variables []expr.Variable) bool {
	label = strings.Trim(plainArguments().ReplaceAllString(label, ""), labelMarks)
	name := lastName().FindString(label)
	stem, index, isIndexed := SplitName(name)
	isNamed := func(x expr.Variable) bool { return x.String() == name || (isIndexed && x.Is(stem, index)) }
	return slices.ContainsFunc(variables, isNamed) || isLikeTerms(strings.TrimSuffix(label, name), variables)
}

var (
	// plainArguments matches a list of variables or a time, in round brackets.
	plainArguments = lazy.Regexp(`\(([^()+*⊕&^|]*|\pL *\+ *\d+)\)`)
	// lastName matches a name with its subscript, at the end of a text.
	lastName = lazy.Regexp(`[\\\pL\pN_']+(\^?\{[^{}]*\}|\[[^\[\]]*\])*$`)
	// stemAndIndex matches letters, and captures them and the start of their index.
	stemAndIndex = lazy.Regexp(`(\pL+)([\pN_\[{]?)`)
)

// isLikeTerms reports whether text has an operator, or a name like one of the variables.
func isLikeTerms(text string, variables []expr.Variable) bool {
	goesOn := strings.HasSuffix(text, "-") || strings.Count(text, "(") > strings.Count(text, ")")
	if goesOn || strings.ContainsAny(text, binaryOperators+"*~¬?!") {
		return true
	}
	matches := stemAndIndex().FindAllStringSubmatch(text, -1)
	for i, match := range matches {
		letters := match[1]
		isOutermost := i == 0 || i == len(matches)-1
		if isOutermost && expr.IsKeyword(letters) && letters == strings.ToLower(letters) {
			return true
		}
		if isIndexed := match[2] != ""; isLikeVariable(letters, isIndexed, variables) {
			return true
		}
	}
	return false
}

// isLikeVariable reports whether letters are the stem of one of the variables, or could be a product of them.
func isLikeVariable(letters string, isIndexed bool, variables []expr.Variable) bool {
	alphabet := ""
	for _, x := range variables {
		if x.IsLetter() {
			alphabet += x.Stem
		} else if isIndexed && strings.EqualFold(letters, x.Stem) {
			return true
		}
	}
	if alphabet == "" || isIndexed {
		return false
	}
	sameCase := (letters >= "a") == (alphabet >= "a")
	return (len(letters) == 1 && sameCase) || strings.Trim(letters, alphabet) == ""
}
