// Package sysmem tells how much memory the process may use.
package sysmem

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"
)

// assumed stands in where the system does not say.
const assumed = 16 << 30

// Limit returns the least, in bytes, of the machine's memory, the limit of the
// process's control group and GOMEMLIMIT as it was at the first call.
var Limit = sync.OnceValue(func() float64 {
	limit := math.Min(physical(), float64(debug.SetMemoryLimit(-1)))
	files := []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}
	if own, err := os.ReadFile("/proc/self/cgroup"); err == nil {
		// A batch system sets the limit on a group above the process's own.
		for dir, ok := strings.CutPrefix(strings.TrimSpace(string(own)), "0::"); ok && len(dir) > 1; {
			files = append(files, "/sys/fs/cgroup"+dir+"/memory.max")
			dir = dir[:max(strings.LastIndex(dir, "/"), 0)]
		}
	}
	for _, file := range files {
		if text, err := os.ReadFile(file); err == nil {
			if v, err := strconv.ParseFloat(strings.TrimSpace(string(text)), 64); err == nil {
				limit = min(limit, v)
			}
		}
	}
	return limit
})

// Refusal words why a run that needs so many bytes is not made, and what to do instead.
// form is the solver's parameter of that name, or nil.
func Refusal(bytes float64, form any) string {
	advice := "use auto, df-sane or newton-krylov, whose memory is linear in n, or a smaller size"
	if form != nil && form != "product" {
		advice = "try form=product, or " + advice
	}
	return fmt.Sprintf("it needs about %s and there are %s; %s", Format(bytes), Format(Limit()), advice)
}

// Format writes a number of bytes for people, as in "8 TB".
func Format(bytes float64) string {
	units := []string{"bytes", "kB", "MB", "GB", "TB", "PB", "EB"}
	for bytes >= 999.5 && len(units) > 1 {
		bytes, units = bytes/1000, units[1:]
	}
	return fmt.Sprintf("%.3g %s", bytes, units[0])
}
