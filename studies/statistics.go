package studies

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// significance is the level of both statistical tests.
const significance = 0.05

// mean adds from left to right, so that it is the same on every CPU.
func mean(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum / float64(len(values))
}

// predictionInterval returns the interval in which the mean of k more draws
// falls with probability 95%, if they and the m ≥ 2 values come from one normal law:
//
//	mean ± t(0.975; m − 1)·s·√(1/m + 1/k).
func predictionInterval(values []float64, k int) (low, high float64) {
	m := float64(len(values))
	t := distuv.StudentsT{Sigma: 1, Nu: m - 1}.Quantile(1 - significance/2)
	width := t * stat.StdDev(values, nil) * math.Sqrt(1/m+1/float64(k))
	return mean(values) - width, mean(values) + width
}
