#!/bin/sh
# Plots a minor's size against its distortion, as SVG on standard output:
#   goals.sh GRAPH --terminals FILE [other flags of reduce]
# It runs the command that $HAMMOCK names, or else hammock.
set -eu
report=$(mktemp)
results=$(mktemp)
trap 'rm -f "$report" "$results"' EXIT

# figure prints the report's first number with that key.
figure() {
	sed -n "s/^ *\"$1\": \([0-9.e+]*\).*/\1/p" "$report" | head -n 1
}

for budget in 1 1.01 1.02 1.05 1.1 1.15 1.2 1.3 1.4 1.5; do
	"${HAMMOCK:-hammock}" reduce "$@" --max-distortion $budget --quiet --report "$report" >/dev/null
	echo "$budget $(figure non_terminals) $(figure non_terminals_at_least)" >>"$results"
done

LC_ALL=C awk '
function x(budget) { return 60 + (budget - 1) * 1000 }
function y(count) { return 270 - 240 * count / (5 * step) }
function text(left, top, anchor, colour, words) {
	printf "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\" fill=\"%s\">%s</text>\n", left, top, anchor, colour, words
}
function series(counts, colour, dashes, top, name,    i, points) {
	for (i = 1; i <= NR; i++) {
		points = points sprintf("%.1f,%.1f ", x(budget[i]), y(counts[i]))
		printf "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"3\" fill=\"%s\"/>\n", x(budget[i]), y(counts[i]), colour
	}
	printf "<polyline points=\"%s\" fill=\"none\" stroke=\"%s\" stroke-dasharray=\"%s\"/>\n", points, colour, dashes
	text(x(1.5), top, "end", colour, name)
}
{ budget[NR] = $1; kept[NR] = $2; least[NR] = $3 + 0; if ($2 > most) most = $2 }
END {
	# The least of 1, 2, 5, 10, 20 and so on, of which five steps reach the top.
	for (step = 1; 5 * step < most; turn++) step *= turn % 3 == 1 ? 2.5 : 2
	print "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 590 320\" font-family=\"sans-serif\" font-size=\"13\">"
	print "<title>Non-terminals against the budget</title><rect width=\"590\" height=\"320\" fill=\"#fff\"/>"
	for (i = 0; i <= 5; i++) {
		printf "<path d=\"M60 %.1fH560\" stroke=\"#ddd\"/>\n", y(i * step)
		text(52, y(i * step) + 4, "end", "#333", i * step)
		text(x(1 + i / 10), 290, "middle", "#333", 1 + i / 10)
	}
	text(10, 16, "start", "#333", "non-terminals")
	text(310, 312, "middle", "#333", "--max-distortion")
	series(kept, "#0072b2", "none", 50, "kept (solid)")
	series(least, "#d55e00", "5 4", 68, "proven to be needed (dashed)")
	print "</svg>"
}' "$results"
