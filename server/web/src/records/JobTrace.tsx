import { useState } from "preact/hooks";
import type { Network, Step } from "../api/documents";
import { Timeline } from "../play/Timeline";
import { TracePlayer } from "../play/TracePlayer";

/** A job may have many traces, so each is played only when that is asked for. */
export function JobTrace(props: { job: string; trace: Step[]; network?: Network }) {
  const { job, trace, network } = props;
  const [isPlayed, setPlayed] = useState(false);
  return (
    <>
      <div class="row trace-tools">
        <button aria-expanded={isPlayed} onClick={() => setPlayed(!isPlayed)}>
          {isPlayed ? "Hide the automata" : "Play the trace"}
        </button>
        {trace.length === 0 && <span class="muted">It shows at the very start.</span>}
      </div>
      {isPlayed ? (
        <TracePlayer sources={`jobs/${job}`} trace={trace} />
      ) : (
        trace.length > 0 && <Timeline trace={trace} alphabet={network} />
      )}
    </>
  );
}
