package sysmem

import "golang.org/x/sys/unix"

func physical() float64 {
	var info unix.Sysinfo_t
	if unix.Sysinfo(&info) != nil {
		return assumed
	}
	return float64(info.Totalram) * float64(info.Unit)
}
