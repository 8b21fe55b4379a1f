package linalg

import "github.com/rootbench/rootbench/internal/vec"

// Terms is the matrix I + Σ uⱼvⱼᵀ, the product form of quasi-Newton updates.
// The zero value is the identity. Storage grows a block of terms at a time.
type Terms struct {
	u, v  [][]float64
	count int
}

// Len returns the number of terms.
func (t *Terms) Len() int { return t.count }

// Reset drops all terms and keeps their storage.
func (t *Terms) Reset() { t.count = 0 }

// Spare returns the storage of the next term, which counts once Keep is called.
func (t *Terms) Spare(n int) (u, v []float64) {
	if t.count == len(t.u) {
		terms := max(1, min(t.count+8, 1<<18/n))
		block := vec.Make(2 * terms * n)
		for k := range terms {
			t.u, t.v = append(t.u, block[2*k*n:][:n]), append(t.v, block[(2*k+1)*n:][:n])
		}
	}
	return t.u[t.count], t.v[t.count]
}

// Keep adds the term that Spare returned.
func (t *Terms) Keep() { t.count++ }

// Mul stores x + Σ uⱼ·(vⱼᵀx) in dst, which must not be x.
func (t *Terms) Mul(dst, x []float64) {
	copy(dst, x)
	t.AddMul(dst, x)
}

// MulTrans stores x + Σ vⱼ·(uⱼᵀx) in dst, which must not be x.
func (t *Terms) MulTrans(dst, x []float64) {
	copy(dst, x)
	t.AddMulTrans(dst, x)
}

// AddMul adds Σ uⱼ·(vⱼᵀx) to dst. If dst is x, it applies the factors
// I + uⱼvⱼᵀ one after another, oldest first.
func (t *Terms) AddMul(dst, x []float64) {
	for j, u := range t.u[:t.count] {
		vec.Axpy(dst, u, vec.Dot(t.v[j], x))
	}
}

// AddMulTrans adds Σ vⱼ·(uⱼᵀx) to dst, which must not be x.
func (t *Terms) AddMulTrans(dst, x []float64) {
	for j, v := range t.v[:t.count] {
		vec.Axpy(dst, v, vec.Dot(t.u[j], x))
	}
}
