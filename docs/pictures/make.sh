#!/bin/sh
# Remakes the manual's pictures: make.sh HAMMOCK [FOLDER]
# Generated graphs come from standard input, so that no file's name is in a title.
set -eu
hammock=$1
folder=${2:-$(dirname "$0")}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

generate() {
	"$hammock" generate "$@" --quiet --out "$work/graph.csv" --terminals-out "$work/terminals"
}

draw() {
	name=$1
	shift
	"$hammock" "$@" - --quiet --picture "$folder/$name.svg" <"$work/graph.csv" >/dev/null
}

generate random --vertices 80 --terminals 9 --weights unit --seed 24
draw reduction reduce --terminals "$work/terminals"

generate grid --vertices 225 --terminals 4 --seed 2
draw shortcut reduce --terminals "$work/terminals" --method shortcut

generate chop-fan --vertices 14
draw fan chop --width 24000 --rule printed --measure

generate grid --vertices 16 --weights unit
draw witness check

# The guide's examples.
examples=$(dirname "$0")/../examples
"$hammock" reduce "$examples/village.inp" --terminals "$examples/sensors.txt" \
	--quiet --picture "$folder/village.svg" >/dev/null
"$hammock" prepare "$examples/town.osm" --ways car --directed --turns --weight time --quiet --out "$work/town.hammock"
"$hammock" reduce "$work/town.hammock" --terminals "$examples/stops.csv" --snap edge --max-distortion 1.1 \
	--quiet --picture "$folder/town.svg" >/dev/null
generate random --vertices 300 --terminals 30
HAMMOCK=$hammock sh "$(dirname "$0")/goals.sh" "$work/graph.csv" --terminals "$work/terminals" >"$folder/goals.svg"

# The paper's worked example.
paper() {
	name=$1
	shift
	"$hammock" "$@" "$examples/paper.json" --quiet --picture "$folder/$name.svg" >/dev/null
}

paper decomposition decompose
paper chop chop --width 8 --measure
paper partition partition --delta 12 --measure
paper minor reduce --terminals "$examples/paper.terminals" --method hammock
