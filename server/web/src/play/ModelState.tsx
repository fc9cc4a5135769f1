/** A snapshot on the user's own automata. */
import type { Judgement, Snapshot } from "../api/documents";
import { Legend } from "../graph/Diagram";
import type { WiredNetwork } from "../graph/automaton";
import { shorten } from "../words";
import { Processes } from "./Processes";
import { Values } from "./Values";
import { snapshotMarks } from "./marks";

interface Props {
  network: WiredNetwork;
  snapshot: Snapshot;
  /** The steps that were asked for, which the model may not have followed to their end. */
  steps: number;
  missed?: Judgement["missed"];
  /** Whether a process is worth drawing unasked. */
  isOfInterest?: (process: string) => boolean;
}

export function ModelState({ network, snapshot, steps, missed, isOfInterest }: Props) {
  const whereabouts = (process: string) => (
    <span class="whereabouts">{shorten(snapshot.locations[process]?.join(" or ") ?? "", 60)}</span>
  );
  const hasMissed = missed && missed.edges.length + Object.keys(missed.deadlines).length > 0;
  return (
    <div class="model-state">
      {snapshot.steps < steps && (
        <p class="note before">
          The model cannot take step {snapshot.steps}. This is where it was at time {snapshot.time},
          before that step's delay.
        </p>
      )}
      <Values snapshot={snapshot} />
      <Processes
        network={network}
        marks={snapshotMarks(network, snapshot, missed)}
        summarize={whereabouts}
        isOfInterest={isOfInterest}
      />
      <Legend edges={["input", "output", "internal"]}>
        <span class="key busy">may be here</span>
        <span>
          <svg width="26" height="10" class="edge marked taken plain" aria-hidden="true">
            <path class="halo" d="M5,5H21" />
            <path class="line" d="M0,5H26" />
          </svg>{" "}
          just taken
        </span>
        {hasMissed && <span class="key bad">✕ missed</span>}
      </Legend>
    </div>
  );
}
