//go:build integration && unix

package process

import (
	"context"
	"os"
	"path/filepath"
	"testing"
	"time"

	"polarsearch/plugins/protocol"
)

const slowStrategy = `import time
from polarsearch import Strategy, serve

def play(r):
    for _ in range(3):
        r.offer({"frame": 0, "points": []})
    time.sleep(600)

serve(Strategy(name="slow", version="1", play=play))
`

func TestIntegrationAPythonPluginReportsItsOffers(t *testing.T) {
	dir, command := pythonPlugin(t)
	err := os.WriteFile(filepath.Join(dir, "strategy.py"), []byte(slowStrategy), 0o666)
	if err != nil {
		t.Fatal(err)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	round := func(ctx context.Context, c protocol.StrategyClient) error {
		_, err := c.Round(ctx, &protocol.RoundRequest{})
		return err
	}
	var told int64
	err = newPool(t, command).Follow(ctx, time.Minute, round, func(steps int64) {
		told = steps
		if steps == 3 {
			cancel()
		}
	})
	if told != 3 {
		t.Errorf("%d steps were reported, and the round ended with %v", told, err)
	}
}
