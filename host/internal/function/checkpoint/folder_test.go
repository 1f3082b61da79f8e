package checkpoint

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"
)

const (
	system      = "n16-00112233445566778899aabbccddeeff-annihilator-d7"
	otherSystem = "n16-ff112233445566778899aabbccddeeff-annihilator-d7"
	solver      = "elimination"
)

var state = item{system: system, part: solver}

// A bench is a Folder with a clock that the test moves, and the warnings that it gave.
type bench struct {
	*Folder
	time     time.Duration
	warnings []string
}

func newBench(dir string) *bench {
	b := &bench{}
	b.Folder = New(dir, func(format string, args ...any) {
		b.warnings = append(b.warnings, fmt.Sprintf(format, args...))
	})
	b.now = func() time.Duration { return b.time }
	return b
}

func writing(content string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, content)
		return err
	}
}

func into(content *string) func(io.Reader) error {
	return func(r io.Reader) error {
		data, err := io.ReadAll(r)
		*content = string(data)
		return err
	}
}

// resume begins a system as a computation does, and returns its state, or "".
func (f *Folder) resume(system string) (content string) {
	if !f.Recall(system, into(&content)) {
		f.Load(system, solver, into(&content))
	}
	return content
}

func encoded(i item, content string) []byte {
	var file bytes.Buffer
	_ = i.encode(&file, atEnd, writing(content))
	return file.Bytes()
}

func put(t *testing.T, dir, name string, data []byte) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
		t.Fatal(err)
	}
}

func namesIn(dir string) (names []string) {
	files, _ := os.ReadDir(dir)
	for _, file := range files {
		names = append(names, file.Name())
	}
	return names
}

func TestAFileThatIsNotSoundIsNeverRead(t *testing.T) {
	sound := encoded(state, "the state")
	causes := map[string]string{
		string(encoded(item{system: otherSystem, part: solver}, "x")):  "another function",
		string(encoded(item{system: system + "0", part: solver}, "x")): "another system",
		string(encoded(item{system: system, part: answerPart}, "x")):   "another system",
		strings.Replace(string(sound), "check 1", "check 2", 1):        "format version 2",
		strings.ReplaceAll(string(sound), "\n", "\r\n"):                "damaged",
		string(sound) + "\n":             "damaged",
		string(make([]byte, len(sound))): "damaged",
	}
	for i := range sound {
		causes[string(sound[:i])] = "damaged"
		flipped := bytes.Clone(sound)
		flipped[i] ^= 0x80
		causes[string(flipped)] = "damaged"
	}

	dir := t.TempDir()
	for file, cause := range causes {
		put(t, dir, state.fileName(), []byte(file))
		b := newBench(dir)
		if got := b.resume(system); got != "" || len(b.warnings) != 1 || !strings.Contains(b.warnings[0], cause) {
			t.Fatalf("%q: read %q, warned %q, want %q", file, got, b.warnings, cause)
		}
		if names := namesIn(dir); !slices.Equal(names, []string{state.fileName() + asideEnding}) {
			t.Fatalf("%q: the folder holds %q", file, names)
		}
	}

	put(t, dir, state.fileName(), sound)
	if got := newBench(dir).resume(system); got != "the state" {
		t.Errorf("the sound file gave %q", got)
	}
}

func TestAFolderInTheFilesPlaceIsSetAside(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, state.fileName()), 0o777); err != nil {
		t.Fatal(err)
	}
	b := newBench(dir)
	b.resume(system)
	b.Save(system, solver, writing("new"))
	if got := newBench(dir).resume(system); got != "new" || len(b.warnings) != 1 {
		t.Errorf("read %q, warned %q", got, b.warnings)
	}
}

func TestAnAnswerRemovesItsStatesAndNothingElse(t *testing.T) {
	dir := t.TempDir()
	theirs := []string{"notes.check", system + ".txt", state.fileName() + ".bak", state.fileName() + ".tmp"}
	other := item{system: otherSystem, part: solver}.fileName()
	ours := []string{other, temporaryName(state.fileName()), item{system: system, part: "iteration"}.fileName()}
	for _, name := range slices.Concat(theirs, ours) {
		put(t, dir, name, nil)
	}
	expect := func(want []string) {
		t.Helper()
		if got := namesIn(dir); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("the folder holds %q", got)
		}
	}

	b := newBench(dir)
	b.resume(system)
	b.Save(system, solver, writing("state"))
	b.Finish(system, writing("answer"))
	expect(slices.Concat(theirs, []string{other, item{system: system, part: answerPart}.fileName()}))

	b.Clear()
	expect(theirs)
}

