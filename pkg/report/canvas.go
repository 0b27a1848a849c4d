package report

import (
	"bytes"
	"encoding/base64"
	"html/template"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// The colours are Okabe and Ito's, which readers with colour blindness can tell apart.
var (
	palette = []color.NRGBA{{230, 159, 0, 255}, {0, 114, 178, 255}, {0, 158, 115, 255}, {204, 121, 167, 255}, {213, 94, 0, 255}, {86, 180, 233, 255}}
	blue    = palette[1]
	grey    = color.NRGBA{110, 110, 110, 255}
	faint   = color.NRGBA{230, 230, 230, 255}
	dashed  = []vg.Length{4, 3}
)

// Plots are half or all of the page's width, in points.
const (
	halfWidth = 390
	fullWidth = 800
)

// A picture is one plot, as an image that needs no other file.
type picture struct {
	Source  template.URL
	Caption string
	Wide    bool
}

// A canvas is a plot in the report's style. It keeps its first error until it is drawn.
type canvas struct {
	*plot.Plot
	err error
}

func newCanvas(x, y string) *canvas {
	c := &canvas{Plot: plot.New()}
	c.X.Label.Text, c.Y.Label.Text = x, y
	for _, f := range []*font.Font{
		&c.X.Label.TextStyle.Font, &c.Y.Label.TextStyle.Font, &c.X.Tick.Label.Font, &c.Y.Tick.Label.Font, &c.Legend.TextStyle.Font,
	} {
		f.Variant, f.Size = "Sans", 10
	}
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = faint, faint
	c.Add(grid)
	return c
}

// keep reports whether a plotter could be made.
func (c *canvas) keep(err error) bool {
	if c.err == nil {
		c.err = err
	}
	return err == nil
}

// line adds a line, and returns it for further styling.
func (c *canvas) line(points plotter.XYs, colour color.Color) *plotter.Line {
	line, err := plotter.NewLine(points)
	if !c.keep(err) || len(points) == 0 {
		return &plotter.Line{}
	}
	line.Color, line.Width = colour, 1.5
	c.Add(line)
	return line
}

// guide adds a dashed grey line.
func (c *canvas) guide(points ...plotter.XY) *plotter.Line {
	line := c.line(points, grey)
	line.Width, line.Dashes = 1, dashed
	return line
}

func (c *canvas) dots(points plotter.XYs, colour color.Color, radius vg.Length) {
	if dots, err := plotter.NewScatter(points); c.keep(err) && len(points) > 0 {
		dots.GlyphStyle = draw.GlyphStyle{Color: colour, Radius: radius, Shape: draw.CircleGlyph{}}
		c.Add(dots)
	}
}

func (c *canvas) draw(caption string, width, height vg.Length) (picture, error) {
	if c.err != nil {
		return picture{}, c.err
	}
	svg := vgsvg.New(width, height)
	c.Draw(draw.Crop(draw.New(svg), 2, -10, 2, -4))
	var out bytes.Buffer
	_, err := svg.WriteTo(&out)
	// The library names only its own font, which a reader may not have.
	image := bytes.ReplaceAll(out.Bytes(), []byte("Liberation Sans"), []byte("Liberation Sans,Arial,sans-serif"))
	return picture{template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(image)), caption, width == fullWidth}, err
}
