package protocol

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/bits"

	"polarsearch/core/family"
)

var errNoFrames = errors.New("there is no list of frames; make one with family.NewList")

// NewFrames describes each frame of a list for a Task. It leaves out those at the end
// that have no groups, since their one member leaves a strategy nothing to choose.
func NewFrames(list *family.List) ([]*Frame, error) {
	if list == nil {
		return nil, errNoFrames
	}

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

	for len(frames) > 0 && len(frames[len(frames)-1].GetGroups()) == 0 {
		frames = frames[:len(frames)-1]
	}
	return frames, nil
}

// NewCandidate encodes a member, each group in the shorter of the two forms.
// What is no member is encoded too, and Decode refuses it.
func NewCandidate(c family.Candidate) *Candidate {
	encoded := &Candidate{Frame: narrow(c.Frame)}
	for _, points := range c.Points.Sorted() {
		encoded.Groups = append(encoded.Groups, newPoints(points))
	}
	return encoded
}

// newPoints encodes sorted points.
func newPoints(points []int) *Points {
	if len(points) == 0 {
		return &Points{}
	}

	// An index takes about this many bits, and a bitset takes one for each point up to the last.
	const indexBits = 16
	first, last := points[0], points[len(points)-1]
	if first >= 0 && last < indexBits*len(points) {
		return &Points{Bitset: family.PackPoints(points)}
	}

	group := &Points{}
	for _, p := range points {
		group.Indices = append(group.Indices, narrow(p))
	}
	return group
}

// narrow returns the nearest int32, so that an index which is far out of range cannot wrap into range.
func narrow(i int) int32 {
	return int32(min(max(i, math.MinInt32), math.MaxInt32))
}

// Decode returns the candidate, sorted, and its frame. The error says why it is not a member.
func (c *Candidate) Decode(list *family.List) (family.Candidate, *family.Frame, error) {
	decoded := family.Candidate{Frame: int(c.GetFrame())}
	if list == nil {
		return decoded, nil, errNoFrames
	}
	frame, err := list.Frame(decoded.Frame)
	if err != nil {
		return decoded, nil, err
	}

	inputs := 1 << frame.Spec().Variables()
	for g, group := range c.GetGroups() {
		// A point takes 64 times the memory once it is unpacked, so count them first.
		if count := countBits(group.GetBitset()); count > inputs {
			return decoded, nil, fmt.Errorf("group %d has %d points, more than the function has inputs", g, count)
		}
		points := family.UnpackPoints(group.GetBitset())
		for _, p := range group.GetIndices() {
			points = append(points, int(p))
		}
		decoded.Points = append(decoded.Points, points)
	}
	decoded.Points = decoded.Points.Sorted()
	return decoded, frame, frame.Check(decoded.Points)
}

func countBits(set []byte) int {
	count := 0
	for _, b := range set {
		count += bits.OnesCount8(b)
	}
	return count
}

// Check returns an error if a reply breaks the limits of its request. It does not look into candidates.
func (r *RoundReply) Check(request *RoundRequest) error {
	if steps, budget := r.GetSteps(), request.GetSteps(); steps < 0 || steps > budget {
		return fmt.Errorf("it reported %d steps for a budget of %d; stop when the budget is spent", steps, budget)
	}
	if count := len(r.GetCandidates()); count > MaxCandidates {
		return fmt.Errorf("it sent %d candidates; send at most %d a round", count, MaxCandidates)
	}
	if size := len(r.GetState()); size > MaxState {
		const mebibytes = MaxState >> 20
		return fmt.Errorf("its state has %d bytes; keep it within %d MiB, and rebuild caches instead", size, mebibytes)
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
