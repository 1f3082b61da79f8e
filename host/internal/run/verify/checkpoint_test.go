package verify

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"polarsearch/core/immunity"
	"polarsearch/host/internal/function/checkpoint/checkpointtest"
	"polarsearch/host/internal/run/store"
)

func TestAVerificationThatIsStoppedAfterEachEighthEnds(t *testing.T) {
	check := func(ctx context.Context, c immunity.Checkpoint) (outcome string, err error) {
		v := &Verifier{
			Options: immunity.Options{Workers: 1, Checkpoint: c},
			Report:  func(o *Outcome) { outcome += fmt.Sprint(*o) },
		}
		err = v.Path(ctx, "../../../../records/n14.json")
		return outcome, err
	}
	checkpointtest.Eighths(t, func() checkpointtest.Check { return check })
}

func TestACheckpointMustBeApartFromTheRun(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, dir := range []string{"run", "other", "split/shard-0-of-2"} {
		if err := os.MkdirAll(filepath.Join(dir, store.ChecksFolder), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, store.HeaderFile), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for link, target := range map[string]string{"into": "run/checks", "run/out": os.TempDir()} {
		if err := os.Symlink(target, link); err != nil {
			t.Skip("there are no links here:", err)
		}
	}

	for _, c := range []struct {
		checkpoint, path string
		isApart          bool
	}{
		{checkpoint: "saved", path: "run", isApart: true},
		{checkpoint: "run-saved", path: "run/best.json", isApart: true},
		{checkpoint: "other/mine", path: "run", isApart: true},
		{checkpoint: "run", path: "run"},
		{checkpoint: "run/checks", path: "run"},
		{checkpoint: "run/new/deeper", path: "run/best.json"},
		{checkpoint: "run/checks", path: "copy-of-best.json"},
		{checkpoint: "into", path: "run"},
		{checkpoint: "run/out", path: "run"},
		{checkpoint: "split/new", path: "split/shard-0-of-2/best.json"},
		{checkpoint: "split/shard-0-of-2/checks", path: "split"},
	} {
		if err := CheckApart(c.checkpoint, []string{c.path}); (err == nil) != c.isApart {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
