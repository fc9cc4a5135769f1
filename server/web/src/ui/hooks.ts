import { useEffect, useState } from "preact/hooks";
import { get } from "../api/client";

export interface Loading<Value> {
  value?: Value;
  error?: Error;
  pending: boolean;
}

/** Loads again when `inputs` change, after `pause` milliseconds. The old value stays meanwhile. */
export function useLoad<Value>(
  load: (signal: AbortSignal) => Promise<Value>,
  inputs: unknown[],
  pause = 0,
): Loading<Value> {
  const [state, setState] = useState<{ value?: Value; error?: Error; inputs?: unknown[] }>({});
  useEffect(() => {
    const controller = new AbortController();
    const settle = (result: typeof state) => {
      if (!controller.signal.aborted) setState({ ...result, inputs });
    };
    const start = () =>
      load(controller.signal).then(
        (value) => settle({ value }),
        (error: Error) => settle({ error }),
      );
    const timer = setTimeout(start, state.inputs ? pause : 0);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, inputs);
  const pending = !state.inputs?.every((input, index) => input === inputs[index]);
  return { value: state.value, error: state.error, pending };
}

export function useGet<Value>(path: string, revision = 0): Loading<Value> {
  return useLoad((signal) => get<Value>(path, signal), [path, revision]);
}

/** Runs what a user asks for, one thing at a time, and keeps the last failure for display. */
export function useAction() {
  const [state, setState] = useState<{ busy: boolean; error?: Error }>({ busy: false });
  const run = (action: () => Promise<void>) => {
    if (state.busy) return;
    setState({ busy: true });
    action().then(
      () => setState({ busy: false }),
      (error: Error) => setState({ busy: false, error }),
    );
  };
  return { ...state, run };
}
