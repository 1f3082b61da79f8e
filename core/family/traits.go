package family

import (
	"strings"

	"polarsearch/core/internal/search/frame"
)

// Traits is a set of things that a frame is like. A strategy says which it needs, and asks a frame which
// it offers, so that it serves every family that suits it without knowing their names.
type Traits uint

// The traits. Join them with |.
const (
	// FreeCounts is set if a member may flip any number of points in a group, and at least one in all.
	// That holds for each group, but for those to which a line of blocks gives a number.
	FreeCounts Traits = Traits(frame.FreeCounts)
	// SingleInputs is set if each point is one input, and not an orbit.
	SingleInputs Traits = Traits(frame.SingleInputs)
	// NearBase is set if a member is a chosen function, such as a bent one, with a set number of changes anywhere.
	NearBase Traits = Traits(frame.NearBase)
	// GivenBase is set if the base is a function of the user's own.
	GivenBase Traits = Traits(frame.GivenBase)
	// AimPays is set if so few orbits change that [Evaluator.AimAt] does better than the smooth cost.
	AimPays Traits = Traits(frame.AimPays)
	// Described is set if the frame comes from a user's description, such as a group or a line of blocks.
	// Nothing is known beforehand of how good it is, and many of its members may be unbalanced.
	Described Traits = Traits(frame.Described)

	// The last two depend on the requirements too.

	// Unsteered is set if members can meet the requirements without an [Evaluator] to lead them there.
	// Only a search for resiliency can lack it, in a frame that does not change the variables last.
	Unsteered Traits = 1 << 16
	// OftenFails is set if the host may well refuse most members that pass the cheap tests. That is so
	// at odd n, where most functions lack optimal immunity, on a given base or description, and with resiliency.
	OftenFails Traits = 1 << 17
)

// traitWords lists the traits, each with what it says of frames.
var traitWords = []struct {
	trait Traits
	words string
}{
	{trait: FreeCounts, words: "any number of flips"},
	{trait: SingleInputs, words: "single inputs for points, and so no symmetry"},
	{trait: NearBase, words: "a set number of changes to a chosen base"},
	{trait: GivenBase, words: "a base of your own"},
	{trait: AimPays, words: "few orbits to change"},
	{trait: Described, words: "a description of your own"},
	{trait: Unsteered, words: "members that are resilient without being steered"},
	{trait: OftenFails, words: "many members that fail"},
}

// Has reports whether t has all of some traits.
func (t Traits) Has(all Traits) bool { return t&all == all }

// String lists the traits in words that can follow "frames with".
func (t Traits) String() string {
	var words []string
	for _, known := range traitWords {
		if t.Has(known.trait) {
			words = append(words, known.words)
		}
	}
	return strings.Join(words, ", and ")
}

// publicTraits leaves out those that only core goes by.
func publicTraits(t frame.Traits) Traits {
	return Traits(t) & (FreeCounts | SingleInputs | NearBase | GivenBase | AimPays | Described)
}

// Offers returns the frame's traits in a search with the given requirements, or none if s names no frame.
// It does not build the frame.
func (s Spec) Offers(r Requirements) Traits {
	family, named, err := s.resolve()
	if err != nil {
		return 0
	}
	return offers(family.Traits(named), named.N, r)
}

// Offers returns the frame's traits in a search with the given requirements.
func (f *Frame) Offers(r Requirements) Traits { return offers(f.inner.Traits, f.named.N, r) }

func offers(own frame.Traits, n int, r Requirements) Traits {
	wantsResiliency := r.Resiliency() > 0

	t := publicTraits(own)
	if !wantsResiliency || own.Has(frame.Rebased) {
		t |= Unsteered
	}
	if n%2 == 1 || t.Has(GivenBase) || t.Has(Described) || wantsResiliency {
		t |= OftenFails
	}
	return t
}

// NamesOffering lists the families that have frames with each of some traits.
func NamesOffering(traits Traits) []string {
	var names []string
	for _, f := range families {
		if offered := publicTraits(f.MayOffer) | Unsteered | OftenFails; offered.Has(traits) {
			names = append(names, f.Name)
		}
	}
	return names
}
