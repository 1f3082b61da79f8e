package forms

import (
	"polarsearch/host/internal/function/forms/expr"
)

// parseANF reads a Boolean expression.
func parseANF(in *input) (*parsed, error) {
	o, err := in.expressionOptions()
	if err != nil {
		return nil, err
	}
	result, err := expr.ReadANF(in.s, o)
	if err != nil {
		return nil, err
	}

	p := in.parsedExpression(result, "an ANF ")
	if result.IsConstant && o.Guessed {
		// A row of values such as "0 | 1" is a constant too.
		p.unlikely = true
		p.Form = "a constant ANF"
	}
	return p, nil
}

// parseCoordinates reads an S-box that is given by a Boolean expression for each output bit.
func parseCoordinates(in *input) (*parsed, error) {
	o, err := in.expressionOptions()
	if err != nil {
		return nil, err
	}
	result, err := expr.ReadCoordinates(in.s, o, in.takeLabel(), expr.Limits{Inputs: maxSBoxN, Outputs: maxOutputs})
	if err != nil {
		return nil, err
	}
	if result.IsConstant && o.Guessed {
		return nil, errUnlike
	}
	return in.parsedExpression(result, "an S-box by the ANFs of its bits, the lowest first, "), nil
}

// expressionOptions returns what the flags, the file's name and the label say of a Boolean expression.
func (in *input) expressionOptions() (expr.Options, error) {
	o := expr.Options{
		N:        in.N,
		FromOne:  in.FromOne,
		Compact:  in.Compact,
		Guessed:  in.isGuessed(),
		Expected: in.hasExtension(".anf"),
	}
	err := in.Declare(&o)
	return o, err
}

func (in *input) parsedExpression(result expr.Result, words string) *parsed {
	p := &parsed{outputs: result.Funcs, usesNames: true}
	p.Form = words + result.Words
	p.Warnings = result.Warnings
	in.warnOfTerms(p, result.Variables, result.BeginsWithOperator)
	return p
}

// warnOfTerms warns if the heading of an expression, or a comment beside it, may hold some of its terms.
func (in *input) warnOfTerms(p *parsed, variables []expr.Variable, beginsWithOperator bool) {
	for _, part := range in.PartsLikeTerms(variables, beginsWithOperator) {
		p.warnOfHeading(part)
	}
	if comment := in.s.Arithmetic; comment != nil {
		p.warn("line %d, column %d: %q is passed over as a comment; if it is arithmetic, "+
			"write the function with XOR and AND alone, and else begin the comment with #",
			comment.Line, comment.Column, comment.Text)
	}
}
