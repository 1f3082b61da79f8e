package disk

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func oldFile(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "best.json")
	if err := Replace(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	return path
}

// wantOnly checks that a file has the given content, and that nothing lies beside it.
func wantOnly(t *testing.T, path, want string) {
	t.Helper()
	data, err := ReadFile(path)
	if err != nil || string(data) != want {
		t.Errorf("the file holds %q (%v), want %q", data, err, want)
	}
	entries, err := os.ReadDir(filepath.Dir(path))
	if err != nil || len(entries) != 1 {
		t.Errorf("the folder holds %v (%v)", entries, err)
	}
}

func TestAReaderKeepsTheOldFile(t *testing.T) {
	for _, s := range []system{native, sharing} {
		path := oldFile(t)
		reader, err := s.open(path)
		if err != nil {
			t.Fatal(err)
		}
		defer reader.Close()

		if err := s.replace(path, []byte("new")); err != nil {
			t.Fatal(err)
		}
		wantOnly(t, path, "new")
		if data, err := io.ReadAll(reader); string(data) != "old" {
			t.Errorf("the reader got %q (%v)", data, err)
		}
	}
}

func TestWindowsWaitsForAReaderThatDoesNotShare(t *testing.T) {
	tests := []struct {
		refusal  error
		refusals int
		want     string
	}{
		{refusal: accessDenied, refusals: 3, want: "new"},
		{refusal: sharingViolation, refusals: tries, want: "new"},
		{refusal: sharingViolation, refusals: tries + 1, want: "old"},
		{refusal: fs.ErrInvalid, refusals: 1, want: "old"},
	}
	for _, test := range tests {
		left := test.refusals
		held := sharing
		held.rename = func(from, to string) error {
			if left == 0 {
				return sharing.rename(from, to)
			}
			left--
			return &os.LinkError{Op: "rename", Old: from, New: to, Err: test.refusal}
		}

		path := oldFile(t)
		err := patient(held, func(time.Duration) {}).replace(path, []byte("new"))
		if failed := errors.Is(err, test.refusal); failed != (test.want == "old") {
			t.Errorf("%+v: the error is %v", test, err)
		}
		wantOnly(t, path, test.want)
	}
}

func TestSharedReadersFollowLinks(t *testing.T) {
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(oldFile(t), link); err != nil {
		t.Skip(err)
	}
	file, err := sharing.open(link)
	if err != nil {
		t.Fatal(err)
	}
	file.Close()
}

func TestAMissingFile(t *testing.T) {
	path := oldFile(t)
	for range 2 {
		if err := Remove(path); err != nil {
			t.Fatal(err)
		}
	}

	_, errRead := ReadFile(path)
	errReplace := Replace(filepath.Join(path, "inner"), nil)
	for _, err := range []error{errRead, errReplace} {
		if !errors.Is(err, fs.ErrNotExist) || !strings.HasPrefix(err.Error(), path) {
			t.Errorf("the error is %v", err)
		}
	}
}

func TestOnlyTheFirstCreatesAFile(t *testing.T) {
	withoutLinks := native
	withoutLinks.link = func(_, _ string) error { return errors.ErrUnsupported }

	for _, s := range []system{native, withoutLinks} {
		path := filepath.Join(t.TempDir(), "file")
		if err := s.create(path, []byte("first")); err != nil {
			t.Fatal(err)
		}
		if err := s.create(path, []byte("second")); !errors.Is(err, fs.ErrExist) {
			t.Errorf("the second got %v", err)
		}
		wantOnly(t, path, "first")
	}
}
