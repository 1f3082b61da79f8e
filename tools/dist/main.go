// Command dist builds the release archives and their checksums. Run it through `make dist`.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	root = ".."
	out  = "../dist"
)

// contents maps each path in an archive to its source. sdk/ is a Go module with all that a strategy imports.
var contents = map[string]string{
	"README.md": "README.md", "docs": "docs", "configs": "configs",
	"sdk/go.mod": "go.mod", "sdk/go.sum": "go.sum", "sdk/core": "core", "sdk/plugins": "plugins", "sdk/internal": "internal",
}

func main() {
	if err := build(); err != nil {
		log.Fatal(err)
	}
}

func goCommand(env []string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir, cmd.Env, cmd.Stderr = root, append(os.Environ(), env...), os.Stderr
	return cmd.Output()
}

func build() error {
	output, err := goCommand(nil, "run", "-trimpath", "./host/cmd/search", "--version")
	if err != nil {
		return err
	}
	words := strings.Fields(string(output))
	if err := errors.Join(os.RemoveAll(out), os.Mkdir(out, 0o755)); err != nil {
		return err
	}
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			name, data, err := archive(words[len(words)-1], system, processor)
			if err == nil {
				err = os.WriteFile(filepath.Join(out, name), data, 0o644)
			}
			if err != nil {
				return err
			}
			fmt.Println("dist/" + name)
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
		}
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o644)
}

func archive(version, system, processor string) (name string, data []byte, err error) {
	stage, err := os.MkdirTemp("", "dist")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = fmt.Sprintf("polarsearch-%s-%s-%s", version, system, processor)
	for to, from := range contents {
		if err := copyTree(filepath.Join(stage, name, to), filepath.Join(root, from)); err != nil {
			return "", nil, err
		}
	}
	// Given a folder, go build names the program as its system wants.
	env := []string{"CGO_ENABLED=0", "GOOS=" + system, "GOARCH=" + processor}
	if _, err := goCommand(env, "build", "-trimpath", "-ldflags=-s -w", "-o", filepath.Join(stage, name), "./host/cmd/search"); err != nil {
		return "", nil, err
	}
	var b bytes.Buffer
	if system == "windows" {
		w := zip.NewWriter(&b)
		err = errors.Join(w.AddFS(os.DirFS(stage)), w.Close())
		return name + ".zip", b.Bytes(), err
	}
	err = writeTar(&b, os.DirFS(stage))
	return name + ".tar.gz", b.Bytes(), err
}

func writeTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	t := tar.NewWriter(compressed)
	return errors.Join(t.AddFS(files), t.Close(), compressed.Close())
}

// copyTree copies a file or a folder, less Python's caches and the Go source among the configs.
func copyTree(to, from string) error {
	return filepath.WalkDir(from, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || strings.HasSuffix(path, ".pyc") || filepath.Base(from) == "configs" && strings.HasSuffix(path, ".go") {
			return err
		}
		target := to + strings.TrimPrefix(path, from)
		data, err := os.ReadFile(path)
		return errors.Join(err, os.MkdirAll(filepath.Dir(target), 0o755), os.WriteFile(target, data, 0o644))
	})
}
