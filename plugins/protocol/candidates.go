package protocol

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/bits"

	"polarsearch/core/family"
)

// NewFrames describes each frame of a list for a Task.
func NewFrames(list *family.List) ([]*Frame, error) {
	frames := make([]*Frame, len(list.Specs()))
	for i, spec := range list.Specs() {
		groups, err := list.Groups(i)
		if err != nil {
			return nil, err
		}
		text, err := json.Marshal(spec)
		if err != nil {
			return nil, err
		}
		frames[i] = &Frame{Spec: string(text)}
		for _, g := range groups {
			frames[i].Groups = append(frames[i].Groups, &Group{Size: int32(g.Size), Flips: int32(g.Flips)})
		}
	}
	return frames, nil
}

// NewCandidate encodes a member, each group in the shorter of the two forms.
func NewCandidate(c family.Candidate) *Candidate {
	encoded := &Candidate{Frame: int32(c.Frame)}
	for _, points := range c.Points.Sorted() {
		group := &Points{}
		if len(points) > 0 && points[len(points)-1] < 16*len(points) {
			group.Bitset = family.PackPoints(points)
		} else {
			for _, p := range points {
				group.Indices = append(group.Indices, int32(p))
			}
		}
		encoded.Groups = append(encoded.Groups, group)
	}
	return encoded
}

// Decode returns the candidate, sorted, and its frame. The error says why it is not a member.
func (c *Candidate) Decode(list *family.List) (family.Candidate, *family.Frame, error) {
	decoded := family.Candidate{Frame: int(c.GetFrame())}
	for g, group := range c.GetGroups() {
		count := 0
		for _, b := range group.GetBitset() {
			count += bits.OnesCount8(b)
		}
		if count > 1<<(2*list.Specs()[0].M) {
			return decoded, nil, fmt.Errorf("group %d has %d points, more than the function has inputs", g, count)
		}
		points := family.UnpackPoints(group.GetBitset())
		for _, p := range group.GetIndices() {
			points = append(points, int(p))
		}
		decoded.Points = append(decoded.Points, points)
	}
	decoded.Points = decoded.Points.Sorted()
	f, err := list.Member(decoded)
	return decoded, f, err
}

// Check returns an error if a reply breaks the limits of its request. It does not look into candidates.
func (r *RoundReply) Check(request *RoundRequest) error {
	switch {
	case r.GetSteps() < 0 || r.GetSteps() > request.GetSteps():
		return fmt.Errorf("it reported %d steps for a budget of %d; stop when the budget is spent", r.GetSteps(), request.GetSteps())
	case len(r.GetCandidates()) > MaxCandidates:
		return fmt.Errorf("it sent %d candidates; send at most %d a round", len(r.GetCandidates()), MaxCandidates)
	case len(r.GetState()) > MaxState:
		return fmt.Errorf("its state has %d bytes; keep it within %d MiB, and rebuild caches instead", len(r.GetState()), MaxState>>20)
	}
	return nil
}

// Check returns an error if the description lacks what the host needs.
func (d *Description) Check() error {
	if d.GetName() == "" || d.GetVersion() == "" {
		return errors.New("its description has no name or no version; give it both")
	}
	for _, p := range d.GetParams() {
		if p.GetName() == "" || p.GetDefaultValue().Any() == nil {
			return fmt.Errorf("its parameter %q has no name or no default; give it both", p.GetName())
		}
	}
	return nil
}
