// Package blocks is the family whose frames a user gives as data, one on each line of a file.
//
// The name of a frame holds its whole line. So a run, a result and a plugin need no file to build it.
package blocks

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"polarsearch/core/internal/search/frame"
	"polarsearch/core/internal/search/setting"
)

// Name is the family's name.
const Name = "blocks"

// Family is the family's entry in the list.
var Family = frame.Family{
	Name: Name,
	Keys: keys,
	FrameKeys: []setting.Key{
		{Name: "blocks", Kind: setting.Structure, Help: "the frame, as its line gives it"},
		{Name: "line", Kind: setting.Integer, Help: "the number of that line"},
	},
	Frames:    frames,
	NewFrame:  newFrame,
	Words:     words,
	Remedy:    remedy,
	Resilient: true,
	Traits:    traits,
	MayOffer: frame.Described | frame.FreeCounts | frame.SingleInputs | frame.NearBase | frame.GivenBase |
		frame.Irregular | frame.Rebased,
}

func keys(int) []setting.Key {
	return []setting.Key{
		{
			Name: "frames", Kind: setting.Text, Required: true,
			Help: "a file with one frame on each line, in JSON",
		},
		{
			Name: "exact", Kind: setting.Flag,
			Help: "whether the result is the base with its points flipped, so that nothing is added last; by default true",
		},
	}
}

// frames names one frame for each line that is not blank. Those that change nothing go last.
func frames(ctx context.Context, s frame.Space, progress func(done float64)) ([]frame.Spec, error) {
	text := s.Word("frames")
	if err := checkCount(text); err != nil {
		return nil, err
	}

	var specs, unchanged []frame.Spec
	number := 0
	done := 0
	for content := range strings.Lines(text) {
		number++
		done += len(content)
		if strings.TrimSpace(content) == "" {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}

		spec, err := specOfLine(s, number, content)
		if err != nil {
			return nil, setting.Errorf("frames", "line %d: %v", number, err)
		}
		if spec.Groups == nil {
			unchanged = append(unchanged, spec)
		} else {
			specs = append(specs, spec)
		}
		progress(float64(done) / float64(len(text)))
	}

	if specs == nil {
		return nil, setting.Errorf("frames", "it has no frame with a point to flip, which leaves nothing to search")
	}
	return append(specs, unchanged...), nil
}

// checkCount refuses too many frames before any is read.
func checkCount(text string) error {
	count := 0
	for content := range strings.Lines(text) {
		if strings.TrimSpace(content) != "" {
			count++
		}
	}
	if count > frame.MaxFrames {
		return setting.Errorf("frames", "it has %d frames, and the limit is %d; split it", count, frame.MaxFrames)
	}
	return nil
}

func specOfLine(s frame.Space, number int, content string) (frame.Spec, error) {
	exact := s.Flag("exact", true)
	l, err := readLine(s.N, []byte(content))
	if err != nil {
		return frame.Spec{}, err
	}
	groups, err := l.shape(exact)
	if err != nil {
		return frame.Spec{}, err
	}

	var compact bytes.Buffer
	if err := json.Compact(&compact, []byte(content)); err != nil {
		return frame.Spec{}, err
	}
	settings := setting.Map{"blocks": json.RawMessage(compact.Bytes()), "line": number, "exact": exact}
	return frame.Spec{N: s.N, Map: settings, Groups: groups}, nil
}

func words(s frame.Spec) string {
	var named struct{ Label string }
	if json.Unmarshal(s.Structure("blocks"), &named) == nil && named.Label != "" {
		return named.Label
	}
	return fmt.Sprintf("the frame on line %d", s.Int("line"))
}

func remedy(s frame.Space) string {
	if s.Flag("exact", true) {
		return "give the frames more points or other bases, or set exact = false, which lets a linear function be added last"
	}
	return "give the frames more points or other bases"
}
