package family

import (
	"context"
	"errors"
	"fmt"
)

// An Outlook is what can be said, in words for a user, of a search that may find nothing.
type Outlook struct {
	// Doubt says why it will find nothing, or is likely to. It is empty if no reason is known beforehand.
	Doubt string
	// Remedy says what to change in the config if it does find nothing. It is a command without its full stop.
	Remedy string
}

// Outlook returns that of a search of the space, whose frames are given. It takes a few seconds at most.
func (s Space) Outlook(ctx context.Context, frames *List) (Outlook, error) {
	if frames == nil {
		return Outlook{}, errors.New("there is no list of frames; make one with Space.List")
	}
	family, err := s.family()
	if err != nil {
		return Outlook{}, err
	}
	settings, err := s.settings(family)
	if err != nil {
		return Outlook{}, public(err)
	}

	o := Outlook{Remedy: family.Remedy(settings)}
	o.Doubt, err = frames.doubtOfFew(ctx, s.requirements(), s.Variables())
	if err != nil {
		return Outlook{}, err
	}
	if o.Doubt != "" || family.Doubt == nil {
		return o, nil
	}

	if reason := family.Doubt(settings); reason != "" {
		o.Doubt = "the search is likely to find nothing: " + reason
	}
	return o, nil
}

// doubtOfFew tries all the members, if they are few. It returns "" if they are many, or if one meets the requirements.
func (l *List) doubtOfFew(ctx context.Context, r Requirements, n int) (string, error) {
	// The check of a member grows with its table, and past n = 16 even one takes too long.
	const mostMembers, mostInputs, largestN = 4096, 1 << 20, 16
	if n > largestN {
		return "", nil
	}
	few := min(mostMembers, mostInputs>>n)

	var members []Candidate
	for i := range l.specs {
		frame, err := l.Frame(i)
		if err != nil {
			return "", err
		}
		all, isFew := frame.inner.Members(few - len(members))
		if !isFew {
			return "", nil
		}
		for _, points := range all {
			members = append(members, Candidate{Frame: i, Points: points})
		}
	}

	for _, member := range members {
		frame, err := l.Frame(member.Frame)
		if err != nil {
			return "", err
		}
		meets, err := frame.Meets(ctx, member.Points, r)
		if meets || err != nil {
			return "", err
		}
	}

	if len(members) == 1 {
		return "the frames hold one member, which does not meet the requirements", nil
	}
	const doubt = "the frames hold %d members, and none meets the requirements"
	return fmt.Sprintf(doubt, len(members)), nil
}
