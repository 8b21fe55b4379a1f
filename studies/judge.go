package studies

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rootbench/rootbench/algorithms"
	"github.com/rootbench/rootbench/results"
)

// Judge gives every printed entry its verdict and every claim its outcome. It
// needs only the content of a results folder, which may be unfinished. A folder
// that no study made is reported as a plain grid.
func Judge(set *results.Set) (*Report, error) {
	var snap snapshot
	if json.Unmarshal(set.Manifest.Study, &snap) != nil || len(snap.Blocks) == 0 {
		return plainReport(set), nil
	}
	l, err := expand(&snap, nil)
	if err == nil {
		err = l.checkReferences()
	}
	if err != nil {
		return nil, fmt.Errorf("the study in the manifest: %w", err)
	}
	l.attach(set, snap.Reruns)
	dropped := l.dropNonFiniteStarts()

	doc := l.doc
	r := &Report{
		Name: doc.Name, Title: cmp.Or(doc.Title, doc.Name), Paper: doc.Paper, About: doc.About, Set: set,
		Tally: Tally{Plain: map[Verdict]int{}, Fitted: map[Verdict]int{}},
	}
	settings := snap.Blocks[l.blocks[0].Name].Settings
	r.Test, r.OwnTest = describeTest(&settings), len(settings.SolvedWhen) > 0
	for _, b := range l.blocks {
		own := &snap.Blocks[b.Name].Settings
		caption := b.Caption
		if testOf(own) != testOf(&settings) {
			caption = strings.TrimSpace(caption + " " + describeTest(own))
		}
		if b.table == nil {
			if runs := runsOf(b.cells); len(runs) > 0 {
				r.Grids = append(r.Grids, Grid{Name: b.Name, Title: b.heading(), Caption: caption, Runs: runs})
			}
			continue
		}
		t, err := l.arrange(b, func(c *cell) *Entry { return r.Tally.add(judgeEntry(c)) })
		if err != nil {
			return nil, err
		}
		t.Caption = strings.TrimSpace(caption + " " + describeQuantities(b))
		r.Tables = append(r.Tables, t)
	}
	for i := range doc.Claims {
		r.Claims = append(r.Claims, judgeClaim(l, &doc.Claims[i]))
	}
	r.Notes = doc.notes()
	r.Notices = l.notices(&snap, set, dropped)
	l.addFigures(r)
	return r, nil
}

func plainReport(set *results.Set) *Report {
	var runs []Run
	add := func(id results.ID, record *results.Record) {
		if id.Rerun == 0 {
			runs = append(runs, Run{Case: caseName(place{id.Problem, id.N, id.Start}, id.Seed, true), Solver: id.Solver, ID: id, Record: record})
		}
	}
	for i := range set.Records {
		add(set.Records[i].ID, &set.Records[i])
	}
	for _, missing := range set.Missing {
		add(missing.ID, nil)
	}
	r := &Report{Name: "run", Title: "run", Set: set, Notices: missingNotice(set), Grids: []Grid{{Name: mainGrid, Title: "All runs", Runs: runs}}}
	if len(set.Records) > 0 {
		r.Test, r.OwnTest = describeTest(&set.Records[0].Settings), len(set.Records[0].SolvedWhen) > 0
	}
	r.addProfiles(profileSpec{Name: mainGrid, Title: "All runs", Data: true}, runs)
	return r
}

// attach gives each cell its records.
func (l *layout) attach(set *results.Set, reruns int) {
	index := make(map[runKey]*results.Record, len(set.Records))
	for i := range set.Records {
		record := &set.Records[i]
		index[runKey{record.ID, testOf(&record.Settings)}] = record
	}
	// find returns the records of a recipe, with nil for those that are missing.
	find := func(c *cell, r *recipe, rerun int) []*results.Record {
		if r == nil || c.leftOut {
			return nil
		}
		records := make([]*results.Record, len(r.seeds))
		for i := range records {
			key := c.runKey(r, i)
			key.Rerun = rerun
			records[i] = index[key]
		}
		return records
	}
	whole := func(records []*results.Record) sample {
		if slices.Contains(records, nil) {
			return nil
		}
		return records
	}
	for c := range l.cells {
		c.records = find(c, &c.run, 0)
		c.ours, c.ownOurs, c.reruns = whole(c.records), whole(find(c, c.own, 0)), nil
		if reruns == 0 || !needsReruns(c) {
			continue
		}
		for k := 1; k <= reruns; k++ {
			if s := whole(find(c, &c.run, k)); s != nil {
				c.reruns = append(c.reruns, s)
			}
		}
	}
}

