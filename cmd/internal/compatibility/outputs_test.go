package compatibility

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	failedVerdict = 1 // the exit code that some of the jobs should have

	reduceVillage = "reduce wkt.csv --terminals stops.csv --max-distortion 1.2 "
	verifyStar    = "verify star.csv --terminals star.terminals --assignment star-clusters.csv --report report.json "
	withReport    = " --report report.json --events events.jsonl"

	directedVillage = "reduce village.osm --ways car --weight time --directed --terminals stops.csv " +
		"--largest-component --max-distortion 1.1 --edge-id id --sum length "
)

// jobs write every kind of output, from the inputs of the golden files.
var jobs = []string{
	reduceVillage + "--out minor.csv --assignment clusters.csv --paths paths.csv --vertices vertices.csv" + withReport,
	reduceVillage + "--out minor.tsv --time-limit 1h --report report.json",
	reduceVillage + "--out minor.json --paths paths.csv",
	reduceVillage + "--out minor.geojson --paths paths.csv",
	reduceVillage + "--out minor.graphml --paths paths.csv",
	"reduce village.inp --terminals village.terminals --out minor.csv --paths paths.csv --vertices vertices.csv",
	"reduce village.inp --terminals village.terminals --out minor.geojson" + withReport,
	"reduce star.csv --terminals star.terminals --out minor.csv --paths paths.csv --vertices vertices.csv",
	verifyStar + "--minor star-minor.csv",
	verifyStar + "--minor star-short.csv",
	"check village.csv" + withReport,
	"check wheel.csv" + withReport,
	"decompose village.csv --ears --out events.jsonl --report report.json",
	"decompose wheel.csv",
	"chop village.csv --width 4 --out annuli.csv" + withReport,
	"partition village.csv --delta 8 --measure --out parts.csv" + withReport,
	"generate ladder --vertices 8 --out ladder.csv",
}

// jobsOfVersion2 write what that release added.
var jobsOfVersion2 = []string{
	directedVillage + "--out minor.csv --assignment clusters.csv --paths paths.csv" + withReport,
	directedVillage + "--out minor.geojson --vertices vertices.csv",
	directedVillage + "--out minor.graphml --paths paths.csv",
	directedVillage + "--out minor.json --paths paths.csv",
	"reduce lanes.csv --terminals doors.csv --snap edge --join-within 0.5 --directed --out minor.csv" + withReport,
	"reduce routing.csv --directed --no-through --terminals village.terminals --out minor.csv" + withReport,
	"reduce zones_net.tntp --terminals zones.terminals --directed --weight time --out minor.json --report report.json",
	"reduce wheel.csv --terminals wheel.terminals --method shortcut --out minor.csv" + withReport,
	"distances streets.csv --directed --oneway flow --terminals streets.terminals --out table.csv --report report.json",
	"distances wkt.csv --terminals stops.csv --labels name --out table.csv --report report.json",
	"check village.osm --ways car --directed" + withReport,
	"decompose village.csv --directed",
}

func jobsOf(released *tree) []string {
	if released.version == 1 {
		return jobs
	}
	return slices.Concat(jobs, jobsOfVersion2)
}

func outputBreaks(t *testing.T, released, later *tree) []string {
	return compareFacts(t, runJobs(t, released, jobsOf(released)), runJobs(t, later, jobsOf(released)))
}

// runJobs gives the exit code of each job, and the shape of its outputs, but not their values.
func runJobs(t *testing.T, tr *tree, jobs []string, flags ...string) []string {
	inputs := testdata(t, "../../golden/testdata/inputs")
	var facts []string
	for _, job := range jobs {
		dir := t.TempDir()
		args := strings.Fields(job)
		for i, arg := range args {
			if _, err := os.Stat(filepath.Join(inputs, arg)); err == nil {
				args[i] = filepath.Join(inputs, arg)
			}
		}
		if args[0] != "generate" {
			args = append(args, flags...)
		}
		cmd := tr.hammock(t, dir, args...)
		_, err := try(cmd)
		if cmd.ProcessState.ExitCode() > failedVerdict {
			t.Log(err)
		}
		facts = append(facts, fmt.Sprintf("%s: exits with %d", job, cmd.ProcessState.ExitCode()))
		outputs, err := os.ReadDir(dir)
		check(t, err)
		for _, output := range outputs {
			for _, fact := range shape(t, output.Name(), read(t, dir, output.Name())) {
				subject := job
				if strings.HasPrefix(fact, ".improvement.") { // a better first minor leaves nothing to improve
					subject = "some job"
				}
				facts = append(facts, fmt.Sprintf("%s: %s: %s", subject, output.Name(), fact))
			}
		}
	}
	return facts
}

var graphMLKey = regexp.MustCompile(`<key [^>]*>`)

func shape(t *testing.T, name, content string) []string {
	var facts []string
	switch filepath.Ext(name) {
	case ".csv", ".tsv":
		for i, column := range strings.Split(strings.ReplaceAll(lines(content)[0], "\t", ","), ",") {
			facts = append(facts, fmt.Sprintf("column %d is %s", i+1, column))
		}
	case ".graphml":
		facts = graphMLKey.FindAllString(content, -1)
	default:
		for decoder := json.NewDecoder(strings.NewReader(content)); decoder.More(); {
			var document any
			check(t, decoder.Decode(&document))
			eachLeaf("", document, func(path string, value any) {
				facts = append(facts, fmt.Sprintf("%s is %T", path, value))
			})
		}
	}
	return facts
}

// eachLeaf visits the scalars of a JSON value. An array counts as an empty one too.
func eachLeaf(path string, value any, visit func(path string, value any)) {
	switch value := value.(type) {
	case map[string]any:
		for key, member := range value {
			eachLeaf(path+"."+key, member, visit)
		}
	case []any:
		visit(path, []any{})
		for _, element := range value {
			eachLeaf(path+"[]", element, visit)
		}
	default:
		visit(path, value)
	}
}
