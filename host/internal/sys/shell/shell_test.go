package shell

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

func TestWindowsWords(t *testing.T) {
	typed := map[string]string{
		`C:\runs\m7-1`:  `C:\runs\m7-1`,
		`--resume`:      `--resume`,
		`-run.1`:        `"-run.1"`,
		``:              `""`,
		`C:\My Runs\a`:  `"C:\My Runs\a"`,
		`it's;a,b&(c)`:  `"it's;a,b&(c)"`,
		`@home`:         `"@home"`,
		`$(date) it's`:  `'$(date) it''s'`,
		"a`n":           "'a`n'",
		`“Ann’s” "run"`: `'“Ann’’s” "run"'`,
	}
	for word, want := range typed {
		if got := quoteWindows(word); got != want {
			t.Errorf("%s is typed as %s, want %s", word, got, want)
		}
	}
}

func TestWindowsCommands(t *testing.T) {
	typed := map[string][]string{
		`search --resume "my run"`:             {"search", "--resume", "my run"},
		`& "C:\Program Files\search.exe" eval`: {`C:\Program Files\search.exe`, "eval"},
	}
	for want, words := range typed {
		if got := commandWindows(words); got != want {
			t.Errorf("%q is typed as %s, want %s", words, got, want)
		}
	}
}

func TestAPOSIXShellReadsTheWordsBack(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there is no POSIX shell")
	}
	words := []string{"", "my run", "it's", `"$HOME"`, "`date`", `a\b`, "*", "~", "a;b", "#"}
	line := Command(append([]string{"printf", `%s\n`}, words...)...) + " " + Quote("the end")

	output, err := exec.Command("sh", "-c", line).Output()
	if want := strings.Join(words, "\n") + "\nthe end\n"; err != nil || string(output) != want {
		t.Errorf("%s printed %q (%v), want %q", line, output, err, want)
	}
}
