package forms

import (
	"fmt"
	"slices"

	"polarsearch/host/internal/function/forms/heading"
	"polarsearch/host/internal/function/forms/scan"
)

// An Aside is text that was passed over.
type Aside struct {
	Line int `json:"line"`
	// Kind is "title", "header", "label", "comment", "column" or "more".
	Kind string `json:"kind"`
	// Text is the user's, and only the start of a long comment. For "more" it counts the comments that are not listed.
	Text string `json:"text"`
}

// complete adds to a reading what holds for every form: what was passed over, and what that and the flags belie.
func (in *input) complete(p *parsed) {
	if stated := in.StatedN(); stated != 0 && stated != p.n() && in.N == 0 {
		p.warn("the title says n = %d, but what follows it has n = %d; --n decides", stated, p.n())
	}
	for _, title := range in.TitlesLikeLists() {
		p.warnOfHeading(title)
	}
	if in.Modulus != "" && !p.usesField {
		p.warn("--modulus has no effect, since the function is not given over a field")
	}
	if in.Compact && !p.usesNames {
		p.warn("--compact has no effect, since the function is no Boolean expression")
	}

	switch len(in.Titles) {
	case 0:
	case 1:
		p.Form += fmt.Sprintf(", after the title on line %d", in.Titles[0].Line)
	default:
		p.Form += fmt.Sprintf(", after %d lines of titles", len(in.Titles))
	}
	p.Label = in.Heading.Name()
	p.PassedOver = append(in.asides(), p.PassedOver...)
	slices.SortStableFunc(p.PassedOver, func(a, b Aside) int { return a.Line - b.Line })
}

// asides lists the heading and the comments.
func (in *input) asides() (asides []Aside) {
	add := func(kind string, at scan.Position, text string) {
		const longest = 400
		asides = append(asides, Aside{Line: at.Line, Kind: kind, Text: fmt.Sprintf("%.*s", longest, text)})
	}

	for _, title := range in.Titles {
		add("title", title.Position, title.Text)
	}
	if in.Header != nil {
		add("header", in.Header.Position, in.Header.Text.Text)
	}
	if in.Label.Text != "" {
		add("label", in.Label.Position, in.Label.Text)
	}
	for _, comment := range in.s.Comments {
		add("comment", comment.Position, comment.Text)
	}
	if more := in.s.MoreComments; more > 0 {
		add("more", in.s.Position, fmt.Sprint(more))
	}
	return asides
}

// warnOfHeading warns of a part of the heading that could be one of the function.
func (p *parsed) warnOfHeading(part heading.Text) {
	warning := fmt.Sprintf("line %d: %q is passed over as a title or a label; if it is part of the function, "+
		"take its words away, and else make it a comment with #", part.Line, part.Text)
	if !slices.Contains(p.Warnings, warning) {
		p.Warnings = append(p.Warnings, warning)
	}
}
