package report

import (
	"fmt"

	"google.golang.org/protobuf/proto"

	"github.com/hammock/hammock/cmd/hammock/internal/words"
	hammockv1 "github.com/hammock/hammock/gen/hammock/v1"
)

// Progress is the line that shows how far a job has come.
type Progress struct {
	stage *hammockv1.Progress
	best  *hammockv1.Improvement
}

var stageTexts = map[hammockv1.Stage]string{
	hammockv1.Stage_STAGE_SHRINK:     "shrinking the graph",
	hammockv1.Stage_STAGE_CANDIDATES: "running the methods",
	hammockv1.Stage_STAGE_SEARCH:     "searching",
	hammockv1.Stage_STAGE_BUDGET:     "fitting the budget",
	hammockv1.Stage_STAGE_MEASURE:    "measuring",
	hammockv1.Stage_STAGE_PATHS:      "tracing the paths",
	hammockv1.Stage_STAGE_VERIFY:     "verifying",
	hammockv1.Stage_STAGE_DISTANCES:  "computing the distances",
	hammockv1.Stage_STAGE_ROUTES:     "finding the routes",
}

// ProgressOf returns the progress in a response of any RPC, or nil.
func ProgressOf(event proto.Message) *hammockv1.Progress {
	response, ok := event.(interface{ GetProgress() *hammockv1.Progress })
	if !ok {
		return nil
	}
	return response.GetProgress()
}

// Add reports whether a response of any RPC changes the line.
func (p *Progress) Add(event proto.Message) bool {
	stage := ProgressOf(event)
	reduction, _ := event.(*hammockv1.ReduceResponse)
	switch {
	case stage != nil:
		p.stage = stage
		if stage.GetDistortion() > 0 {
			p.best = &hammockv1.Improvement{Distortion: stage.GetDistortion(), NonTerminals: stage.GetNonTerminals()}
		}
	case reduction.GetImprovement() != nil:
		p.best = reduction.GetImprovement()
	case reduction.GetCandidate() != nil:
		distortion := reduction.GetCandidate().GetDistortion()
		if p.best == nil || distortion < p.best.GetDistortion() {
			p.best = &hammockv1.Improvement{Distortion: distortion}
		}
	default:
		return false
	}
	return true
}

func (p *Progress) String() string {
	line, known := stageTexts[p.stage.GetStage()]
	if !known {
		line = "working"
	}
	line = words.Advanced(line, p.stage.GetFraction())
	if p.best != nil {
		line += fmt.Sprintf("; best so far: distortion %.4g", p.best.GetDistortion())
	}
	extra := p.best.GetNonTerminals()
	if extra > 0 {
		line += ", " + words.Counted(extra, "non-terminal", "non-terminals")
	}
	return line
}
