package figure

import (
	"image"
	"image/color"
	"io"
	"math"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

// A device is a vector format. Those of gonum/plot are not used: its PDF has
// only the letters of Windows-1252, whole fonts and the time of day, and its SVG
// names one font with no fallback.
type device interface {
	stroke(p vg.Path, s *pen)
	fill(p vg.Path, s *pen)
	text(str string, size vg.Length, at vg.Point, s *pen)
	finish(w io.Writer) error
}

// A pen is the drawing state. Colours are opaque, as journals ask.
type pen struct {
	color  color.RGBA
	width  vg.Length
	dashes []vg.Length
	origin vg.Point
	angle  float64
}

// A canvas is a [vg.Canvas] that hands its device straight lines and text in the
// page's coordinates. Figures use no arcs, scaling or images.
type canvas struct {
	pen
	device device
	saved  []pen
	path   vg.Path
}

func newCanvas(d device) *canvas {
	c := &canvas{device: d}
	vg.Initialize(c)
	return c
}

func (c *canvas) SetLineWidth(w vg.Length)                    { c.width = w }
func (c *canvas) SetLineDash(dashes []vg.Length, _ vg.Length) { c.dashes = dashes }
func (c *canvas) SetColor(col color.Color)                    { c.color = color.RGBAModel.Convert(col).(color.RGBA) }
func (c *canvas) Rotate(angle float64)                        { c.angle += angle }
func (c *canvas) Translate(by vg.Point)                       { c.origin = c.onPage(by) }
func (c *canvas) Push()                                       { c.saved = append(c.saved, c.pen) }
func (c *canvas) Pop()                                        { c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }
func (c *canvas) Scale(_, _ float64)                          { panic("figure: scaling is not supported") }
func (c *canvas) DrawImage(vg.Rectangle, image.Image)         { panic("figure: images are not supported") }
func (c *canvas) Fill(p vg.Path)                              { c.device.fill(c.place(p), &c.pen) }

func (c *canvas) Stroke(p vg.Path) {
	if c.width > 0 {
		c.device.stroke(c.place(p), &c.pen)
	}
}

func (c *canvas) FillString(f font.Face, at vg.Point, str string) {
	c.device.text(str, f.Font.Size, c.onPage(at), &c.pen)
}

func (c *canvas) onPage(p vg.Point) vg.Point {
	if c.angle != 0 {
		sin, cos := math.Sincos(c.angle)
		p = vg.Point{X: p.X*vg.Length(cos) - p.Y*vg.Length(sin), Y: p.X*vg.Length(sin) + p.Y*vg.Length(cos)}
	}
	return p.Add(c.origin)
}

func (c *canvas) place(p vg.Path) vg.Path {
	c.path = append(c.path[:0], p...)
	for i := range c.path {
		c.path[i].Pos = c.onPage(c.path[i].Pos)
	}
	return c.path
}

// appendLengths appends lengths, rounded to 0.01 pt, with a space between them.
func appendLengths(b []byte, lengths ...vg.Length) []byte {
	for i, l := range lengths {
		if i > 0 {
			b = append(b, ' ')
		}
		n := int64(math.Round(float64(l) * 100))
		if n < 0 {
			b, n = append(b, '-'), -n
		}
		b = strconv.AppendInt(b, n/100, 10)
		if n%100 != 0 {
			b = append(b, '.', byte('0'+n/10%10))
		}
		if n%10 != 0 {
			b = append(b, byte('0'+n%10))
		}
	}
	return b
}
