/** The coverage that a run achieved. */
import { useMemo } from "preact/hooks";
import type { WiredNetwork } from "../graph/automaton";
import { Coverage } from "../suite/Coverage";
import { FATES, REACHES } from "../suite/fates";
import { type Goal, type Status, siteFinder, testNumber, testsByGoal } from "../suite/goals";
import type { ReportData, ReportedGoal } from "./data";

/** In the order in which they need a user's attention. */
const STATUSES = {
  suspected: { words: "explains a fail", tone: "bad", sign: "!" },
  missed: { words: "not covered", tone: "bad", sign: "✕" },
  open: { words: "not ruled out", tone: "unsure", sign: "?" },
  unreachable: REACHES.unreachable,
  possibly: { words: "possibly covered", tone: "busy" },
  certainly: REACHES.covered,
  ruledOut: { words: "ruled out", tone: "good" },
  left_out: { words: "left to other tests", tone: "plain" },
  within_tolerance: FATES.within_tolerance,
  conforming: FATES.conforming,
  invalid: FATES.invalid,
} satisfies Record<string, Status>;

function statusOf({ achieved, untested, fate }: ReportedGoal, isSuspect: boolean): Status {
  if (!fate) return STATUSES[achieved === "never" ? (untested ?? "missed") : achieved];
  if (isSuspect) return STATUSES.suspected;
  if (fate !== "aimed_at" && fate !== "undecided") return STATUSES[fate];
  if (achieved !== "never") return STATUSES.ruledOut;
  return untested === "left_out" ? STATUSES.left_out : STATUSES.open;
}

function goalsOf(data: ReportData, network?: WiredNetwork): Goal[] {
  const { results, details, goals = [], cover = "edges" } = data;
  const sitesOf = siteFinder(network, cover);
  const passed = testsByGoal(results.tests.map((test) => (test.verdict === "pass" ? test : {})));
  const failed = testsByGoal(results.tests.map(({ faults }) => ({ goals: faults })));
  return goals.map((goal, index) => {
    const witnesses = failed.get(goal.name) ?? (goal.achieved !== "never" && passed.get(goal.name));
    return {
      name: goal.name,
      status: statusOf(goal, failed.has(goal.name)),
      sites: sitesOf(index, goal),
      tests: (witnesses || []).map((at) => details[at]!.index),
    };
  });
}

export function Achieved({ data, network }: { data: ReportData; network?: WiredNetwork }) {
  return (
    <Coverage
      title="Coverage achieved"
      network={network}
      goals={useMemo(() => goalsOf(data, network), [data, network])}
      statuses={Object.values(STATUSES)}
      testLink={(index) => <a href={`#test-${index + 1}`}>{testNumber(index)}</a>}
    />
  );
}
