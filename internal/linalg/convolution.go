package linalg

import (
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
)

// A Convolution multiplies by a Toeplitz or a Hankel matrix in O(n log n).
// It is immutable; each goroutine takes its own [Convolution.Product].
type Convolution struct {
	n, length int
	reverse   bool
	spectrum  []complex128
}

// NewToeplitz returns the matrix of order n whose entry (i, j) is t(i − j).
func NewToeplitz(n int, t func(k int) float64) *Convolution {
	c := &Convolution{n: n, length: smooth(2*n - 1)}
	column := make([]float64, c.length)
	for k := 1 - n; k < n; k++ {
		column[(k+c.length)%c.length] = t(k) / float64(c.length)
	}
	c.spectrum = fourier.NewFFT(c.length).Coefficients(nil, column)
	return c
}

// NewHankel returns the matrix of order n whose entry (i, j) is h(i + j), counting from 0.
func NewHankel(n int, h func(k int) float64) *Convolution {
	c := NewToeplitz(n, func(k int) float64 { return h(k + n - 1) })
	c.reverse = true
	return c
}

// smooth returns the least even number, not below n, with no prime factor above 5.
func smooth(n int) int {
	for n += n % 2; ; n += 2 {
		rest := n
		for _, p := range []int{2, 3, 5} {
			for rest%p == 0 {
				rest /= p
			}
		}
		if rest == 1 {
			return n
		}
	}
}

// Product returns a function that multiplies by the matrix, with work space of its own.
// Its destination may be its source.
func (c *Convolution) Product() Product {
	fft := fourier.NewFFT(c.length)
	signal, spectrum := make([]float64, c.length), make([]complex128, len(c.spectrum))
	return func(dst, v []float64) {
		copy(signal, v)
		clear(signal[c.n:])
		if c.reverse {
			slices.Reverse(signal[:c.n])
		}
		fft.Coefficients(spectrum, signal)
		for i, s := range c.spectrum {
			spectrum[i] *= s
		}
		copy(dst, fft.Sequence(signal, spectrum)[:c.n])
	}
}
