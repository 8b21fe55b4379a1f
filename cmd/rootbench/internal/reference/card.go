// Package reference describes problems, methods and studies for people.
//
// [Problem], [Method] and [Study] each make a [Card]. [Card.Text] is what
// "rootbench describe" prints, and [ProblemsPage] and [SolversPage] join all the
// cards into the reference pages under docs/, so the two cannot disagree.
package reference

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/rootbench/rootbench/algorithms"
)

// A Card is the description of one thing.
type Card struct {
	Name, Title string
	Formula     string // shown line by line
	Prose       string // paragraphs
	Facts       []Fact
	Params      []algorithms.Param
}

// A Fact is a labelled line of a card. One without a value is left out.
type Fact struct {
	Label, Value string
}

const (
	pageWidth  = 100
	labelWidth = 14
)

// Text returns the card for a terminal.
func (c Card) Text() string {
	var b strings.Builder
	b.WriteString(strings.TrimSuffix(c.Name+": "+c.Title, ": ") + "\n\n")
	if c.Formula != "" {
		b.WriteString("    " + strings.ReplaceAll(c.Formula, "\n", "\n    ") + "\n\n")
	}
	if c.Prose != "" {
		b.WriteString(wrap(c.Prose, 0) + "\n\n")
	}
	line := func(label, value string) {
		fmt.Fprintf(&b, "%-*s %s\n", labelWidth-1, label, wrap(value, labelWidth))
	}
	for _, f := range c.Facts {
		if f.Value != "" {
			line(f.Label, f.Value)
		}
	}
	if len(c.Params) > 0 {
		fmt.Fprintf(&b, "\nParameters, written as in %s:%s=%s\n", c.Name, c.Params[0].Name, c.Params[0].Default)
	}
	for _, p := range c.Params {
		line("  "+p.Name, strings.TrimPrefix(fmt.Sprintf("%s; %s; default %s", p.Meaning, p.Allowed(), p.Default), "; "))
	}
	return b.String()
}

// wrap breaks long lines at spaces, and indents all lines but the first.
// A line that is itself indented is a display, and stays as it is.
func wrap(text string, indent int) string {
	var lines []string
	for paragraph := range strings.SplitSeq(text, "\n") {
		if isDisplay(paragraph) {
			lines = append(lines, paragraph)
			continue
		}
		line := ""
		for word := range strings.FieldsSeq(paragraph) {
			if line != "" && indent+utf8.RuneCountInString(line+" "+word) > pageWidth {
				lines, line = append(lines, line), ""
			}
			line = strings.TrimPrefix(line+" "+word, " ")
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n"+strings.Repeat(" ", indent))
}

func isDisplay(line string) bool {
	return strings.HasPrefix(line, " ") || strings.HasPrefix(line, "\t")
}

// markdown returns the card as a section with a heading of the given level.
func (c Card) markdown(level int) string {
	var b strings.Builder
	fmt.Fprintf(&b, "%s %s\n\n%s.\n\n", strings.Repeat("#", level), c.Name, escape(strings.TrimSuffix(c.Title, ".")))
	if c.Formula != "" {
		fmt.Fprintf(&b, "```text\n%s\n```\n\n", c.Formula)
	}
	if c.Prose != "" {
		for line := range strings.SplitSeq(wrap(c.Prose, 0), "\n") {
			if !isDisplay(line) {
				line = escape(line)
			}
			b.WriteString(line + "\n")
		}
		b.WriteString("\n")
	}
	for _, f := range c.Facts {
		if f.Value != "" {
			fmt.Fprintf(&b, "- %s: %s\n", f.Label, escape(f.Value))
		}
	}
	return b.String() + "\n" + paramTable(c.Params)
}

func paramTable(params []algorithms.Param) string {
	if len(params) == 0 {
		return ""
	}
	text := "| parameter | default | values | meaning |\n|---|---|---|---|\n"
	for _, p := range params {
		text += row("`"+p.Name+"`", p.Default, p.Allowed(), p.Meaning)
	}
	return text + "\n"
}

func row(cells ...string) string {
	text := "|"
	for _, cell := range cells {
		text += " " + strings.ReplaceAll(escape(cmp.Or(cell, "–")), "|", `\|`) + " |"
	}
	return text + "\n"
}

// escape keeps mathematics outside `code` from being read as Markdown.
func escape(text string) string {
	parts := strings.Split(text, "`")
	for k := 0; k < len(parts); k += 2 {
		parts[k] = strings.NewReplacer("*", `\*`, "<", `\<`, "_{", `\_{`).Replace(parts[k])
	}
	return strings.Join(parts, "`")
}
