//go:build integration

package profiles

import (
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp/cmpopts"
)

// TestPerprofExamples reads the folder perprof/examples of perprof-py (Siqueira,
// Costa da Silva and Santos; commit cb6588b), which is under the GPL and so is
// not kept here. The first and last count of each list are what perprof-py
// prints. The others and the means come from an independent implementation.
func TestPerprofExamples(t *testing.T) {
	dir := os.Getenv("PERPROF_EXAMPLES")
	if dir == "" {
		t.Fatal("set PERPROF_EXAMPLES to the folder perprof/examples of perprof-py")
	}
	read := func(opts ReadOptions) (*Costs, *Profile) {
		var inputs []*Costs
		for _, name := range []string{"gamma", "alpha", "beta"} {
			c, _, err := Read(filepath.Join(dir, name+".table"), opts)
			must(t, err)
			inputs = append(inputs, c)
		}
		c, _, err := Join(inputs...)
		must(t, err)
		p, err := Performance(c)
		must(t, err)
		return c, p
	}
	taus := []float64{1, 2, 4, 16, 1024, inf}

	c, p := read(ReadOptions{})
	same(t, "cases, unsolved, largest ratio", []float64{873, 57, 7800.96}, []float64{float64(p.Cases), float64(p.Unsolved), math.Round(100*p.MaxEffort()) / 100})
	same(t, "all", map[string][]int{
		"Alpha": {502, 561, 613, 662, 732, 740}, "Beta": {314, 363, 417, 673, 748, 751}, "Gamma": {431, 484, 526, 669, 737, 741}}, within(p, taus...))
	means, m, err := ShiftedMeans(c, 10, inf)
	must(t, err)
	same(t, "means", []float64{2.989041449, 1.730077841, 2.194720303, 675}, append(means, float64(m)), cmpopts.EquateApprox(0, 5e-10))

	subset, err := ReadSubset(filepath.Join(dir, "hs.subset"))
	must(t, err)
	_, p = read(ReadOptions{Subset: subset})
	same(t, "cases of the subset", 124, p.Cases)
	same(t, "subset", map[string][]int{
		"Alpha": {108, 113, 116, 117, 121, 121}, "Beta": {15, 26, 32, 120, 123, 123}, "Gamma": {65, 72, 74, 119, 121, 121}}, within(p, taus...))

	_, p = read(ReadOptions{Floor: new(1.0)})
	same(t, "floor 1", map[string][]int{
		"Alpha": {635, 650, 669, 705, 740, 740}, "Beta": {693, 701, 719, 735, 751, 751}, "Gamma": {672, 679, 694, 719, 741, 741}}, within(p, taus...))

	_, p = read(ReadOptions{Limit: 100})
	same(t, "cases under a limit", 873, p.Cases)
	same(t, "limit 100", map[string][]int{"Alpha": {709}, "Beta": {730}, "Gamma": {716}}, within(p, inf))
}
