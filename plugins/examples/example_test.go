package examples_test

import (
	"fmt"
	"io/fs"

	"polarsearch/plugins/examples"
)

func Example() {
	names, _ := fs.Glob(examples.Files, "hillclimb/*")
	fmt.Println(names)
	// Output: [hillclimb/config.toml hillclimb/main.go hillclimb/main_test.go]
}
