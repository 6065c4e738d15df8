package main

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/hammock/hammock/cmd/hammock/internal/exit"
)

// block has a way from a to c through b, and a loop from b round d and e.
const block = "id,source,target,weight\nab,a,b,1\nbc,b,c,1\nbd,b,d,2\nde,d,e,2\neb,e,b,2\nca,c,a,5\n"

func TestATurnTableHoldsInEveryCommand(t *testing.T) {
	bothWays(t, func(t *testing.T, where string) {
		inFolder(t, files{
			"g.csv": block, "t.txt": "a\nc\n", "p.csv": "source,target\na,c\n",
			"xy.csv":    "id,lon,lat\na,0,0\nb,0.001,0\nc,0.001,0.001\nd,0.002,0\ne,0.002,-0.001\n",
			"turns.csv": "from,to,cost\nab,bc,\nbd,de,0.5\n",
		})
		const reading = " g.csv --nodes xy.csv --directed --edge-id id --turn-table turns.csv "
		job := reading + "--terminals t.txt" + where
		expectSameTable(t, "distances", hammock(t, "distances"+job).stdout, "source,a,c\na,0,8.5\nc,5,0\n")
		const route = "source,target,weight,edge_ids\na,c,8.5,ab;bd;de;eb;bc\n"
		expectSameTable(t, "routes", hammock(t, "routes --pairs p.csv"+job).stdout, route)
		hammock(t, "prepare --out g.hammock"+reading)
		expectSameTable(t, "prepared", hammock(t, "routes g.hammock --pairs p.csv"+where).stdout, route)
		hammock(t, "check --report r.json"+reading+where)
		readJSON(t, "r.json").expect(t, map[string]string{"turns": "true"})

		hammock(t, "reduce --max-distortion 1 --out m.csv --assignment a.csv"+job).expect(t, 0, "every trip is legal")
		expectPhrases(t, readFile(t, "m.csv"), "a,c,8.5,")
		hammock(t, "verify --minor m.csv --assignment a.csv"+job)
		writeFile(t, "m.csv", strings.Replace(readFile(t, "m.csv"), "8.5", "2", 1))
		attempt(t, "", "verify --minor m.csv --assignment a.csv"+job).expect(t, exit.Verdict, "invalid")
	})
}

func TestASplitJunctionIsNamedInTheOutputs(t *testing.T) {
	inFolder(t, files{
		"g.csv":  "id,source,target,weight\nab,a,x,1\nbx,b,x,1\nfx,f,x,1\nxc,x,c,1\nxd,x,d,1\nxe,x,e,1\n",
		"xy.csv": "id,lon,lat\na,0,0\nb,0,0.001\nf,0,0.002\nx,0.001,0.001\nc,0.002,0\nd,0.002,0.001\ne,0.002,0.002\n",
		"t.txt":  "a\nb\nf\nc\nd\ne\n", "turns.csv": "from,to\nab,xc\n",
	})
	hammock(t, "reduce g.csv --nodes xy.csv --directed --edge-id id --turn-table turns.csv --terminals t.txt "+
		"--max-distortion 1 --keep-edges id=ab --out m.geojson --vertices v.csv --picture p.html")
	expectPhrases(t, readFile(t, "v.csv"), "junction", ",0.001,0.001,x\n")
	expectPhrases(t, readFile(t, "m.geojson"), "junction")
	expectPhrases(t, sceneOf(t, readFile(t, "p.html")), "junction x")
}

// sceneOf returns the JSON in a page, where it is gzipped and in base 64.
func sceneOf(t *testing.T, page string) string {
	t.Helper()
	packed, err := base64.StdEncoding.DecodeString(regexp.MustCompile(`H4sI[\w+/=]+`).FindString(page))
	check(t, err)
	unpacking, err := gzip.NewReader(bytes.NewReader(packed))
	check(t, err)
	scene, err := io.ReadAll(unpacking)
	check(t, err)
	return string(scene)
}

// zoned is a network in TNTP whose zone 2 would be a shortcut between the zones 1 and 3.
const zoned = `<NUMBER OF ZONES> 3
<NUMBER OF NODES> 6
<FIRST THRU NODE> 4
<NUMBER OF LINKS> 12
<END OF METADATA>
~ init_node term_node capacity length free_flow_time b power speed toll link_type ;
1 4 1 1 1 0 0 0 0 1 ;
4 1 1 1 1 0 0 0 0 1 ;
2 4 1 1 1 0 0 0 0 1 ;
4 2 1 1 1 0 0 0 0 1 ;
2 5 1 1 1 0 0 0 0 1 ;
5 2 1 1 1 0 0 0 0 1 ;
3 5 1 1 1 0 0 0 0 1 ;
5 3 1 1 1 0 0 0 0 1 ;
4 6 1 5 5 0 0 0 0 1 ;
6 4 1 5 5 0 0 0 0 1 ;
5 6 1 5 5 0 0 0 0 1 ;
6 5 1 5 5 0 0 0 0 1 ;
`

const (
	zonedTable  = "source,1,2,3\n1,0,2,12\n2,2,0,2\n3,12,2,0\n"
	reduceZoned = "reduce g_net.tntp --directed --weight length --terminals zones --max-distortion 1 "
)

func inZones(t *testing.T) {
	inFolder(t, files{
		"g_net.tntp": zoned, "t.txt": "1\n2\n3\n",
		"xy.csv": "id,lon,lat\n1,0,0\n2,0.002,0\n3,0.004,0\n4,0.001,0\n5,0.003,0\n6,0.002,0.002\n",
	})
}

func TestAMinorWithZonesGivesItsTableAgain(t *testing.T) {
	inZones(t)
	expectSameTable(t, "the graph",
		hammock(t, "distances g_net.tntp --directed --weight length --terminals zones").stdout, zonedTable)
	for _, name := range []string{"m.csv", "m.graphml", "m.json", "m.gpkg", "m.parquet"} {
		hammock(t, reduceZoned+"--nodes xy.csv --out "+name).expect(t, 0, "--split-arrivals")
		expectSameTable(t, name, hammock(t, "distances --directed --terminals t.txt "+name).stdout, zonedTable)
	}
	hammock(t, reduceZoned+"--out m_net.tntp")
	again := hammock(t, "distances m_net.tntp --directed --weight length --terminals zones")
	expectSameTable(t, "TNTP", again.stdout, zonedTable)
}

func TestSplitArrivalsNeedNoRule(t *testing.T) {
	inZones(t)
	ended := hammock(t, reduceZoned+"--split-arrivals --out m.csv --assignment a.csv --report r.json")
	if strings.Contains(ended.stderr, "Warning") {
		t.Errorf("it still warns: %s", ended.stderr)
	}
	arrivals := readJSON(t, "r.json").at("arrivals").(map[string]any)
	ends := ""
	for _, zone := range []string{"1", "2", "3"} {
		if arrival, isSplit := arrivals[zone].(string); isSplit {
			zone = arrival
		}
		ends += zone + "\n"
	}
	writeFile(t, "ends.txt", ends)
	readRows(t, "m.csv", edgeHeader) // no column says which vertices are closed
	got := cellsOf(t, hammock(t, "distances m.csv --directed --terminals t.txt --targets ends.txt").stdout)
	for i, row := range cellsOf(t, zonedTable)[1:] {
		for j, want := range row[1:] {
			if i != j && got[1+i][1+j] != want {
				t.Errorf("from %d to %d is %s, want %s", 1+i, 1+j, got[1+i][1+j], want)
			}
		}
	}
	hammock(t, "verify g_net.tntp --directed --weight length --terminals zones --minor m.csv --assignment a.csv")
}
