import { tooOld } from "./errors.js";
import { ChopRule, type ChopOptions, type ChopSummary } from "./gen/hammock/v1/partition_pb.js";

/** Refuses the summary of an older server, which has dropped an option and answered another question. */
export function checkChop(asked: ChopOptions, summary: ChopSummary): void {
  const option = ignored(asked, summary);
  if (option !== undefined) throw tooOld(`ignored the option ${option}, so its answer would be wrong`);
}

function ignored(asked: ChopOptions, summary: ChopSummary): string | undefined {
  if (asked.rule !== (summary.rule ?? ChopRule.UNSPECIFIED) && asked.rule !== ChopRule.REPAIRED) return "rule";
  if (asked.offset !== undefined && summary.offset === undefined) return "offset";
  if (asked.measure && summary.mostCuts === undefined) return "measure";
  return undefined;
}
