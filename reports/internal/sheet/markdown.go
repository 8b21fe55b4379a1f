package sheet

import (
	"strings"

	"github.com/mattn/go-runewidth"
)

var markdownEscapes = strings.NewReplacer(`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "]", `\]`,
	"~", `\~`, "$", `\$`, "#", `\#`, "<", "&lt;", ">", "&gt;", "&", "&amp;")

func markdownText(s string) string { return markdownEscapes.Replace(OneLine(s)) }

func (t *Table) markdown() string {
	v := t.view(OnRequest)
	var b strings.Builder
	if t.Title != "" {
		b.WriteString("**" + markdownText(strings.TrimSpace(t.Title)) + "**\n\n")
	}
	rule := "|"
	for _, c := range v.columns {
		b.WriteString("| " + markdownText(c.name()) + " ")
		if rule += "---"; c.Numeric {
			rule += ":"
		}
		rule += "|"
	}
	b.WriteString("|\n" + rule + "\n")
	for _, row := range v.rows {
		for _, c := range row {
			text := markdownText(c.shown())
			if c.Best {
				text = "**" + text + "**"
			}
			b.WriteString("| " + text + " ")
		}
		b.WriteString("|\n")
	}
	if note := Sentences(t.Caption, v.cut); note != "" {
		b.WriteString("\n" + markdownText(note) + "\n")
	}
	return b.String()
}

// Text returns the table in aligned columns for a terminal, without title or caption.
func (t *Table) Text() string {
	v := t.view(Always)
	lines := [][]string{nil}
	for _, c := range v.columns {
		lines[0] = append(lines[0], OneLine(c.name()))
	}
	for _, row := range v.rows {
		var line []string
		for _, c := range row {
			line = append(line, OneLine(c.shown()))
		}
		lines = append(lines, line)
	}
	widths := make([]int, len(v.columns))
	for _, line := range lines {
		for j, text := range line {
			widths[j] = max(widths[j], runewidth.StringWidth(text))
		}
	}
	var b strings.Builder
	for _, line := range lines {
		for j, text := range line {
			if line[j] = runewidth.FillRight(text, widths[j]); v.columns[j].Numeric {
				line[j] = runewidth.FillLeft(text, widths[j])
			}
		}
		b.WriteString(strings.TrimRight(strings.Join(line, "  "), " ") + "\n")
	}
	if v.cut != "" {
		b.WriteString(v.cut + "\n")
	}
	return b.String()
}
