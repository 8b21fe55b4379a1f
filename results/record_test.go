package results

import (
	"encoding/json"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"
)

// sameBits compares floats by their bits, with all NaNs alike.
var sameBits = cmp.Options{
	cmp.Comparer(func(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) || a != a && b != b }),
	cmp.Transformer("float", func(f Float) float64 { return float64(f) }),
}

func TestRecordsSurviveJSON(t *testing.T) {
	number := rapid.OneOf(rapid.Float64(), rapid.SampledFrom([]float64{math.NaN(), math.Copysign(0, -1), 1e15, 5e-324}))
	rapid.Check(t, func(t *rapid.T) {
		r := Record{
			ID:       ID{Problem: "p" + rapid.String().Draw(t, "problem"), Solver: "s", Seed: rapid.Uint64().Draw(t, "seed")},
			Residual: Float(number.Draw(t, "residual")),
			Metrics:  map[string]Float{"m": Float(number.Draw(t, "metric"))},
		}
		for i := range rapid.IntRange(0, 5).Draw(t, "points") {
			r.Curve = append(r.Curve, Point{i, number.Draw(t, "r"), number.Draw(t, "own"), number.Draw(t, "xtf")})
			r.Progress = append(r.Progress, Step{i + 1, i, number.Draw(t, "best")})
		}
		line, err := json.MarshalIndent(r, "", rapid.SampledFrom([]string{"", "\t"}).Draw(t, "indent"))
		if err != nil {
			t.Fatal(err)
		}
		back, err := decoder{}.decode(line)
		if err != nil {
			t.Fatal(err)
		}
		if d := cmp.Diff(r, back, sameBits); d != "" {
			t.Fatal(d)
		}
	})
}

func TestNotFiniteIsNull(t *testing.T) {
	line, err := json.Marshal(Record{
		Residual: Float(math.Inf(1)),
		Metrics:  map[string]Float{"xtf": Float(math.NaN())},
		Curve:    Curve{{0, math.Inf(-1), math.NaN(), 2}, {1, 0.5, 0.5, math.NaN()}},
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`"residual":null`, `"xtf":null`, `"curve":[[0,null,null,2],[1,0.5]]`} {
		if !strings.Contains(string(line), want) {
			t.Errorf("%s lacks %s", line, want)
		}
	}
}

func TestDecodeRefusesOtherFiles(t *testing.T) {
	for _, text := range []string{
		"problem,solver\na,b\n", `{"a":1}`, `[1]`,
		`{"problem":"p","solver":"s","curve":[1,2]}`,
		`{"problem":"p","solver":"s","curve":[[[1]]]}`,
		`{"problem":"p","solver":"s","curve":[["]"]]}`,
		`{"problem":"p","solver":"s","progress":{}}`,
		`{"problem":"p","solver":"s","residual":"small"}`,
	} {
		if _, _, err := Decode("f", strings.NewReader(text)); err == nil || !strings.HasPrefix(err.Error(), "f:1: not a record") {
			t.Errorf("%s: error %v", text, err)
		}
	}
}
