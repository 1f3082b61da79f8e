package calls

import (
	"fmt"

	"github.com/BurntSushi/toml"
)

// configText returns a config as its file would have it, or nil for none. The numbers in it are
// json.Numbers, which the encoder writes as integers where they are integers.
func configText(config map[string]any) ([]byte, error) {
	if config == nil {
		return nil, nil
	}
	data, err := toml.Marshal(config)
	if err != nil {
		return nil, fmt.Errorf("config: %w", err)
	}

	// An empty config has a text too, which is not nil.
	return append(data, '\n'), nil
}
