/** A run and a snapshot of it, kept up to date while any client may still take steps. */
import { useEffect, useRef, useState } from "preact/hooks";
import { get, v1 } from "../api/client";
import type { RunWithTrace, Snapshot } from "../api/documents";

const POLL_PAUSE = 500;
/** A long run is slow to read, and so is read less often: at most a fifth of the time. */
const REST_FACTOR = 4;

/** All of it belongs to one moment, so that the parts of the page never disagree. */
export interface RunView {
  run: RunWithTrace;
  /** The number of steps that the snapshot is after. */
  position: number;
  snapshot: Snapshot | Error;
}

async function read(
  id: string,
  wanted: number,
  signal: AbortSignal,
  last?: RunView,
): Promise<RunView> {
  const run = await get<RunWithTrace>(v1`runs/${id}`, signal);
  const position = Math.min(wanted, run.steps);
  const snapshot =
    last?.position === position && !(last.snapshot instanceof Error)
      ? last.snapshot
      : await get<Snapshot>(v1`runs/${id}/snapshot?steps=${position}`, signal).catch(
          (error: Error) => error,
        );
  return { run, position, snapshot };
}

export function useLiveRun(id: string) {
  const [state, setState] = useState<{ view?: RunView; error?: Error; pause?: number }>({});
  const [target, setTarget] = useState(Infinity);
  const latest = useRef({
    wanted: Infinity,
    request: new AbortController(),
    view: state.view,
  }).current;
  const refresh = async () => {
    // Each snapshot replays the run, so the server must not go on with one that is out of date.
    latest.request.abort();
    const [request, start] = [(latest.request = new AbortController()), Date.now()];
    const result = await read(id, latest.wanted, request.signal, latest.view).then(
      (view) => ({ view }),
      (error: Error) => ({ view: latest.view, error }),
    );
    if (request.signal.aborted) return;
    latest.view = result.view;
    setState({ ...result, pause: Math.max(POLL_PAUSE, (Date.now() - start) * REST_FACTOR) });
  };
  /** `target` moves at once, and the view when it has been read. At the end, it follows the run. */
  const moveTo = (position: number) => {
    latest.wanted = position < (latest.view?.run.steps ?? 0) ? position : Infinity;
    setTarget(latest.wanted);
    void refresh();
  };

  useEffect(() => {
    void refresh();
    return () => latest.request.abort();
  }, []);
  useEffect(() => {
    if (state.view?.run.verdict !== "running") return;
    const request = latest.request;
    const poll = () => {
      if (document.hidden) timer = setTimeout(poll, POLL_PAUSE);
      else if (request === latest.request) void refresh();
    };
    let timer = setTimeout(poll, state.pause);
    return () => clearTimeout(timer);
  }, [state]);
  return { view: state.view, error: state.error, target, refresh, moveTo };
}
