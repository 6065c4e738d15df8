package runs

import (
	_ "embed" // the plot's template
	"fmt"
	"html/template"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hammock/hammock/core/reduce"
	"github.com/hammock/hammock/core/scatter"
)

//go:embed plot.svg
var plotText string

// The layout, in pixels. plot.svg places the rest within a panel.
const (
	panelsPerLine            = 3
	panelWidth, panelHeight  = 320, 280
	left, right, top, bottom = 50, 295, 72, 232 // of a panel's axes
	keysPerLine              = 6
	keyWidth, keyHeight      = 155, 20
	headingHeight            = 56
)

// A family gets one of Okabe and Ito's colours, and a mark that tells it from others of that colour.
var (
	colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}
	marks   = []string{"m-3-3h6v6h-6z", "m0-4l4 7h-8z", "m0-4l4 4l-4 4l-4-4z"}
)

type point struct{ X, Y int }

type plot struct {
	Width, Height int
	Keys          []key
	Panels        []panel
}

// key is a family's entry in the legend.
type key struct {
	point
	Family, Colour, Mark string
}

type panel struct {
	point
	Title, Bound   string
	HasBound       bool
	XTicks, YTicks []label
	Lines          []line
}

type label struct {
	point
	Text string
}

type line struct {
	key
	Certified bool
	Points    []label
}

// figure is what a panel shows. value gives false for a row that has none.
type figure struct {
	title     string
	bound     float64
	value     func(Row) (float64, bool)
	certified bool
}

func figuresOf(rows []Row) []figure {
	figures := []figure{
		{title: "Cuts", bound: scatter.MaxCuts,
			value: func(r Row) (float64, bool) { return float64(r.Cuts), r.SeriesParallel }},
		{title: "τ", bound: ProvenTau(), value: func(r Row) (float64, bool) { return float64(r.Tau), true }},
	}
	for _, method := range distinct(rows, func(r Row) reduce.Method { return r.Method }) {
		figures = append(figures, figure{
			title: "Distortion of " + method.String(), bound: ProvenDistortion(method), certified: true,
			value: func(r Row) (float64, bool) { return r.Distortion, r.Method == method },
		})
	}
	return figures
}

func distinct[Value comparable](rows []Row, of func(Row) Value) (values []Value) {
	for _, row := range rows {
		if !slices.Contains(values, of(row)) {
			values = append(values, of(row))
		}
	}
	return values
}

// WritePlot draws each figure against the size, below its proven bound, as SVG.
func WritePlot(w io.Writer, rows []Row) error {
	p := plot{Width: panelsPerLine * panelWidth, Height: headingHeight}
	for i, family := range distinct(rows, func(r Row) string { return r.Family }) {
		at := point{left + i%keysPerLine*keyWidth, headingHeight + i/keysPerLine*keyHeight}
		p.Keys = append(p.Keys, key{at, family, colours[i%len(colours)], marks[i%len(marks)]})
		p.Height = at.Y + keyHeight
	}
	first := p.Height
	for i, f := range figuresOf(rows) {
		drawn := f.draw(rows, p.Keys)
		drawn.point = point{i % panelsPerLine * panelWidth, first + i/panelsPerLine*panelHeight}
		p.Panels, p.Height = append(p.Panels, drawn), drawn.Y+panelHeight
	}
	return template.Must(template.New("plot").Parse(plotText)).Execute(w, p)
}

func (f figure) draw(rows []Row, keys []key) panel {
	drawn := panel{Title: f.title, Bound: "no constant is proven", HasBound: f.bound > 0}
	if drawn.HasBound {
		drawn.Bound = "proven: at most " + scientific(f.bound)
	}
	sizes := distinct(rows, func(r Row) int { return r.Vertices })
	slices.Sort(sizes)
	highest := 1.0
	for _, row := range rows {
		if value, has := f.value(row); has {
			highest = max(highest, value)
		}
	}
	a := axes{sizes: sizes, step: roundStep(highest)}
	a.highest = a.step * math.Ceil(highest/a.step)
	drawn.XTicks, drawn.YTicks = a.xTicks(), a.yTicks()
	for _, k := range keys {
		drawn.Lines = append(drawn.Lines, line{key: k, Points: a.trace(rows, k.Family, f.value)})
		if f.certified {
			bound := func(r Row) (float64, bool) { _, has := f.value(r); return r.OptimumAtLeast, has }
			drawn.Lines = append(drawn.Lines, line{key: k, Certified: true, Points: a.trace(rows, k.Family, bound)})
		}
	}
	return drawn
}

// scientific rounds a large number up to a power of ten, such as 10⁷⁷.
func scientific(value float64) string {
	const plainUpTo = 1e6
	if value < plainUpTo {
		return fmt.Sprint(value)
	}
	exponent := math.Ceil(math.Log10(value))
	raised := strings.Map(func(digit rune) rune { return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")[digit-'0'] }, fmt.Sprint(exponent))
	return "10" + raised
}

// axes are logarithmic in the size, and linear from 0 in the figure.
type axes struct {
	sizes         []int
	step, highest float64
}

// roundStep returns 1, 2 or 5 times a power of ten, such that few steps reach the highest value.
func roundStep(highest float64) float64 {
	const mostSteps = 6
	for power := 1.0; ; power *= 10 {
		for _, step := range []float64{power, 2 * power, 5 * power} {
			if step*mostSteps >= highest {
				return step
			}
		}
	}
}

func (a axes) x(size int) int {
	first, last := float64(a.sizes[0]), float64(a.sizes[len(a.sizes)-1])
	if first == last {
		return (left + right) / 2
	}
	return left + int(math.Round((right-left)*math.Log(float64(size)/first)/math.Log(last/first)))
}

func (a axes) y(value float64) int { return bottom - int(math.Round((bottom-top)*value/a.highest)) }

func (a axes) xTicks() (ticks []label) {
	const leastGap = 48 // pixels, for seven digits
	for _, size := range a.sizes {
		if x := a.x(size); len(ticks) == 0 || x-ticks[len(ticks)-1].X >= leastGap {
			ticks = append(ticks, label{point{X: x}, fmt.Sprint(size)})
		}
	}
	return ticks
}

func (a axes) yTicks() (ticks []label) {
	for value := 0.0; value <= a.highest; value += a.step {
		ticks = append(ticks, label{point{Y: a.y(value)}, fmt.Sprint(value)})
	}
	return ticks
}

// trace returns a family's highest value at each size.
func (a axes) trace(rows []Row, family string, value func(Row) (float64, bool)) (points []label) {
	highest := map[int]float64{}
	for _, row := range rows {
		if v, has := value(row); has && row.Family == family {
			highest[row.Vertices] = max(highest[row.Vertices], v)
		}
	}
	for _, size := range slices.Sorted(maps.Keys(highest)) {
		text := fmt.Sprintf("%s, %d vertices: %.4g", family, size, highest[size])
		points = append(points, label{point{a.x(size), a.y(highest[size])}, text})
	}
	return points
}
