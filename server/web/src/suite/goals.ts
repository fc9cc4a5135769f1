/** The goals of a suite, which are edges, locations or mutants, and their marks on the drawings. */
import type { Mark } from "../graph/drawing";
import { type NetworkMarks, type Site, gatherMarks, sitesOf } from "../play/marks";
import type { Network } from "../api/documents";

export interface Status {
  words: string;
  tone: string;
  /** Stands on the drawing where no test does. */
  sign?: string;
}

export interface Goal {
  name: string;
  status: Status;
  sites: Site[];
  /** Indices of the tests that cover it. */
  tests: number[];
  remark?: string;
}

const GOALS_IN_TITLE = 8;

export function testNumber(index: number): string {
  return `#${index + 1}`;
}

/** Gives the sites of a goal: its own number's, or those that a mutant changes. */
export function siteFinder(network: Network | undefined, cover: string) {
  const [edges, locations] = (["edges", "locations"] as const).map((kind) =>
    network ? sitesOf(network, kind) : [],
  ) as [Site[], Site[]];
  return (index: number, mutant?: { edges?: number[]; locations?: number[] }): Site[] => {
    const numbers: typeof mutant = cover === "faults" ? mutant : { [cover]: [index] };
    return [
      ...(numbers?.edges ?? []).flatMap((number) => edges[number] ?? []),
      ...(numbers?.locations ?? []).flatMap((number) => locations[number] ?? []),
    ];
  };
}

/** For each goal, the tests that list it. */
export function testsByGoal<Key>(tests: { goals?: Key[] }[]): Map<Key, number[]> {
  const found = new Map<Key, number[]>();
  for (const [index, { goals = [] }] of tests.entries())
    for (const goal of goals) {
      if (!found.has(goal)) found.set(goal, []);
      found.get(goal)!.push(index);
    }
  return found;
}

function describe({ name, status, tests }: Goal): string {
  return `${name}\n    ${status.words}${tests.length ? `: test ${tests.map(testNumber).join(", ")}` : ""}`;
}

/** The goals that most need attention give the tone, and each its first test for the badge. */
function markOf(goals: Goal[], statuses: Status[]): Mark {
  const worst = statuses.find((status) => goals.some((goal) => goal.status === status))!;
  const [first, ...others] = new Set(
    goals.flatMap(({ status, tests }) => (status.tone === worst.tone ? tests.slice(0, 1) : [])),
  );
  const tests = first !== undefined && `${testNumber(first)}${others.length ? "+" : ""}`;
  const rest = goals.length - GOALS_IN_TITLE;
  return {
    tone: worst.tone,
    badge: tests || worst.sign,
    title: [
      ...goals.slice(0, GOALS_IN_TITLE).map(describe),
      ...(rest > 0 ? [`and ${rest} more`] : []),
    ].join("\n"),
  };
}

/** `statuses` are in the order in which they need attention. */
export function goalMarks(goals: Goal[], statuses: Status[]): NetworkMarks {
  const bySite = new Map<string, [Site, Goal[]]>();
  for (const goal of goals)
    for (const site of goal.sites) {
      const key = JSON.stringify(site);
      if (!bySite.has(key)) bySite.set(key, [site, []]);
      bySite.get(key)![1].push(goal);
    }
  return gatherMarks([...bySite.values()].map(([site, own]) => [site, markOf(own, statuses)]));
}
