//go:build !linux && !darwin

package sysmem

func physical() float64 { return assumed }
