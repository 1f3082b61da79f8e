package configs_test

import (
	"fmt"
	"io/fs"

	"polarsearch/configs"
)

func Example() {
	fmt.Println(fs.Glob(configs.Files, "m7*"))
	// Output: [m7-band.toml m7-bent.toml m7.toml] <nil>
}
