package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}

var (
	grey      = rgb(0x555555)
	lightGrey = rgb(0xe4e4e4)

	// The first six are from Okabe and Ito's palette for the colour-blind, and
	// the others from Tol's.
	colors = []color.RGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0x000000), rgb(0xcc79a7),
		rgb(0xe69f00), rgb(0x332288), rgb(0x56b4e9), rgb(0x882255), rgb(0x777777)}
	dashes = [][]vg.Length{nil, {5, 2}, {1.2, 1.5}, {6, 1.5, 1.2, 1.5}, {2.5, 2.5}}
	shapes = [][]vg.Point{polygon(16, 2.4, 0), polygon(4, 3, 0.5), polygon(3, 3.2, 0), polygon(4, 3.1, 0), polygon(3, 3.2, 0.5)}
)

// polygon returns a regular polygon with a corner at the top, turned by a share of one side.
func polygon(corners int, radius, turn float64) []vg.Point {
	points := make([]vg.Point, corners)
	for i := range points {
		sin, cos := math.Sincos(2 * math.Pi * (float64(i) + turn) / float64(corners))
		points[i] = vg.Point{X: vg.Length(radius * sin), Y: vg.Length(radius * cos)}
	}
	return points
}

// A style tells a curve from the others by its marker alone, and by its colour
// alone, for the first ten. Dashes help where curves lie on one another.
type style struct {
	color  color.RGBA
	dashes []vg.Length
	shape  []vg.Point
	open   bool
}

// styleOf returns style number i. Each further ten shift the colours and dashes
// against the markers, so that the first hundred all differ.
func styleOf(i int) style {
	return style{
		color:  colors[(i+i/10*3)%len(colors)],
		dashes: dashes[(i+i/5*2)%len(dashes)],
		shape:  shapes[i%len(shapes)],
		open:   i/len(shapes)%2 == 1,
	}
}

func (s style) line() draw.LineStyle {
	return draw.LineStyle{Color: s.color, Width: 1.2, Dashes: s.dashes}
}

func (s style) mark(c draw.Canvas, at vg.Point) {
	path := closedPath(s.shape, at)
	if c.SetColor(s.color); s.open {
		c.SetColor(color.White)
	}
	c.Fill(path)
	if s.open {
		c.SetLineStyle(draw.LineStyle{Color: s.color, Width: 0.8})
		c.Stroke(path)
	}
}

func closedPath(points []vg.Point, offset vg.Point) vg.Path {
	path := make(vg.Path, 0, len(points)+1)
	path.Move(points[0].Add(offset))
	for _, p := range points[1:] {
		path.Line(p.Add(offset))
	}
	path.Close()
	return path
}

// Styles gives each solver the same look in all the figures that share it. A
// name that it lacks is styled by its place in the figure.
type Styles map[string]int

func (s Styles) of(name string, place int) style {
	if i, ok := s[name]; ok {
		return styleOf(i)
	}
	return styleOf(len(s) + place)
}

// A key is one entry of a legend.
type key struct {
	style  style
	label  string
	detail string // in grey, after the label
	noLine bool
}

// A legend lays its keys out in as many columns as fit.
type legend struct {
	keys        []key
	lines       [][]string // of each key's label
	columns     int
	columnWidth vg.Length
	labelWidth  vg.Length
}

const (
	sampleWidth vg.Length = 30
	legendSize  vg.Length = 9
	legendGap   vg.Length = 12
	legendTop   vg.Length = 8
	longestName           = 200 // characters
)

func newLegend(keys []key) legend {
	l := legend{keys: keys}
	var detailWidth vg.Length
	for _, k := range keys {
		if k.detail != "" {
			detailWidth = max(detailWidth, 6+textWidth(k.detail, noteSize))
		}
	}
	const room = width - 2*margin
	for _, k := range keys {
		label := k.label
		if r := []rune(label); len(r) > longestName {
			label = string(r[:longestName/2]) + "…" + string(r[len(r)-longestName/2:])
		}
		lines := wrap(printable(label), legendSize, room-sampleWidth-detailWidth)
		for _, line := range lines {
			l.labelWidth = max(l.labelWidth, textWidth(line, legendSize))
		}
		l.lines = append(l.lines, lines)
	}
	l.columnWidth = sampleWidth + l.labelWidth + detailWidth + legendGap
	l.columns = max(1, min(len(keys), int((room+legendGap)/l.columnWidth)))
	rows := max(1, (len(keys)+l.columns-1)/l.columns)
	l.columns = max(1, (len(keys)+rows-1)/rows)
	return l
}

// place returns the column and first line of each key, and the number of lines.
func (l legend) place(yield func(i, column, line int)) (lines int) {
	rows := (len(l.keys) + l.columns - 1) / l.columns
	line := 0
	for i := range l.keys {
		if i%rows == 0 {
			line = 0
		}
		yield(i, i/rows, line)
		line += max(1, len(l.lines[i]))
		lines = max(lines, line)
	}
	return lines
}

func (l legend) height() vg.Length {
	if len(l.keys) == 0 {
		return 0
	}
	return legendTop + vg.Length(l.place(func(_, _, _ int) {}))*legendSize*leading
}

func (l legend) draw(c draw.Canvas, top vg.Length) {
	if len(l.keys) == 0 {
		return
	}
	left := c.Center().X - (vg.Length(l.columns)*l.columnWidth-legendGap)/2
	l.place(func(i, column, line int) {
		k := l.keys[i]
		x := left + vg.Length(column)*l.columnWidth
		y := top - legendTop - (vg.Length(line)+0.5)*legendSize*leading
		if k.noLine {
			k.style.mark(c, vg.Point{X: x + sampleWidth - 8, Y: y})
		} else {
			c.StrokeLine2(k.style.line(), x, y, x+sampleWidth-4, y)
			k.style.mark(c, vg.Point{X: x + sampleWidth/2 - 2, Y: y})
		}
		for j, text := range l.lines[i] {
			put(c, text, legendSize, color.Black, vg.Point{X: x + sampleWidth, Y: y - vg.Length(j)*legendSize*leading}, draw.XLeft)
		}
		if k.detail != "" {
			put(c, k.detail, noteSize, grey, vg.Point{X: x + sampleWidth + l.labelWidth + 6, Y: y}, draw.XLeft)
		}
	})
}
