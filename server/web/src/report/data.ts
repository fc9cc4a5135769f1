/** What server/run/html.c puts into a report. */
import type { Judgement, Network, Snapshot, Step, Verdict, Wiring } from "../api/documents";
import type { Fate } from "../suite/fates";
import type { Time } from "../time";

export type Outcome = Exclude<Verdict, "running"> | "error";

export interface TestResult extends Omit<Judgement, "verdict"> {
  name: string;
  title?: string;
  goals?: string[];
  verdict: Outcome;
  trace: Step[];
  cannot_fail?: string;
  given_up?: true;
  retried?: string[];
  /** The mutants that would explain a fail. */
  faults?: string[];
  command?: string;
  shrunk?: (Judgement & { trace: Step[] }) | null;
  shrink_replays?: number;
  shrink_cut_short?: true;
  /** Of an online test, whose trace is that of its last round. */
  seed?: number;
  steps?: number;
  rounds?: number;
  setbacks?: number;
  last_setback?: string;
}

export interface ReportedGoal {
  name: string;
  achieved: "never" | "possibly" | "certainly";
  /** It has no test, or none that this run was to play. */
  untested?: "unreachable" | "left_out";
  fate?: Fate;
  edges?: number[];
  locations?: number[];
}

export interface ReportData {
  name: string;
  version: string;
  tolerance: Time;
  time_unit?: string;
  /** As `tactus run --json` prints them. */
  results: {
    verdict: Outcome;
    tests: TestResult[];
    selection?: { total: number; shard?: number; shards?: number };
    coverage?: { covered: number; total: number };
    warning?: string;
  };
  /** One for each test. Its index is that in the whole suite, of which a run may play a part. */
  details: { index: number; seconds: Time; snapshot?: Snapshot }[];
  cover?: "edges" | "locations" | "faults";
  goals?: ReportedGoal[];
  network: Network | null;
  wiring: Wiring | null;
}

/** In the order in which they need a user's attention. */
export const OUTCOMES: Record<Outcome, { tone: string; sign: string }> = {
  fail: { tone: "bad", sign: "✕" },
  error: { tone: "bad", sign: "!" },
  inconclusive: { tone: "unsure", sign: "?" },
  pass: { tone: "good", sign: "✓" },
};
