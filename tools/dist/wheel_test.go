package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"testing"
)

func TestEachWheelListsItsFilesAndItsTags(t *testing.T) {
	// The command runs in tools/.
	t.Chdir("..")

	for p, tags := range wheelTags {
		name, data, err := wheel("1.2.3", build{platform: p, binary: []byte("the program")})
		if err != nil {
			t.Fatal(err)
		}
		files, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
		if err != nil {
			t.Fatal(err)
		}
		read := func(path string) string {
			content, err := fs.ReadFile(files, path)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			return string(content)
		}

		const info = "polarsearch-1.2.3.dist-info/"
		for _, tag := range tags {
			if !strings.Contains(name, tag) || !strings.Contains(read(info+"WHEEL"), "Tag: py3-none-"+tag+"\n") {
				t.Errorf("%s lacks the tag %s", name, tag)
			}
		}
		read("polarsearch/py.typed")
		read("polarsearch/" + p.program())

		var want []string
		for _, file := range files.File {
			hash := sha256.Sum256([]byte(read(file.Name)))
			encoded := base64.RawURLEncoding.EncodeToString(hash[:])
			line := fmt.Sprintf("%s,sha256=%s,%d", file.Name, encoded, file.UncompressedSize64)
			if file.Name == info+"RECORD" {
				line = file.Name + ",,"
			}
			want = append(want, line)

			isExecutable := file.Mode()&0o111 != 0
			if isExecutable != (file.Name == "polarsearch/"+p.program()) {
				t.Errorf("%s: %s has the mode %v", name, file.Name, file.Mode())
			}
		}
		if got := strings.Fields(read(info + "RECORD")); !slices.Equal(got, want) {
			t.Errorf("%s: RECORD is %q, want %q", name, got, want)
		}
	}
}
