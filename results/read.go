package results

import (
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
)

// A Set is the content of a results folder.
type Set struct {
	Manifest Manifest
	// Records are those of the planned runs, made by the manifest's build, in the plan's order.
	Records []Record
	// Missing are the planned runs that have no such record.
	Missing []Planned
	// Warnings name the lines that could not be read.
	Warnings []string
}

// Read returns the current content of a results folder, which may be
// unfinished or still being written. It solves nothing, runs no command and
// opens no file outside dir. In a folder with no plan, every record is current.
func Read(dir string) (*Set, error) {
	manifest, err := ReadManifest(dir)
	if err != nil {
		return nil, err
	}
	plan, err := readPlan(dir)
	if err != nil {
		return nil, err
	}
	set := &Set{Manifest: manifest}
	if !exists(filepath.Join(dir, planFile)) {
		set.Warnings, err = scanRecords(filepath.Join(dir, runsFile), func(r Record) { set.Records = append(set.Records, r) })
		return set, err
	}

	place := make(map[string]int, len(plan))
	for i, p := range plan {
		place[p.Key] = i
	}
	records := make([]Record, len(plan))
	set.Warnings, err = scanRecords(filepath.Join(dir, runsFile), func(r Record) {
		if i, ok := place[r.Key]; ok && r.Build == manifest.Build {
			records[i] = r
		}
	})
	set.Records = records[:0]
	for i, p := range plan {
		if records[i].Key == "" {
			set.Missing = append(set.Missing, p)
		} else {
			set.Records = append(set.Records, records[i])
		}
	}
	return set, err
}

// Decode reads all the records of a runs.jsonl that has left its folder.
// Lines that are not records give a warning that begins with name, and it is
// an error if there are only such lines.
func Decode(name string, r io.Reader) (records []Record, warnings []string, err error) {
	var bad damage
	d := decoder{}
	err = scanLines(r, func(number int, line []byte) error {
		if record, err := d.decode(line); err != nil {
			bad.add(number, err)
		} else {
			records = append(records, record)
		}
		return nil
	})
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", name, err)
	}
	if len(records) == 0 && bad.lines > 0 {
		return nil, nil, fmt.Errorf("%s:%d: not a record: %w", name, bad.first, bad.cause)
	}
	return records, bad.warnings(name), nil
}

func scanRecords(path string, yield func(Record)) (warnings []string, err error) {
	var bad damage
	d := decoder{}
	err = scanFile(path, func(number int, line []byte) error {
		if r, err := d.decode(line); err != nil {
			bad.add(number, err)
		} else {
			yield(r)
		}
		return nil
	})
	return bad.warnings(path), err
}

func readPlan(dir string) ([]Planned, error) {
	var plan []Planned
	err := scanFile(filepath.Join(dir, planFile), func(number int, line []byte) error {
		var p Planned
		if err := json.Unmarshal(line, &p); err != nil || p.Key == "" {
			return fmt.Errorf("line %d is damaged; running the sweep again writes the plan anew", number)
		}
		plan = append(plan, p)
		return nil
	})
	return plan, err
}
