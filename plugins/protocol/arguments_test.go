package protocol_test

import (
	"math"
	"strings"
	"testing"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

func TestBadArgumentsGiveErrors(t *testing.T) {
	sound := family.NewList([]family.Spec{{Family: family.Polar, M: 2, Generator: 1}})
	member := protocol.NewCandidate(family.Candidate{Points: family.Choice{{0, 1, 2}}})
	decode := func(c *protocol.Candidate, list *family.List) error {
		_, _, err := c.Decode(list)
		return err
	}
	encodeAndDecode := func(frame int, points ...int) error {
		return decode(protocol.NewCandidate(family.Candidate{Frame: frame, Points: family.Choice{points}}), sound)
	}
	// As an int32 this is 0, where an int has 64 bits.
	const huge = math.MinInt

	cases := []struct {
		name, want string
		call       func() error
	}{
		{"NewFrames of no list", "no list of frames", func() error {
			_, err := protocol.NewFrames(nil)
			return err
		}},
		{"Decode with no list", "no list of frames", func() error { return decode(member, nil) }},
		{"Decode with an empty list", "frame 0", func() error { return decode(member, family.NewList(nil)) }},
		{"Decode with a negative m", "out of range", func() error {
			return decode(member, family.NewList([]family.Spec{{Family: family.Polar, M: -1}}))
		}},
		{"Decode of nil", "0 groups", func() error { return decode(nil, sound) }},
		{"Decode of a nil group", "0 points", func() error {
			return decode(&protocol.Candidate{Groups: []*protocol.Points{nil}}, sound)
		}},
		{"a negative point", "point -1 of group 0", func() error { return encodeAndDecode(0, -1, 1, 2) }},
		{"a point past 32 bits", "out of range", func() error { return encodeAndDecode(0, huge, 1, 2) }},
		{"a frame past 32 bits", "does not exist", func() error { return encodeAndDecode(huge, 0, 1, 2) }},
		{"Score with no list", "no list of frames", func() error {
			_, err := (&protocol.RoundReply{Candidates: []*protocol.Candidate{member}}).Score(t.Context(), nil)
			return err
		}},
		{"Accept with no test", "no test", func() error {
			return protocol.Accept([]*protocol.Verdict{{Nonlinearity: 4}}, 0, nil)
		}},
		{"Accept of a nil verdict", "verdict 0 is nil", func() error {
			return protocol.Accept([]*protocol.Verdict{nil}, -1, func(int) (string, error) { return "", nil })
		}},
		{"Check of no description", "no name", (*protocol.Description)(nil).Check},
		{"Check of a nil parameter", "no default", func() error {
			return (&protocol.Description{Name: "a", Version: "1", Params: []*protocol.Param{nil}}).Check()
		}},
		{"Check against no request", "budget of 0", func() error {
			return (&protocol.RoundReply{Steps: 1}).Check(nil)
		}},
		{"Resolve with no description", "unknown parameter", func() error {
			_, err := (*protocol.Description)(nil).Resolve(map[string]any{"heat": nil})
			return err
		}},
		{"serving the host's table", "no strategy", func() error {
			adapter := protocol.Plugins(nil)[protocol.Version][protocol.PluginName].(plugin.GRPCPlugin)
			return adapter.GRPCServer(nil, grpc.NewServer())
		}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			if err := c.call(); err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %v, want %q in it", err, c.want)
			}
		})
	}
}
