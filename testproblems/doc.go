// Package testproblems is the registry of test problems, with their start
// points, and the reader of problems that users write in files.
//
// [Lookup] turns a name such as "lacruz/f06:c=0.5" or "mine.toml" into a
// [Problem], and [Match] does so for a glob. [ParseStart] reads a start. Both can
// be checked for a size before any work is done, by [Problem.CheckSize] and
// [Start.Check]; [Problem.Outline] and [Problem.Estimate] tell what a solver would face.
//
// [Problem.Instance] then makes the [Instance] of one size and seed. It is immutable,
// so concurrent runs share it, each with the work space that [Instance.New] gives it.
//
// [Register] adds a problem of one's own.
package testproblems
