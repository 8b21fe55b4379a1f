package results

import "golang.org/x/sys/unix"

func sysctlCPUName() string {
	name, _ := unix.Sysctl("machdep.cpu.brand_string")
	return name
}
