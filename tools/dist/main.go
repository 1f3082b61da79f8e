// Command dist builds the release archives, the Python wheels and their checksums. Run it through
// `make dist`, or through `make wheel` for this platform's wheel alone.
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

const (
	root = ".."
	out  = "../dist"
)

// contents maps each path in an archive to its source. sdk/ is a Go module with all that a strategy imports.
var contents = map[string]string{
	"README.md":      "README.md",
	"docs":           "docs",
	"configs":        "configs",
	"sdk/go.mod":     "go.mod",
	"sdk/go.sum":     "go.sum",
	"sdk/core":       "core",
	"sdk/plugins":    "plugins",
	"sdk/internal":   "internal",
	"sdk/strategies": "strategies",
}

func main() {
	folder := flag.String("wheel", "", "only write this platform's wheel, into this folder")
	editable := flag.Bool("editable", false, "with -wheel, write one that refers to the package in this checkout")
	flag.Parse()

	version, err := programVersion()
	if err != nil {
		log.Fatal(err)
	}
	switch {
	case *folder == "":
		err = buildAll(version)
	case *editable:
		err = buildWheel(version, *folder, editableWheel)
	default:
		err = buildWheel(version, *folder, wheel)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// goCommand runs go in the main module, with more variables in its environment, and returns its output.
func goCommand(env []string, args ...string) ([]byte, error) {
	cmd := exec.Command("go", args...)
	cmd.Dir = root
	cmd.Env = append(os.Environ(), env...)
	cmd.Stderr = os.Stderr
	return cmd.Output()
}

// programVersion asks the program for its version, which is the last word that it prints.
func programVersion() (string, error) {
	output, err := goCommand([]string{"CGO_ENABLED=0"}, "run", "-trimpath", "./host/cmd/search", "--version")
	if err != nil {
		return "", err
	}
	words := strings.Fields(string(output))
	if len(words) == 0 {
		return "", fmt.Errorf("search --version printed %q", output)
	}
	return words[len(words)-1], nil
}

func buildWheel(version, folder string, pack packer) error {
	here := platform{system: runtime.GOOS, processor: runtime.GOARCH}
	b, err := compile(here)
	if err != nil {
		return err
	}
	name, data, err := pack(version, b)
	if err != nil {
		return err
	}

	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	fmt.Println(name)
	return os.WriteFile(filepath.Join(folder, name), data, 0o644)
}

// A packer returns the file name and the content of one of a platform's releases.
type packer func(version string, b build) (name string, data []byte, err error)

func buildAll(version string) error {
	if err := os.RemoveAll(out); err != nil {
		return err
	}
	if err := os.Mkdir(out, 0o755); err != nil {
		return err
	}

	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, processor := range []string{"amd64", "arm64"} {
			more, err := release(version, platform{system: system, processor: processor})
			if err != nil {
				return err
			}
			sums = append(sums, more...)
		}
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums, 0o644)
}

// release writes one platform's archive and wheel, and returns their lines of checksums.
func release(version string, p platform) (sums []byte, err error) {
	b, err := compile(p)
	if err != nil {
		return nil, err
	}

	for _, pack := range []packer{archive, wheel} {
		name, data, err := pack(version, b)
		if err != nil {
			return nil, err
		}
		if err := os.WriteFile(filepath.Join(out, name), data, 0o644); err != nil {
			return nil, err
		}
		fmt.Println("dist/" + name)
		sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(data), name)
	}
	return sums, nil
}

// A build is a platform's program, with the notices that must go wherever it goes.
type build struct {
	platform
	binary, notices []byte
}

func compile(p platform) (build, error) {
	stage, err := os.MkdirTemp("", "dist")
	if err != nil {
		return build{}, err
	}
	defer os.RemoveAll(stage)

	path := filepath.Join(stage, p.program())
	env := []string{"CGO_ENABLED=0", "GOOS=" + p.system, "GOARCH=" + p.processor}
	_, err = goCommand(env, "build", "-trimpath", "-ldflags=-s -w", "-o", path, "./host/cmd/search")
	if err != nil {
		return build{}, err
	}
	binary, err := os.ReadFile(path)
	if err != nil {
		return build{}, err
	}
	notices, err := noticesOf(binary)
	if err != nil {
		return build{}, err
	}
	return build{platform: p, binary: binary, notices: notices}, nil
}

// archive returns the file name and the content of one platform's archive, which unpacks into one folder.
func archive(version string, b build) (name string, data []byte, err error) {
	stage, err := os.MkdirTemp("", "dist")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)

	name = fmt.Sprintf("polarsearch-%s-%s-%s", version, b.system, b.processor)
	folder := filepath.Join(stage, name)
	for to, from := range contents {
		if err := copyTree(filepath.Join(folder, to), filepath.Join(root, from)); err != nil {
			return "", nil, err
		}
	}
	if err := os.WriteFile(filepath.Join(folder, b.program()), b.binary, 0o755); err != nil {
		return "", nil, err
	}
	if err := os.WriteFile(filepath.Join(folder, noticesFile), b.notices, 0o644); err != nil {
		return "", nil, err
	}

	extension, write := ".tar.gz", writeTar
	if b.system == "windows" {
		extension, write = ".zip", writeZip
	}
	var packed bytes.Buffer
	if err := write(&packed, os.DirFS(stage)); err != nil {
		return "", nil, err
	}
	return name + extension, packed.Bytes(), nil
}

func writeZip(w io.Writer, files fs.FS) error {
	z := zip.NewWriter(w)
	if err := z.AddFS(files); err != nil {
		return err
	}
	return z.Close()
}

func writeTar(w io.Writer, files fs.FS) error {
	compressed := gzip.NewWriter(w)
	t := tar.NewWriter(compressed)
	if err := t.AddFS(files); err != nil {
		return err
	}
	if err := t.Close(); err != nil {
		return err
	}
	return compressed.Close()
}

// copyTree copies a file or a folder, less Python's caches and the Go source among the configs.
func copyTree(to, from string) error {
	return filepath.WalkDir(from, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		pythonCache := strings.HasSuffix(path, ".pyc")
		goAmongConfigs := filepath.Base(from) == "configs" && strings.HasSuffix(path, ".go")
		if entry.IsDir() || pythonCache || goAmongConfigs {
			return nil
		}

		data, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		target := to + strings.TrimPrefix(path, from)
		if err := os.MkdirAll(filepath.Dir(target), 0o755); err != nil {
			return err
		}
		return os.WriteFile(target, data, 0o644)
	})
}
