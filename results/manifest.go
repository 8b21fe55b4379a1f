package results

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// format is the version of the folder's layout that this package writes.
const format = 1

const (
	manifestFile   = "manifest.json"
	planFile       = "plan.jsonl"
	runsFile       = "runs.jsonl"
	supersededFile = "superseded.jsonl"
	lockFile       = ".lock"
	previousDir    = "previous"
)

// A Manifest describes a results folder.
type Manifest struct {
	// Format is the version of the folder's layout.
	Format int `json:"format"`
	// Study is the study as run, complete enough to render its report.
	// This package does not look inside it.
	Study json.RawMessage `json:"study"`
	// Command is the command line of the last sweep.
	Command []string `json:"command"`
	Provenance
	// Shard is "I/N" if the folder holds one shard of its plan.
	Shard string `json:"shard,omitempty"`
	// SharedCPU says that runs were timed while others ran beside them.
	SharedCPU bool `json:"shared_cpu"`
}

// ReadManifest returns the manifest of a results folder. It refuses a format
// newer than its own. If there is no manifest the error wraps [fs.ErrNotExist].
func ReadManifest(dir string) (Manifest, error) {
	path := filepath.Join(dir, manifestFile)
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Manifest{}, fmt.Errorf("%s is not a results folder: %s: %w", dir, manifestFile, fs.ErrNotExist)
	} else if err != nil {
		return Manifest{}, err
	}
	text = trimBOM(text)
	// The format comes first, since a newer one may have changed the other fields.
	var head struct{ Format int }
	if err := json.Unmarshal(text, &head); err != nil {
		return Manifest{}, fmt.Errorf("%s is damaged: %w", path, err)
	}
	switch {
	case head.Format > format:
		return Manifest{}, fmt.Errorf("%s has format %d, and this rootbench reads up to format %d; use a newer rootbench", path, head.Format, format)
	case head.Format < 1:
		return Manifest{}, fmt.Errorf("%s names no format, so rootbench did not write it; use another folder", path)
	}
	var m Manifest
	if err := json.Unmarshal(text, &m); err != nil {
		return Manifest{}, fmt.Errorf("%s is damaged: %w", path, err)
	}
	return m, nil
}

// Folders returns the results folders at root, as paths relative to it: "."
// if it is one itself, otherwise the subfolders that are, as `reproduce`
// writes them. Finding none is an error.
func Folders(root string) ([]string, error) {
	if exists(filepath.Join(root, manifestFile)) {
		return []string{"."}, nil
	}
	entries, err := os.ReadDir(root)
	if err != nil {
		return nil, err
	}
	var names []string
	for _, e := range entries {
		if exists(filepath.Join(root, e.Name(), manifestFile)) {
			names = append(names, e.Name())
		}
	}
	if len(names) == 0 {
		return nil, fmt.Errorf("%s is not a results folder: neither it nor a subfolder has a %s", root, manifestFile)
	}
	return names, nil
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