// dropNonFiniteStarts removes, from the grids that ask for it, the cases whose F is not finite at the start.
func (l *layout) dropNonFiniteStarts() int {
	dropped := map[place]bool{}
	for _, b := range l.blocks {
		if !b.finiteStarts || b.printed != nil {
			continue
		}
		// One solver's word is enough, but only if none solved the case:
		// a reformulation may overflow where F itself does not.
		solved := map[place]bool{}
		for _, c := range b.cells {
			solved[c.place()] = solved[c.place()] || c.ours.countSolved() > 0
		}
		for _, c := range b.cells {
			if c.ours != nil && c.ours.status() == string(algorithms.NonFiniteStart) && !solved[c.place()] {
				dropped[c.place()] = true
			}
		}
		b.cells = slices.DeleteFunc(b.cells, func(c *cell) bool { return dropped[c.place()] })
	}
	return len(dropped)
}

func (t Tally) add(e *Entry) *Entry {
	if e.Fitted != "" {
		t.Fitted[e.Verdict]++
	} else {
		t.Plain[e.Verdict]++
	}
	return e
}

func (d *document) notes() []Note {
	var notes []Note
	for i, texts := range [][]string{d.Errata, d.Fitted, d.Recalled, d.Substitutes} {
		for _, text := range texts {
			notes = append(notes, Note{Kind: []string{"erratum", "fitted", "recalled", "substitute"}[i], Text: text})
		}
	}
	return notes
}

func describeTest(s *results.Settings) string {
	text := fmt.Sprintf("A run is solved when the residual at the returned point is at most %g", s.Tolerance)
	if len(s.SolvedWhen) > 0 {
		var bounds []string
		for _, name := range slices.Sorted(maps.Keys(s.SolvedWhen)) {
			bounds = append(bounds, fmt.Sprintf("%s ≤ %g", measureWords(name), s.SolvedWhen[name]))
		}
		text = "A run is solved when it passes the study's own test, recomputed at the returned point: " + joinWords(bounds)
	}
	var limits []string
	if s.MaxIterations > 0 {
		limits = append(limits, plural(s.MaxIterations, "iteration"))
	}
	if s.MaxEvaluations > 0 {
		limits = append(limits, plural(s.MaxEvaluations, "evaluation"))
	}
	if s.Timeout > 0 {
		limits = append(limits, fmt.Sprintf("%g s", s.Timeout))
	}
	if len(limits) > 0 {
		text += ", within " + joinWords(limits)
	}
	return text + "."
}

func (l *layout) notices(snap *snapshot, set *results.Set, dropped int) []string {
	notices := missingNotice(set)
	var leftOut []*cell
	unsettled := 0
	for c := range l.cells {
		if c.leftOut {
			leftOut = append(leftOut, c)
		}
		if snap.Reruns == 0 && needsReruns(c) {
			unsettled++
		}
	}
	if len(leftOut) > 0 {
		sizes := distinct(leftOut, func(c *cell) int { return c.n })
		entries := count(leftOut, func(c *cell) bool { return c.block.table != nil })
		notices = append(notices, fmt.Sprintf("This quick run leaves out large cases (n from %d to %d), and with them %s.",
			slices.Min(sizes), slices.Max(sizes), plural(entries, "entry")))
	}
	if unsettled > 0 {
		notices = append(notices, fmt.Sprintf("No reruns were made, so nothing is marked sensitive; reruns would test %s.", plural(unsettled, "entry")))
	}
	changed := false
	for _, b := range l.blocks {
		found := snap.Blocks[b.Name]
		if found.Skipped > 0 {
			notices = append(notices, sentence(skippedNotice(found.Skipped)))
		}
		changed = changed || b.table != nil && testOf(&found.Settings) != testOf(new(b.over(l.doc.settings())))
	}
	if changed {
		notices = append(notices, "The command line changed the study's tolerance or limits, so the verdicts are not about the paper's experiment.")
	}
	if dropped > 0 {
		notices = append(notices, fmt.Sprintf("Left out: %s in which F is not finite at the start.", plural(dropped, "case")))
	}
	return append(notices, l.warnings...)
}

func missingNotice(set *results.Set) []string {
	if len(set.Missing) == 0 {
		return nil
	}
	advice := "The same command resumes it."
	if set.Manifest.Shard != "" {
		advice = "This folder is shard " + set.Manifest.Shard + "; merge joins it with the others."
	}
	return []string{fmt.Sprintf("The sweep is unfinished: %d of %s missing. %s",
		len(set.Missing), plural(len(set.Missing)+len(set.Records), "run"), advice)}
}