func TestOnlyTheWorkOfOthersIsCalledTakenUp(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "checks")
	first := newBench(dir)
	first.resume(system)
	first.Finish(system, writing("quick"))
	if first.Advanced() || namesIn(filepath.Dir(dir)) != nil {
		t.Error("an answer that took no time was kept")
	}

	first.resume(system)
	first.time += time.Second
	first.Finish(system, writing("slow"))
	first.resume(otherSystem)
	first.Save(otherSystem, solver, writing("state"))
	if got := first.resume(system); got != "slow" || !first.Advanced() || first.TakenUp() != "" {
		t.Errorf("its own answer is %q, and it has advanced: %t", got, first.Advanced())
	}

	second := newBench(dir)
	second.resume(system)
	second.resume(otherSystem)
	want := "taken up from " + dir + ": 1 answer and 1 unfinished computation"
	if got := second.TakenUp(); got != want || second.TakenUp() != "" || second.Advanced() {
		t.Errorf("got %q, and it has advanced: %t", got, second.Advanced())
	}
}

// A fullFile is on a disk that has no room.
type fullFile struct{ file }

func (fullFile) Write([]byte) (int, error) { return 0, syscall.ENOSPC }

func TestAFullDiskKeepsTheEarlierState(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, state.fileName(), encoded(state, "earlier"))

	b := newBench(dir)
	b.create = func(path string) (file, error) {
		made, err := createNew(path)
		return fullFile{made}, err
	}
	b.resume(system)
	b.Save(system, solver, writing("later"))
	b.Save(system, solver, writing("later still"))
	b.Finish(system, writing("answer"))

	cause := dir + ": " + syscall.ENOSPC.Error()
	if len(b.warnings) != 1 || !strings.Contains(b.warnings[0], cause) || b.Fault() == nil || b.Advanced() {
		t.Errorf("warned %q, fault %v, advanced: %t", b.warnings, b.Fault(), b.Advanced())
	}
	if got := newBench(dir).resume(system); got != "earlier" || len(namesIn(dir)) != 1 {
		t.Errorf("read %q from %q", got, namesIn(dir))
	}

	b.create = createNew
	b.Save(system, solver, writing("with room"))
	if got := newBench(dir).resume(system); got != "with room" || b.Fault() != nil {
		t.Errorf("read %q, fault %v", got, b.Fault())
	}
}

func TestWritersThatShareAFolderLeaveWholeFiles(t *testing.T) {
	dir := t.TempDir()
	const size = 2 * bufferBytes
	var writers sync.WaitGroup
	for _, letter := range []string{"a", "b", "c"} {
		writers.Go(func() {
			for range 10 {
				f := New(dir, t.Errorf)
				if got := f.resume(system); got != "" && got != strings.Repeat(got[:1], size) {
					t.Error("a state is a mixture")
				}
				f.Save(system, solver, writing(strings.Repeat(letter, size)))
			}
		})
	}
	writers.Wait()

	if got := New(dir, t.Errorf).resume(system); len(got) != size || len(namesIn(dir)) != 1 {
		t.Errorf("read %d bytes from %q", len(got), namesIn(dir))
	}
}

// A job is a system whose work and whose saves take set times, on the clock of a bench.
type job struct{ work, save time.Duration }

// run works until the end, or until it is killed after the given time. It returns the time that it took.
func (j job) run(dir string, life time.Duration) (took time.Duration, finished bool) {
	b := newBench(dir)
	b.create = func(path string) (file, error) {
		made, err := createNew(path)
		return unsynced{made}, err
	}

	var done time.Duration
	b.Recall(system, nil)
	b.Load(system, solver, func(r io.Reader) error {
		b.time += j.save
		_, err := fmt.Fscan(r, &done)
		return err
	})

	step := j.work / 10_000
	for done < j.work {
		b.time += step
		done += step
		if b.time >= life {
			return life, false
		}
		if b.Due(system) && b.time+j.save < life {
			b.Save(system, solver, func(w io.Writer) error {
				b.time += j.save
				_, err := fmt.Fprint(w, int64(done))
				return err
			})
		}
	}
	return b.time, true
}

// An unsynced file spares the test the wait for the disk.
type unsynced struct{ file }

func (unsynced) Sync() error { return nil }

func TestSavesAreCheapAndSoonEnough(t *testing.T) {
	for _, j := range []job{
		{work: 2 * time.Second, save: 2 * time.Millisecond},
		{work: 3 * time.Second, save: 20 * time.Millisecond},
		{work: time.Minute, save: 500 * time.Millisecond},
		{work: 20 * time.Minute, save: 100 * time.Millisecond},
	} {
		whole, _ := j.run(t.TempDir(), 2*j.work)
		if share := float64(whole-j.work) / float64(whole); share > 0.04 {
			t.Errorf("%+v: saving takes %.1f%% of the time", j, 100*share)
		}

		dir := t.TempDir()
		finished := false
		for starts := 0; starts < 16 && !finished; starts++ {
			_, finished = j.run(dir, whole/8)
		}
		if !finished {
			t.Errorf("%+v: killed after each eighth, it has not ended after 16 starts", j)
		}
	}
}

func TestEveryAnswerOfALongCheckIsKept(t *testing.T) {
	large := strings.Replace(system, "n16", "n18", 1)
	b := newBench(t.TempDir())
	b.resume(large)
	b.Finish(large, writing("quick"))
	if got := newBench(b.dir).resume(large); got != "quick" {
		t.Errorf("got %q", got)
	}
}
