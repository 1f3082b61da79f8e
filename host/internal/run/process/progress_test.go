//go:build unix

package process

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"

	"polarsearch/plugins/protocol"
)

// An answerer stands in for a plugin's Progress service, and counts the questions.
type answerer struct {
	asked atomic.Int64
	err   error
}

func (a *answerer) Steps(context.Context, *protocol.StepsRequest, ...grpc.CallOption) (*protocol.StepsReply, error) {
	a.asked.Add(1)
	return &protocol.StepsReply{Steps: 7}, a.err
}

func TestQuestionsOnProgressAreFew(t *testing.T) {
	for name, c := range map[string]struct {
		round       time.Duration
		err         error
		least, most int64
	}{
		"a short round":          {round: askInterval / 2},
		"a plugin that fails":    {round: time.Hour, err: errors.New("unimplemented"), least: 1, most: 1},
		"a plugin that is stuck": {round: 24 * time.Hour, least: 2, most: 40},
	} {
		synctest.Test(t, func(t *testing.T) {
			plugin := &answerer{err: c.err}
			var told int64
			stop := (&instance{progress: plugin}).follow(t.Context(), func(steps int64) { told = steps })
			time.Sleep(c.round)
			stop()

			if asked := plugin.asked.Load(); asked < c.least || asked > c.most {
				t.Errorf("%s was asked %d times", name, asked)
			}
			if wasAnswered := c.least > 0 && c.err == nil; wasAnswered != (told == 7) {
				t.Errorf("%s: the caller was told of %d steps", name, told)
			}
		})
	}
}
