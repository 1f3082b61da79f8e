package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheNoticesCoverEveryModuleOfTheProgram(t *testing.T) {
	t.Chdir("..")
	b, err := compile(platform{system: runtime.GOOS, processor: runtime.GOARCH})
	if err != nil {
		t.Fatal(err)
	}

	// This list comes from the source, and the notices' own from the compiled program.
	const format = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}{{end}}{{end}}"
	modules, err := goCommand([]string{"CGO_ENABLED=0"}, "list", "-deps", "-f", format, "./host/cmd/search")
	if err != nil {
		t.Fatal(err)
	}
	sections := map[string]string{}
	for _, section := range strings.Split(string(b.notices), "\n"+strings.Repeat("=", 80)+"\n") {
		name, rest, _ := strings.Cut(section, "\n")
		path, _, _ := strings.Cut(name, " ")
		sections[name] = rest
		sections[path] = rest
	}
	for module := range strings.Lines(string(modules)) {
		if !strings.Contains(strings.ToLower(sections[strings.TrimSpace(module)]), "copyright") {
			t.Errorf("there are no terms for %s", module)
		}
	}

	for path, want := range map[string]string{
		"Go":                             "The Go Authors",
		"google.golang.org/protobuf":     "Redistributions in binary form must reproduce",
		"google.golang.org/grpc":         "--- NOTICE.txt ---",
		"github.com/hashicorp/go-plugin": "Source Code Form is available free of charge",
		"github.com/golang/freetype":     "based in part on the work of the FreeType Team",
	} {
		if !strings.Contains(sections[path], want) {
			t.Errorf("the notice of %s lacks %q", path, want)
		}
	}
}

func TestArchivesAndWheelsCarryTheNotices(t *testing.T) {
	t.Chdir("..")
	b := build{platform: platform{system: "windows", processor: "amd64"}, notices: []byte("the notices")}
	for path, pack := range map[string]packer{
		"polarsearch-1.2.3-windows-amd64/" + noticesFile:      archive,
		"polarsearch-1.2.3.dist-info/licenses/" + noticesFile: wheel,
	} {
		_, data, err := pack("1.2.3", b)
		if err != nil {
			t.Fatal(err)
		}
		files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := fs.ReadFile(files, path); string(got) != "the notices" {
			t.Errorf("%s holds %q (%v)", path, got, err)
		}
	}
}

func TestAModuleWithoutALicenceStopsTheBuild(t *testing.T) {
	files := fstest.MapFS{"NOTICE": {}, "license.go": {}, "testdata/LICENSE": {}}
	_, err := notices([]ingredient{{name: "example.org/bare v1.0.0", files: files}})
	if err == nil || !strings.HasPrefix(err.Error(), "example.org/bare v1.0.0: it has no licence") {
		t.Errorf("got %v", err)
	}
}

func TestGosLicenceIsFoundThoughItHasBeenMoved(t *testing.T) {
	t.Chdir("..")
	goRoot, err := goLine("env", "GOROOT")
	if err != nil {
		t.Fatal(err)
	}
	want, err := os.ReadFile(filepath.Join(goRoot, "LICENSE"))
	if err != nil {
		t.Skip("this Go has no licence to compare with:", err)
	}

	toolchain, err := goIngredient("go1", t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	if got, err := termsIn(toolchain.files); !bytes.Contains(got, want) {
		t.Errorf("got %s (%v)", got, err)
	}
}
