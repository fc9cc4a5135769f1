/** What can become of a goal when a suite is made. */
import type { Network, Suite } from "../api/documents";
import { type Goal, type Status, siteFinder, testsByGoal } from "./goals";

type Mutant = NonNullable<Suite["mutants"]>[number];
export type Fate = Mutant["fate"];

/** Both tables are in the order in which they need a user's attention. */
export const FATES: Record<Fate | "may_escape", Status> = {
  undecided: { words: "undecided", tone: "unsure", sign: "?" },
  may_escape: { words: "may be caught", tone: "busy" },
  aimed_at: { words: "caught", tone: "good" },
  within_tolerance: { words: "within the tolerance", tone: "plain", sign: "≈" },
  conforming: { words: "conforming", tone: "plain", sign: "=" },
  invalid: { words: "invalid", tone: "plain", sign: "–" },
};

export const REACHES = {
  avoided: { words: "avoided", tone: "unsure", sign: "✕" },
  unreachable: { words: "unreachable", tone: "unsure", sign: "✕" },
  covered: { words: "covered", tone: "good" },
} satisfies Record<string, Status>;

const REMARKS = new Map<Status, string>([
  [REACHES.avoided, "Only an input that the tester avoids leads there."],
  [REACHES.unreachable, "No run gets there."],
  [FATES.conforming, "No test can tell it from the model."],
]);

/** A mutant that a test aims at has a cause only if it may escape that test. */
function fateOf({ fate, cause }: Mutant): keyof typeof FATES {
  return fate === "aimed_at" && cause ? "may_escape" : fate;
}

export function goalsOf(suite: Suite, network?: Network): Goal[] {
  const sitesOf = siteFinder(network, suite.cover);
  const covering = testsByGoal(suite.tests);
  const avoided = new Set(suite.coverage.avoided);
  return suite.goals.map((name, index) => {
    const mutant = suite.mutants?.[index];
    const tests = covering.get(index) ?? [];
    const reach = tests.length > 0 ? "covered" : avoided.has(name) ? "avoided" : "unreachable";
    const status = mutant ? FATES[fateOf(mutant)] : REACHES[reach];
    const remarks = [
      mutant && `${mutant.kind.replace(/^./, (first) => first.toUpperCase())}.`,
      mutant?.cause ?? REMARKS.get(status),
    ];
    return { name, status, tests, sites: sitesOf(index, mutant), remark: remarks.join(" ").trim() };
  });
}
