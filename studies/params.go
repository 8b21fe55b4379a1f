package studies

import (
	"slices"
	"strings"
)

// splitParams splits "a=1:b=2" or "a=1;b=2" into its settings.
func splitParams(params string) []string {
	var settings []string
	for _, setting := range strings.FieldsFunc(params, func(r rune) bool { return r == ':' || r == ';' }) {
		if name, value, ok := strings.Cut(setting, "="); ok {
			settings = append(settings, strings.TrimSpace(name)+"="+strings.TrimSpace(value))
		} else if setting = strings.TrimSpace(setting); setting != "" {
			settings = append(settings, setting)
		}
	}
	return settings
}

func paramName(setting string) string {
	name, _, _ := strings.Cut(setting, "=")
	return name
}

// withParams returns a solver such as "ilmm:p=2" with more settings, which replace its own.
func withParams(solver, params string) string {
	for _, setting := range splitParams(params) {
		_, solver = cutParam(solver, paramName(setting))
		solver += ":" + setting
	}
	return solver
}

// withDefaults returns a solver with those of the settings that it does not have itself.
func withDefaults(solver, params string) string {
	for _, setting := range splitParams(params) {
		if value, _ := cutParam(solver, paramName(setting)); value == "" {
			solver += ":" + setting
		}
	}
	return solver
}

// cutParam returns the value that a solver gives a parameter, or "", and the solver without it.
func cutParam(solver, name string) (value, rest string) {
	parts := strings.Split(solver, ":")
	for i := 1; i < len(parts); i++ {
		if given, value, _ := strings.Cut(parts[i], "="); strings.TrimSpace(given) == name {
			return value, strings.Join(slices.Delete(parts, i, i+1), ":")
		}
	}
	return "", solver
}

// sortParams spells a solver with its settings in one order.
func sortParams(solver string) string {
	parts := strings.Split(solver, ":")
	slices.Sort(parts[1:])
	return strings.Join(parts, ":")
}

// matchesAny says whether a name fits one of the patterns, in which * stands for any text.
func matchesAny(patterns []string, name string) bool {
	return slices.ContainsFunc(patterns, func(pattern string) bool {
		parts := strings.Split(pattern, "*")
		rest, ok := strings.CutPrefix(name, parts[0])
		if len(parts) == 1 {
			return ok && rest == ""
		}
		for _, part := range parts[1 : len(parts)-1] {
			if ok {
				_, rest, ok = strings.Cut(rest, part)
			}
		}
		return ok && strings.HasSuffix(rest, parts[len(parts)-1])
	})
}
