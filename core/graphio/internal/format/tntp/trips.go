package tntp

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/hammock/hammock/core/graphio/internal/source"
	"github.com/hammock/hammock/core/internal/message"
	"github.com/hammock/hammock/core/internal/number"
)

var (
	tripsStart = regexp.MustCompile(`(?i)^(\s*[~<].*\n)*\s*(<\s*TOTAL OD FLOW\s*>|Origin\s+\d+\s)`)
	totalFlow  = regexp.MustCompile(`(?i)^<\s*TOTAL OD FLOW\s*>\s*(\S+)`)
	spaced     = strings.NewReplacer(":", " : ", ";", " ")
)

// flowTolerance is the share by which the flows may miss their stated total, which is
// often rounded. It was set by judgement.
const flowTolerance = 0.01

// RecognizeTrips reports whether a text starts as a file of trips does.
func RecognizeTrips(text string) bool {
	return tripsStart.MatchString(text[:min(len(text), source.HeadSize)])
}

// trips reads blocks of "Origin 1", and then "2 : 100.0;" for each destination.
type trips struct {
	visit         func(origin, destination string, line int)
	origin        string
	stated, total float64
	withoutFlow   int
}

// ReadTrips visits the pairs that have a flow.
func ReadTrips(text string, log *message.Log, visit func(origin, destination string, line int)) error {
	t, line := &trips{visit: visit}, 0
	for content := range strings.Lines(text) {
		line++
		if err := t.readLine(content, line); err != nil {
			return fmt.Errorf("line %d: %w", line, err)
		}
	}
	log.Notef("format TNTP trips")
	log.Skipped(t.withoutFlow, "pair", "with no flow")
	if t.total < t.stated*(1-flowTolerance) {
		log.Warnf("the flows add up to %.6g, but the file states %.6g; it may be cut short", t.total, t.stated)
	}
	return nil
}

func (t *trips) readLine(content string, line int) (err error) {
	content, _, _ = strings.Cut(content, "~")
	content = strings.TrimSpace(content)
	if strings.HasPrefix(content, "<") {
		if match := totalFlow.FindStringSubmatch(content); match != nil {
			t.stated, _ = number.Parse(match[1]) // 0 checks nothing
		}
		return nil
	}
	words := strings.Fields(spaced.Replace(content))
	for len(words) > 0 && err == nil {
		switch {
		case len(words) >= 2 && strings.EqualFold(words[0], "origin"):
			t.origin, err = zone(words[1])
			words = words[2:]
		case len(words) >= 3 && words[1] == ":":
			err = t.add(words[0], words[2], line)
			words = words[3:]
		default:
			err = fmt.Errorf("%s is neither an origin, nor a destination and its flow", message.Quote(words[0]))
		}
	}
	return err
}

func (t *trips) add(destination, flowText string, line int) error {
	destination, err := zone(destination)
	flow, isNumber := number.Parse(flowText)
	switch {
	case err != nil:
		return err
	case t.origin == "":
		return errors.New("a flow comes before the first origin")
	case !isNumber || !(flow >= 0 && flow <= math.MaxFloat64):
		return fmt.Errorf("the flow %s is not a number from 0 up", message.Quote(flowText))
	case flow == 0:
		t.withoutFlow++
	default:
		t.total += flow
		t.visit(t.origin, destination, line)
	}
	return nil
}

// zone returns the id that a zone has in the network's file.
func zone(text string) (string, error) {
	n, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return "", fmt.Errorf("the zone %s is not a whole number", message.Quote(text))
	}
	return strconv.FormatUint(n, 10), nil
}
