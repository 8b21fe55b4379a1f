// Package studies checks a paper's tables and claims against runs of our own.
//
// A study is a TOML file that names grids of runs, printed tables (CSV files)
// and claims. [Load] reads a user's file and [Builtin] one of the embedded
// studies, which are written in the same format. [Study.Plan] expands it into
// runs and checks them, and [Plan.Execute] makes them and keeps their records in
// a folder, together with the study and its tables.
// [Judge] then needs that folder alone. It gives each printed entry a [Verdict]
// and each claim an [Outcome], and returns them in a [Report], which package
// reports renders. Judging solves nothing and runs no command.
package studies
