/** What the console asks of the API about a run. */
import { get, getSources, post, v1 } from "../api/client";
import type { Move, Run, RunWithTrace, Simulation, Step } from "../api/documents";
import { view } from "../route";

export async function takeStep(run: Pick<Run, "id" | "steps">, step: Step): Promise<Run> {
  return post<Run>(v1`runs/${run.id}/steps`, { step: run.steps, ...step });
}

/** The step that silence leads to. It is undefined for a wait without end. */
export function silentStep(move: Move): Step | undefined {
  if (move.delay === null) return undefined;
  return { delay: move.delay, action: move.kind === "send" ? move.action : undefined };
}

/** Lets the simulator answer the run's move. */
export async function simulateStep(run: Run, move: Move): Promise<void> {
  const seed = Math.floor(Math.random() * 2 ** 32);
  const { output } = await get<Simulation>(
    v1`runs/${run.id}/simulation?seed=${seed}&wait=${move.delay ?? ""}`,
  );
  const step = output ?? silentStep(move);
  if (!step) throw new Error("The tester waits without end, and the simulator stays silent.");
  await takeStep(run, step);
}

async function requestLike({ id, strategy, tolerance, attempts, seed }: Run) {
  if (strategy) return { strategy, tolerance, attempts };
  const { specification, purpose } = await getSources(v1`runs/${id}/sources`);
  return { specification, purpose: purpose ?? undefined, tolerance, seed };
}

/** A run never changes its past, so this opens a new one that has taken its first `steps` steps. */
export async function playOn(run: RunWithTrace, steps: number): Promise<void> {
  let copy = await post<Run>(v1`runs`, await requestLike(run));
  for (const step of run.trace.slice(0, steps)) copy = await takeStep(copy, step);
  location.hash = view`runs/${copy.id}`;
}

/** The file that `tactus verdict` and `tactus run --replay` read. Times are written as they came. */
export function traceFile({ verdict, reason, tolerance, trace }: RunWithTrace): string {
  const steps = trace.map(
    ({ delay = 0, action }) =>
      `\n    {"delay": ${delay}${action ? `, "action": ${JSON.stringify(action)}` : ""}}`,
  );
  const members = [
    `"verdict": "${verdict}"`,
    `"reason": ${JSON.stringify(reason)}`,
    `"tolerance": ${tolerance}`,
    `"trace": [${steps.join(",")}\n  ]`,
  ];
  return `{\n  ${members.join(",\n  ")}\n}\n`;
}
