// Package results holds the record of a run and the folder that keeps records.
//
// A results folder has these files:
//
//	manifest.json     the [Manifest]: the study as run, and the build that ran it
//	plan.jsonl        one [Planned] a line: the runs that the study asks for
//	runs.jsonl        one [Record] a line, appended as runs end
//	superseded.jsonl  records that the study no longer asks for, or of another build
//
// [Read] returns the records that are current for a folder's study, and the
// planned runs that have no record yet. Tables, verdicts and figures are
// functions of that [Set] alone. [Merge] joins the folders of shards, [Compare]
// lists what changed between two sets, and [WriteBenchmarks] exports a set for
// benchstat. A [Store] is the writing side, which package bench drives.
package results
