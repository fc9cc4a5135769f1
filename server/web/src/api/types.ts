/** The parts of the API's documents that the console reads. openapi.yaml defines them. */
import type { Time } from "../time";

export interface Page<Item> {
  items: Item[];
  next: string | null;
}
export interface Diagnostic {
  pointer: string;
  message: string;
  line?: number;
  column?: number;
}
export interface Problem {
  status: number;
  detail: string;
  line?: number;
  column?: number;
  errors?: Diagnostic[];
  trace?: Step[];
}
export interface Step {
  delay?: Time;
  at?: Time;
  action?: string | null;
}
export interface Rank {
  losses: number;
  steps: number;
}
export interface Constraint {
  left: string | null;
  right: string | null;
  bound: number;
  strict: boolean;
}
export interface Zone {
  text: string;
  zones: Constraint[][];
}

export interface Example {
  id: string;
  name: string;
  description: string;
  format: "json" | "uppaal";
}
export interface Source {
  name?: string;
  description?: string;
  format?: string;
  source?: string;
}
export interface Sources {
  specification: Source;
  purpose: Source | null;
}
export interface ModelLocation {
  name: string;
  invariant?: string | null;
  kind?: string | null;
  layout?: unknown;
}
export interface ModelEdge {
  from: string;
  to: string;
  action?: string | null;
  select?: string | null;
  sync?: string | null;
  guard?: string | null;
  update?: string | null;
  layout?: unknown;
}
export interface Automaton {
  name?: string;
  initial: string;
  accept?: string[];
  locations: ModelLocation[];
  edges: ModelEdge[];
}
export interface TestInterface {
  inputs?: string[];
  outputs?: string[];
  environment?: string[];
}
export interface Network extends TestInterface {
  name?: string;
  description?: string;
  automata: Automaton[];
}
export interface Validation {
  valid: boolean;
  errors: Diagnostic[];
  warnings: Diagnostic[];
  specification: Network | null;
}
export interface Channel {
  name: string;
  elements: string[];
  senders: string[];
  receivers: string[];
}
export interface Outline {
  processes: { name: string; template: string }[];
  channels: Channel[];
}

export interface Finding extends Diagnostic {
  code: string;
  context?: string;
  trace: Step[] | null;
}
export interface Names {
  specification: string | null;
  purpose: string | null;
  model?: string | null;
}
export type Fate = "aimed_at" | "conforming" | "within_tolerance" | "invalid" | "undecided";
export interface Mutant {
  kind: string;
  description: string;
  fate: Fate;
  cause?: string;
}
export interface Job {
  id: string;
  names: Names;
  kind: "synthesize" | "check" | "cover_edges" | "cover_locations" | "cover_faults" | "conformance";
  status: "queued" | "running" | "succeeded" | "failed" | "cancelled";
  progress: { phase: string } & Record<string, string | number>;
  strategy: string | null;
  suite: string | null;
  reused: boolean;
  error: Problem | null;
  findings?: Finding[];
  notes?: string[];
  warning?: string;
  conforms?: boolean | null;
  reason?: string;
  trace?: Step[];
  created: string;
  started: string | null;
  finished: string | null;
}
export interface Size {
  locations: number;
  edges: number;
  clocks: number;
}
export interface Strategy {
  id: string;
  names: Names;
  reachable: boolean;
  exact: boolean;
  reason?: string;
  fault?: string;
  guide_scale?: number;
  initial_rank: Rank | null;
  inputs: string[];
  outputs: string[];
  statistics: { product: Size; tester: Size; ranked_zones: number };
  warnings: Diagnostic[];
  created: string;
}
export interface Suite {
  id: string;
  cover: "edges" | "locations" | "faults";
  coverage: { covered: number; total: number; unreachable: string[] };
  tests: {
    name: string;
    strategy: string;
    exact: boolean;
    initial_rank: Rank | null;
    goals: number[];
  }[];
  mutants?: Mutant[];
  tolerance?: number;
  steps?: number;
  duration?: number;
  warning?: string;
  created: string;
}

export interface TesterLocation {
  id: string;
  name: string;
  clocks: string[];
  invariant: Zone;
  accepting: Zone;
  least_rank?: Rank | null;
  greatest_rank?: Rank | null;
}
export interface TesterEdge {
  from: string;
  to: string;
  kind: "input" | "output" | "internal" | "delay";
  action: string | null;
  guard: Zone;
  update: string;
  restart?: true;
  loses_control?: boolean;
}
export interface Tester {
  initial: string;
  total: { locations: number };
  locations: TesterLocation[];
  edges: TesterEdge[];
}
export interface Rule {
  rank: Rank;
  zone: Zone;
  move: { kind: "send" | "wait"; action?: string; until?: Zone; expect?: string[] } | null;
}

export type Verdict = "running" | "pass" | "fail" | "inconclusive";
export interface Window {
  earliest: Time;
  earliest_excluded?: true;
  latest: Time | null;
  latest_excluded?: true;
}
export interface Allowed {
  outputs: { action: string; windows: Window[] }[];
  silence: Time | null;
  silence_excluded?: true;
  listed?: Window;
}
export interface PossibleState {
  locations: Record<string, string>;
  variables: Record<string, number>;
  clocks: Record<string, Window>;
}
export interface Judgement {
  verdict: Verdict;
  step: number | null;
  reason: string;
  allowed?: Allowed;
  possible_states?: PossibleState[];
  possible_states_truncated?: true;
  possible_states_approximate?: true;
}
export type Move =
  | {
      kind: "send";
      action: string;
      delay: Time;
      latest: Time | null;
      latest_excluded?: true;
      warning?: string;
    }
  | { kind: "wait"; delay: Time | null; expect: string[] };
export interface RunHeading {
  id: string;
  /** Null for an online run, which has `names` and `seed` instead. */
  strategy: string | null;
  names?: Names;
  seed?: number;
  steps: number;
  verdict: Verdict;
  created: string;
}
export interface Run extends RunHeading, Judgement, TestInterface {
  coverage?: { covered: number; total: number };
  rank: Rank | null;
  move: Move | null;
  state?: { location: string; clocks: Record<string, Time> };
  trace: Step[];
}
