package sdk

import (
	"testing"

	"google.golang.org/protobuf/proto"

	"polarsearch/core/family"
	"polarsearch/plugins/protocol"
)

func TestAReplyTakesTheBestOffersThatFit(t *testing.T) {
	// Each offer takes a bitset of 32 KiB.
	var points []int
	for p := 0; p < 1<<18; p += 8 {
		points = append(points, p)
	}
	r := &Round{}
	for frame := range 10 {
		r.offers = append(r.offers, offer{candidate: family.Candidate{Frame: frame, Points: family.Choice{points}}})
	}

	for room, want := range map[int]int{100 << 10: 3, 1 << 20: 10} {
		reply := &protocol.RoundReply{State: make([]byte, protocol.MaxMessage-room)}
		r.addOffers(reply)
		if size := proto.Size(reply); size > protocol.MaxMessage {
			t.Errorf("with room for %d bytes, the reply has %d", room, size)
		}

		got := reply.GetCandidates()
		if len(got) != want || int(got[want-1].GetFrame()) != want-1 {
			t.Errorf("with room for %d bytes it has %d offers, want the first %d", room, len(got), want)
		}
	}
}
