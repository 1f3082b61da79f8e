package config

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"polarsearch/configs"
	"polarsearch/host/internal/sys/text/texttest"
)

const sample = `# β
m = 5
time = "90s"
[family]
name = "band"
generator = [1, 5]
gap = "free"
[[strategy]]
name = "mine"
command = ["./mine", "a b"]
timeout = "2m"
params = { heat = 2.0, count = 3, mode = "x" }
`

func TestSavedFormsReadLikeTheCleanOne(t *testing.T) {
	path := filepath.Join(t.TempDir(), "c.toml")
	want, err := Parse(path, []byte(sample))
	if err != nil {
		t.Fatal(err)
	}
	for name, data := range texttest.Savings(sample) {
		if err := os.WriteFile(path, data, 0o666); err != nil {
			t.Fatal(err)
		}
		if got, err := Load(path); err != nil || !got.SameSearch(want) || got.Time != want.Time {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
}

func TestErrorsNameThePlaceAndTheCause(t *testing.T) {
	const strategy = "\n[[strategy]]\nname = 'random'\n"
	for _, c := range [][2]string{
		{"m = 7\nsed = 1" + strategy, `unknown key "sed"; did you mean "seed"?`},
		{"M = 7" + strategy, `did you mean "m"?`},
		{"m = 13" + strategy, "m: 13 is not allowed; use an integer from 2 to 12"},
		{"m = '7'" + strategy, `m: the string "7" is not allowed`},
		{"m = 7.0" + strategy, "m: the decimal 7 is not allowed"},
		{strategy, "m: it is missing"},
		{"m = 7", "strategy: it is missing"},
		{"m = 7\nstrategy = []", "[[strategy]]"},
		{"m = 7\n[strategy]\nname = 'random'", "double brackets"},
		{"m = 7\ntime = 30" + strategy, `time: 30 is not allowed; use a time such as "90s"`},
		{"m = 7\nrounds = 0" + strategy, "rounds: 0 is not allowed"},
		{"m = 4\ntarget = 200" + strategy, "from 1 to 128"},
		{"m = 7\nfamily = 'polar'" + strategy, "a table, such as [family]"},
		{"m = 7\n[family]\nname = 'poler'" + strategy, `did you mean "polar"?`},
		{"m = 7\n[family]\nspread = 'field'" + strategy, `unknown key "family.spread"`},
		{"m = 7\n[family]\nshift = [1, 'a']" + strategy, `family.shift: this list is not allowed`},
		{"m = 7\n[require]\nfaa = 'yes'" + strategy, "require.faa"},
		{"m = 7" + strategy + "walker = 3", `did you mean "strategy[1].walkers"?`},
		{"m = 7" + strategy + "command = './mine'", "a list of strings"},
		{"m = 7\n[family]\nname = polar", "line 3"},
		{"m = 7\n[family]\nname = “polar”", "straight quotes"},
		{"m = 7\n# caf\xe9", "line 2: it is not UTF-8"},
		{"m = " + strings.Repeat("[", 5000), "the limit"},
	} {
		_, err := Parse("my.toml", []byte(c[0]))
		if err == nil || !strings.HasPrefix(err.Error(), "my.toml: ") || !strings.Contains(err.Error(), c[1]) {
			t.Errorf("%.60q: got %v, want %q in it", c[0], err, c[1])
		}
	}
}

// FuzzParse also holds that what is accepted is written back as the same search.
func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	names, _ := fs.Glob(configs.Files, "*.toml")
	for _, name := range names {
		if _, err := Parse(name, Ready("configs/"+name)); err != nil {
			f.Error(err)
		}
		f.Add(Ready("configs/" + name))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		c, err := Parse("c.toml", data)
		if err != nil {
			return
		}
		written, err := c.TOML()
		if err != nil {
			t.Fatal(err)
		}
		again, err := Parse("elsewhere/c.toml", []byte(written))
		if err != nil || !again.SameSearch(c) || again.Time != c.Time || again.Rounds != c.Rounds {
			t.Errorf("it was written as\n%s\nwhich gives %+v, %v", written, again, err)
		}
	})
}
