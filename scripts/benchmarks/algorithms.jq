# Turns the reports of algorithms.sh into Markdown tables.

def columns: ["bitcuts-paper", "hypersplit", "hypercuts", "efficuts", "efficuts grouped", "hicuts", "hsm"];
def baselines: ["hypersplit", "hypercuts", "efficuts"];

def row: "| " + join(" | ") + " |";
def heading($names): ($names | row), ($names | map("---") | row);
def rounded($places): pow(10; $places) as $scale | if . then . * $scale | round / $scale | tostring else "-" end;
def refusal: if . == null then "-" elif .error | test("time budget") then "time" else "memory" end;
def built: . != null and .error == null;

def table($title; cell):
  "\n\($title)\n",
  heading(["Set"] + columns),
  (.[] | . as $set | [.name] + (columns | map($set[.] | if built then cell else refusal end)) | row);

# The geometric mean of bitcuts-paper's figure over a baseline's, on the sets that both built.
def share($baseline; figure):
  map([.["bitcuts-paper"], .[$baseline]] | select(all(built)) | map(figure) | select(all) | .[0] / .[1] | log)
  | if length == 0 then "-" else "\(add / length | exp * 100 | round)% (\(length) sets)" end;

def shares($title; figure): . as $sets | [$title] + (baselines | map(. as $name | $sets | share($name; figure))) | row;

[.[].results[] | if .details.grouping == "on" then .algorithm = "efficuts grouped" else . end]
| group_by(.rules)
| map(INDEX(.algorithm) + {name: .[0].rules})
| sort_by(.name | [scan("[0-9]+|[^0-9]+") | tonumber? // .])
| table("Accesses, mean / worst"; "\(.accessesAvg | rounded(1)) / \(.accessesMax)"),
  table("Memory, MB"; .tableBytes / 1e6 | rounded(2)),
  table("Mpps, common trace / own bad case"; "\(.lookupMpps | rounded(1)) / \(.badCaseMpps | rounded(1))"),
  table("Build, seconds"; .buildSeconds | rounded(1)),
  table("Median spread-out"; .spreadOut.median | rounded(2)),
  "\nbitcuts-paper as a share of each baseline\n",
  heading(["Figure"] + baselines),
  shares("Mean accesses, common trace"; .accessesAvg),
  shares("Mean accesses, over all leaves"; .details.accessesPerLeaf),
  shares("Worst accesses"; .accessesMax),
  shares("Memory"; .tableBytes),
  shares("Memory of the tree, nothing shared"; .details.unsharedTreeBytes)
