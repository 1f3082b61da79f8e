// Package scaffold writes a new strategy that works as it is.
package scaffold

import (
	"bytes"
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

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protodesc"

	"polarsearch/host/internal/sys/text"
	"polarsearch/plugins/examples"
	"polarsearch/plugins/protocol"
)

// exampleName is the name of the Go example's folder, and of the strategy in both examples.
const exampleName = "hillclimb"

// Program stands for this program as the first word of a Command.
const Program = "search"

// A Command is the words of a step that the user takes next, in the new folder.
type Command []string

var unsafeInName = regexp.MustCompile(`[^a-z0-9_-]+`)

// nameOf makes a folder's name fit for a module, a program and a strategy.
func nameOf(dir string) string {
	// A path such as "." has its name only in full.
	if full, err := filepath.Abs(dir); err == nil {
		dir = full
	}
	name := strings.ToLower(filepath.Base(dir))
	name = unsafeInName.ReplaceAllString(name, "-")
	name = strings.Trim(name, "-_")
	if name == "" {
		return "mine"
	}
	return name
}

// example returns the files of an example, under the given strategy name.
func example(folder, name string) (map[string][]byte, error) {
	entries, err := examples.Files.ReadDir(folder)
	if err != nil {
		return nil, err
	}

	files := map[string][]byte{}
	for _, entry := range entries {
		data, err := examples.Files.ReadFile(folder + "/" + entry.Name())
		if err != nil {
			return nil, err
		}
		files[entry.Name()] = bytes.ReplaceAll(data, []byte(exampleName), []byte(name))
	}
	return files, nil
}

// write puts the files in a folder that is new or empty.
func write(dir string, files map[string][]byte) error {
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return text.PathError(dir, err)
	}
	if len(entries) > 0 {
		return fmt.Errorf("%s: it is not empty; name a new folder", dir)
	}

	if err := os.MkdirAll(dir, 0o777); err != nil {
		return text.PathError(dir, err)
	}
	for name, data := range files {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, data, 0o666); err != nil {
			return text.PathError(path, err)
		}
	}
	return nil
}

// Go writes a Go strategy, and returns the commands that build, check and run it.
// sdk is the folder with the SDK's source, or empty to look for one.
func Go(dir, sdk string) ([]Command, error) {
	sdk, err := findSDK(sdk)
	if err != nil {
		return nil, err
	}
	name := nameOf(dir)
	files, err := example(exampleName, name)
	if err != nil {
		return nil, err
	}

	// With the SDK's own requirements and sums, the module builds without `go mod tidy`.
	files["go.mod"], err = goModule(name, sdk)
	if err != nil {
		return nil, err
	}
	files["go.sum"], err = os.ReadFile(filepath.Join(sdk, "go.sum"))
	if err != nil {
		return nil, err
	}
	if err := write(dir, files); err != nil {
		return nil, err
	}

	plugin := "./" + name
	if runtime.GOOS == "windows" {
		plugin += ".exe"
	}
	return []Command{
		{"go", "build", "-o", plugin},
		{Program, "plugin", "check", plugin},
		{Program, "--config", "config.toml"},
	}, nil
}

const moduleTemplate = `module strategy.local/%s
%s
require polarsearch v0.0.0

replace polarsearch => %q
`

// goModule returns the go.mod of a strategy, which requires all that the SDK does.
func goModule(name, sdk string) ([]byte, error) {
	module, err := os.ReadFile(filepath.Join(sdk, "go.mod"))
	if err != nil {
		return nil, err
	}
	_, requirements, _ := strings.Cut(string(module), "\n")
	return fmt.Appendf(nil, moduleTemplate, name, requirements, sdk), nil
}

// findSDK looks above the given folder, or else above the working folder and the program.
func findSDK(given string) (string, error) {
	if given != "" {
		if sdk, found := sdkAbove(given); found {
			return sdk, nil
		}
		return "", fmt.Errorf("--sdk: %s is not a checkout of polarsearch, nor an unpacked release", given)
	}

	for _, start := range []string{".", programFolder()} {
		if sdk, found := sdkAbove(start); found {
			return sdk, nil
		}
	}
	return "", errors.New("cannot find the SDK's source; " +
		"name a checkout of polarsearch or an unpacked release with --sdk")
}

// programFolder returns the folder that really holds this program, or "." if that is not known.
func programFolder() string {
	program, err := os.Executable()
	if err != nil {
		return "."
	}
	program, err = filepath.EvalSymlinks(program)
	if err != nil {
		return "."
	}
	return filepath.Dir(program)
}

var moduleLine = regexp.MustCompile(`^module polarsearch\r?\n`)

// sdkAbove looks in a folder and its parents for a checkout, or for the sdk folder of an unpacked release.
func sdkAbove(start string) (sdk string, found bool) {
	dir, err := filepath.Abs(start)
	if err != nil {
		return "", false
	}

	for {
		for _, candidate := range []string{dir, filepath.Join(dir, "sdk")} {
			module, err := os.ReadFile(filepath.Join(candidate, "go.mod"))
			if err == nil && moduleLine.Match(module) {
				return candidate, true
			}
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", false
		}
		dir = parent
	}
}

// Python writes a Python strategy, and returns the commands that check and run it.
func Python(dir string) ([]Command, error) {
	files, err := example("python", nameOf(dir))
	if err != nil {
		return nil, err
	}
	// The plumbing reads the protocol in this compiled form, so that it needs no generated code.
	files["strategy.binpb"], err = proto.Marshal(protodesc.ToFileDescriptorProto(protocol.File_strategy_proto))
	if err != nil {
		return nil, err
	}
	python, ready := findPython()
	files["config.toml"] = bytes.Replace(files["config.toml"], []byte(`"python3"`), []byte(strconv.Quote(python)), 1)
	if err := write(dir, files); err != nil {
		return nil, err
	}

	var commands []Command
	if !ready {
		commands = append(commands, Command{python, "-m", "pip", "install", "-r", "requirements.txt"})
	}
	return append(commands,
		Command{Program, "plugin", "check", python, "strategy.py"},
		Command{Program, "--config", "config.toml"},
	), nil
}

// findPython prefers an interpreter that is ready, which is to say that it has the packages already.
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
