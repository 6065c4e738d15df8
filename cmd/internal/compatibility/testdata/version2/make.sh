#!/bin/sh
# How version 2, given as $1, wrote the folders here. Users have such files, so these never change.
set -eu
hammock=$1

# store FOLDER READING GOAL writes one minor in every format. verify needs READING, so that is kept as "flags".
store() (
	mkdir -p "$1" && cd "$1"
	input="../graph.csv --terminals ../terminals.csv --weight minutes $2"
	echo "$input" >flags
	for format in csv csv.gz tsv graphml json geojson gpkg parquet gr stp; do
		"$hammock" reduce $input $3 --quiet --edge-id id --sum metres --out "minor.$format" --paths paths.csv \
			--assignment assignment.csv --vertices vertices.csv --report report.json --events reduce.jsonl
	done
	"$hammock" distances $input --quiet --out table.csv
)
store terminals "" "--method shortcut"
store directed "--directed --snap edge" "--max-distortion 1.2"
store closed "--directed --no-through" "--max-distortion 1"

cd terminals
"$hammock" generate grid --vertices 9 --quiet | "$hammock" check - --quiet --events check.jsonl
"$hammock" generate ladder --vertices 8 --quiet --out ladder.csv
"$hammock" decompose ladder.csv --ears --quiet --out decompose.jsonl
"$hammock" chop ladder.csv --width 4 --quiet --events chop.jsonl >/dev/null
"$hammock" partition ../graph.csv --weight minutes --delta 8 --measure --quiet --events partition.jsonl >/dev/null
rm ladder.csv
