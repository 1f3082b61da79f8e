package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"
)

// packageFolder holds the Python package's source.
const packageFolder = root + "/python/polarsearch"

const metadata = `Metadata-Version: 2.1
Name: polarsearch
Version: %s
Summary: Evaluate, construct and search for Boolean functions for stream ciphers
Requires-Python: >=3.9
Classifier: Typing :: Typed
`

// A platform is a system and a processor, as Go names them.
type platform struct {
	system, processor string
}

func (p platform) program() string {
	if p.system == "windows" {
		return "search.exe"
	}
	return "search"
}

// wheelTags holds the platform tags of each wheel, sorted. On Linux the program is static, so it runs with
// any C library. Go 1.26 needs macOS 12.
var wheelTags = map[platform][]string{
	{"linux", "amd64"}:   {"manylinux2014_x86_64", "manylinux_2_17_x86_64", "musllinux_1_1_x86_64"},
	{"linux", "arm64"}:   {"manylinux2014_aarch64", "manylinux_2_17_aarch64", "musllinux_1_1_aarch64"},
	{"darwin", "amd64"}:  {"macosx_12_0_x86_64"},
	{"darwin", "arm64"}:  {"macosx_12_0_arm64"},
	{"windows", "amd64"}: {"win_amd64"},
	{"windows", "arm64"}: {"win_arm64"},
}

// A member is one file of a wheel.
type member struct {
	path string
	data []byte
	mode fs.FileMode
}

// wheel returns the file name and the content of one platform's wheel.
func wheel(version string, b build) (name string, data []byte, err error) {
	members, err := packageMembers()
	if err != nil {
		return "", nil, err
	}
	members = append(members, member{path: "polarsearch/" + b.program(), data: b.binary, mode: 0o755})
	return wheelOf(version, b, members)
}

// editableWheel puts the program beside the package's source, and returns a wheel that only
// adds that source to Python's path (PEP 660).
func editableWheel(version string, b build) (name string, data []byte, err error) {
	parent, err := filepath.Abs(filepath.Dir(packageFolder))
	if err != nil {
		return "", nil, err
	}
	if strings.ContainsFunc(parent, unicode.IsControl) {
		return "", nil, fmt.Errorf("%q has a line break or control character, which Python's path cannot hold", parent)
	}

	// A program that is running cannot be written to, but it can be removed.
	program := filepath.Join(packageFolder, b.program())
	err = os.Remove(program)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", nil, err
	}
	err = os.WriteFile(program, b.binary, 0o755)
	if err != nil {
		return "", nil, err
	}
	return wheelOf(version, b, []member{{path: "polarsearch.pth", data: []byte(parent + "\n"), mode: 0o644}})
}

// wheelOf packs members together with the files that describe a wheel.
func wheelOf(version string, b build, members []member) (name string, data []byte, err error) {
	tags, ok := wheelTags[b.platform]
	if !ok {
		return "", nil, fmt.Errorf("there is no wheel for %s on %s", b.system, b.processor)
	}

	info := "polarsearch-" + version + ".dist-info/"
	members = append(members,
		member{path: info + "METADATA", data: fmt.Appendf(nil, metadata, version), mode: 0o644},
		member{path: info + "WHEEL", data: description(tags), mode: 0o644},
		member{path: info + "licenses/" + noticesFile, data: b.notices, mode: 0o644},
	)
	members = append(members, record(info+"RECORD", members))

	data, err = pack(members)
	name = fmt.Sprintf("polarsearch-%s-py3-none-%s.whl", version, strings.Join(tags, "."))
	return name, data, err
}

func packageMembers() ([]member, error) {
	entries, err := os.ReadDir(packageFolder)
	if err != nil {
		return nil, err
	}

	var members []member
	for _, entry := range entries {
		name := entry.Name()
		if filepath.Ext(name) != ".py" && name != "py.typed" {
			continue
		}
		data, err := os.ReadFile(filepath.Join(packageFolder, name))
		if err != nil {
			return nil, err
		}
		members = append(members, member{path: "polarsearch/" + name, data: data, mode: 0o644})
	}
	return members, nil
}

// description returns the file WHEEL.
func description(tags []string) []byte {
	text := []byte("Wheel-Version: 1.0\nGenerator: polarsearch\nRoot-Is-Purelib: false\n")
	for _, tag := range tags {
		text = fmt.Appendf(text, "Tag: py3-none-%s\n", tag)
	}
	return text
}

// record returns the file that lists the members with their hashes and sizes, and itself with neither.
func record(path string, members []member) member {
	var text []byte
	for _, m := range members {
		hash := sha256.Sum256(m.data)
		text = fmt.Appendf(text, "%s,sha256=%s,%d\n", m.path, base64.RawURLEncoding.EncodeToString(hash[:]), len(m.data))
	}
	text = fmt.Appendf(text, "%s,,\n", path)
	return member{path: path, data: text, mode: 0o644}
}

func pack(members []member) ([]byte, error) {
	// With a fixed time, the same source gives the same wheel.
	modified := time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)

	var packed bytes.Buffer
	z := zip.NewWriter(&packed)
	for _, m := range members {
		header := &zip.FileHeader{Name: m.path, Method: zip.Deflate, Modified: modified}
		header.SetMode(m.mode)
		w, err := z.CreateHeader(header)
		if err != nil {
			return nil, err
		}
		_, err = w.Write(m.data)
		if err != nil {
			return nil, err
		}
	}

	err := z.Close()
	return packed.Bytes(), err
}
