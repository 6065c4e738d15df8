package scatter

import (
	"fmt"
	"math"

	"github.com/hammock/hammock/core/graph"
)

// Rule is a way to place the boundaries of a chop. Below, x is a vertex's depth
// plus the offset, and W the width.
type Rule int

const (
	// RuleRepaired is the only rule that is scattering. A vertex is in annulus ⌊x/W⌋,
	// unless its hammock has moved that boundary outwards by 3W/4.
	RuleRepaired Rule = iota
	// RulePlain puts a vertex in annulus ⌊x/W⌋.
	RulePlain
	// RulePrinted is that of Hershkowitz and Li, with c = 1/3 and their numbers: a vertex
	// starts in annulus ⌊x/W⌋ + 1, and its hammock may move it to the one before or after.
	RulePrinted
)

var ruleNames = [...]string{RuleRepaired: "repaired", RulePlain: "plain", RulePrinted: "printed"}

// String returns the name that the command's --rule flag takes.
func (r Rule) String() string {
	if !r.known() {
		return fmt.Sprintf("Rule(%d)", int(r))
	}
	return ruleNames[r]
}

func (r Rule) known() bool { return r >= 0 && int(r) < len(ruleNames) }

// Offset returns what the rule adds to every depth, unless it is given another offset.
func (r Rule) Offset(width float64) float64 {
	if r == RuleRepaired {
		return Fuzz / 2 * width
	}
	return 0
}

// MaxOffset is how many widths an offset may be from 0, so that the numbers of annuli stay exact.
const MaxOffset = 1e12

// placing is a rule with its offset. The zero value is the repaired rule, with its own.
type placing struct {
	rule Rule
	// The offset is so many whole widths, and a rest below one, unless it is the repaired rule's own.
	hasRest bool
	widths  int64
	rest    float64
}

func newPlacing(rule Rule, given *float64, width float64) (placing, error) {
	if !rule.known() {
		return placing{}, graph.Errorf("rule", "the rule %d is unknown: choose plain, printed or repaired", int(rule))
	}
	offset := rule.Offset(width)
	if given != nil {
		offset = *given
	}
	if !(math.Abs(offset/width) <= MaxOffset) {
		return placing{}, graph.Errorf("offset", "the offset must be finite, and within %g widths of 0, not %g",
			MaxOffset, offset)
	}
	if rule == RuleRepaired && offset == rule.Offset(width) {
		return placing{}, nil
	}
	widths := math.Floor(offset / width)
	rest := max(math.FMA(-widths, width, offset), 0)
	return placing{rule: rule, hasRest: true, widths: int64(widths), rest: rest}, nil
}

// firstNumber is the number of the annulus that the root is in before any boundary moves.
func (p placing) firstNumber() int64 {
	if p.rule == RulePrinted {
		return p.widths + 1
	}
	return p.widths
}

// boundaryDepth returns where a boundary lies unless it is moved. The first below the root is 1.
func (p placing) boundaryDepth(boundary int64, width float64) float64 {
	return float64(float64(boundary)*width) - p.restOf(width)
}

// restOf returns the offset, less its whole widths.
func (p placing) restOf(width float64) float64 {
	if !p.hasRest {
		return float64(RuleRepaired.Offset(width))
	}
	return p.rest
}

// spread returns how many widths a vertex may lie above and below its annulus.
func (p placing) spread() (above, below float64) {
	switch p.rule {
	case RulePlain:
		return 0, 0
	case RulePrinted:
		return printedFuzz, printedFuzz
	}
	return 0, Fuzz
}

// quarterOf returns the quarter of a depth that is so far past a multiple of the width.
// The printed rule has three bands to a width, which take the places of quarters.
func (p placing) quarterOf(past, width float64) int64 {
	if !p.hasRest {
		return int64(math.Floor(quartersPerWidth * (past/width + Fuzz/2)))
	}
	// Halves, since a sum of two widths may overflow.
	if width > 1 {
		past, width, p.rest = past/2, width/2, p.rest/2
	}
	x := past + p.rest
	if p.rule != RulePrinted {
		return int64(math.Floor(quartersPerWidth * (x / width)))
	}
	whole := math.Floor(x / width)
	return quartersPerWidth*int64(whole) + printedBand(math.FMA(-whole, width, x), width)
}
