package store

import (
	"fmt"
	"path/filepath"

	"polarsearch/host/internal/run/config"
	"polarsearch/host/internal/sys/disk"
	"polarsearch/host/internal/sys/text"
)

// writeTexts copies those that the config names into a folder, so that the resolved config there can be run again.
func (p *Plan) writeTexts(dir string) error {
	for _, source := range p.Config.Sources {
		if !source.IsText {
			continue
		}
		content, err := p.text(source.SHA256)
		if err != nil {
			return err
		}
		err = disk.Replace(filepath.Join(dir, config.TextFile(source.SHA256)), []byte(content))
		if err != nil {
			return err
		}
	}
	return nil
}

func (p *Plan) text(name string) (string, error) {
	if content, isHeld := p.Texts[name]; isHeld {
		return content, nil
	}

	path := filepath.Join(p.dir, config.TextFile(name))
	data, err := text.ReadFile(path, config.MaxTextBytes)
	if err != nil {
		return "", fmt.Errorf("%w; a new shard copies it, so restore it from your own file of frames", err)
	}
	if config.TextName(string(data)) != name {
		return "", fmt.Errorf("%s: it is damaged; restore it from your own file of frames", path)
	}
	return string(data), nil
}
