// Package profiles compares solvers by their costs on a set of cases.
//
// [Costs] holds what each solver spent on each case. Fill it with a [Builder],
// or [Read] it from tables and from the files of perprof-py. Then:
//
//   - [Performance] gives the performance profile of Dolan and Moré (2002), with
//     each solver's efficiency and robustness.
//   - [Nested] repeats it without the leader, because one profile ranks only the
//     best solver (Gould and Scott 2016).
//   - [ShiftedMeans] gives shifted geometric means.
//   - [Compare] counts the wins, ties and losses of one solver against another,
//     with an exact sign test.
//
// [Data] gives the data profile of Moré and Wild (2009) from the residuals along
// each run. A failure always costs +Inf, never a large stand-in, and no result
// depends on the order of the input. Package reports draws the profiles.
package profiles
