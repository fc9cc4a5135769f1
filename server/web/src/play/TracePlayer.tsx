/** Steps through a trace on the automata. It needs no strategy and no run. */
import { useState } from "preact/hooks";
import { post, v1 } from "../api/client";
import type { Snapshot, Step } from "../api/documents";
import { useLoad } from "../ui/hooks";
import { Failure, Loaded } from "../ui/parts";
import { ModelState } from "./ModelState";
import { Stepper } from "./Stepper";
import { Timeline } from "./Timeline";
import { useNetwork } from "./useNetwork";

/** `sources` names what the trace is of, such as jobs/ID. It opens at the trace's end. */
export function TracePlayer({ sources, trace }: { sources: string; trace: Step[] }) {
  const model = useNetwork(sources);
  const [position, setPosition] = useState(trace.length);
  const specification = model.value?.specification;
  const { value: shown, error } = useLoad(
    async (signal) =>
      specification && {
        steps: position,
        snapshot: await post<Snapshot>(
          v1`snapshot?steps=${position}`,
          { specification, trace },
          signal,
        ),
      },
    [specification, position],
  );
  return (
    <div class="trace-player">
      <div>
        <Stepper position={position} length={trace.length} onMove={setPosition} />
        <Timeline
          trace={trace}
          alphabet={model.value?.network}
          position={position}
          onMove={setPosition}
        />
      </div>
      <div>
        <Failure error={error} />
        <Loaded from={model}>
          {({ network }) => shown && <ModelState network={network} {...shown} />}
        </Loaded>
      </div>
    </div>
  );
}
