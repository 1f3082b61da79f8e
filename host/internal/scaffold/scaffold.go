// Package scaffold writes a new strategy that works as it is.
package scaffold

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"al.essio.dev/pkg/shellescape"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"

	"polarsearch/host/internal/text"
	"polarsearch/plugins/examples"
	"polarsearch/plugins/protocol"
)

const exampleName = "hillclimb"

var unsafeInName = regexp.MustCompile(`[^a-z0-9_-]+`)

// nameOf makes a folder's name fit for a module, a program and a strategy.
func nameOf(dir string) string {
	abs, _ := filepath.Abs(dir)
	return cmp.Or(strings.Trim(unsafeInName.ReplaceAllString(strings.ToLower(filepath.Base(abs)), "-"), "-_"), "mine")
}

// example returns the files of an example, under the given strategy name.
func example(folder, name string) (map[string][]byte, error) {
	entries, err := examples.Files.ReadDir(folder)
	files := map[string][]byte{}
	for _, entry := range entries {
		data, readErr := examples.Files.ReadFile(folder + "/" + entry.Name())
		files[entry.Name()], err = bytes.ReplaceAll(data, []byte(exampleName), []byte(name)), errors.Join(err, readErr)
	}
	return files, err
}

func write(dir string, files map[string][]byte) error {
	if entries, err := os.ReadDir(dir); len(entries) > 0 {
		return fmt.Errorf("%s: it is not empty; name a new folder", dir)
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return text.PathError(dir, err)
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return text.PathError(dir, err)
	}
	for name, data := range files {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// Go writes a Go strategy, and returns the commands that build, check and run it.
// sdk is the folder with the SDK's source, or empty to look for one.
func Go(dir, sdk string) (commands []string, err error) {
	if sdk, err = findSDK(sdk); err != nil {
		return nil, err
	}
	name := nameOf(dir)
	files, err := example(exampleName, name)
	if err != nil {
		return nil, err
	}
	if files["go.sum"], err = os.ReadFile(filepath.Join(sdk, "go.sum")); err != nil {
		return nil, err
	}
	module, err := os.ReadFile(filepath.Join(sdk, "go.mod"))
	if err != nil {
		return nil, err
	}
	// With the SDK's own requirements and sums, the module builds without `go mod tidy`.
	_, requirements, _ := strings.Cut(string(module), "\n")
	files["go.mod"] = fmt.Appendf(nil, "module strategy.local/%s\n%s\nrequire polarsearch v0.0.0\n\nreplace polarsearch => %s\n", name, requirements, strconv.Quote(sdk))
	program := "./" + name
	if runtime.GOOS == "windows" {
		program += ".exe"
	}
	return []string{"go build -o " + program, "search plugin check " + program, "search --config config.toml"}, write(dir, files)
}

var moduleLine = regexp.MustCompile(`^module polarsearch\r?\n`)

// findSDK looks above the working folder and above the program, for a checkout or an unpacked release.
func findSDK(given string) (string, error) {
	starts := []string{given}
	if given == "" {
		program, _ := os.Executable()
		program, _ = filepath.EvalSymlinks(program)
		starts = []string{".", filepath.Dir(program)}
	}
	for _, start := range starts {
		dir, err := filepath.Abs(start)
		for previous := ""; err == nil && dir != previous; previous, dir = dir, filepath.Dir(dir) {
			for _, candidate := range []string{dir, filepath.Join(dir, "sdk")} {
				if module, _ := os.ReadFile(filepath.Join(candidate, "go.mod")); moduleLine.Match(module) {
					return candidate, nil
				}
			}
		}
	}
	if given != "" {
		return "", fmt.Errorf("--sdk: %s is not a checkout of polarsearch, nor an unpacked release", given)
	}
	return "", errors.New("cannot find the SDK's source; name a checkout of polarsearch or an unpacked release with --sdk")
}

// Python writes a Python strategy, and returns the commands that check and run it.
func Python(dir string) (commands []string, err error) {
	files, err := example("python", nameOf(dir))
	if err != nil {
		return nil, err
	}
	if files["strategy.binpb"], err = proto.Marshal(protodesc.ToFileDescriptorProto(protocol.File_strategy_proto)); err != nil {
		return nil, err
	}
	python, ready := findPython()
	files["config.toml"] = bytes.Replace(files["config.toml"], []byte(`"python3"`), []byte(strconv.Quote(python)), 1)
	if python = shellescape.Quote(python); !ready {
		commands = append(commands, python+" -m pip install -r requirements.txt")
	}
	return append(commands, "search plugin check "+python+" strategy.py", "search --config config.toml"), write(dir, files)
}

// findPython prefers an interpreter that has the packages already.
func findPython() (python string, ready bool) {
	for _, python := range []string{"python3", "/usr/bin/python3", "python"} {
		// The probe must not import what lies in the user's folder.
		probe := exec.Command(python, "-c", "import sys; del sys.path[0]; import grpc, google.protobuf")
		if probe.Run() == nil {
			return python, true
		}
	}
	if runtime.GOOS == "windows" {
		return "python", false
	}
	return "python3", false
}
