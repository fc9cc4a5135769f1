import { get, v1 } from "../api/client";
import type { Strategy } from "../api/documents";
import { useLoad } from "../ui/hooks";
import { Card, Failure } from "../ui/parts";
import { Controls } from "./Controls";
import { RunHeading } from "./RunHeading";
import { Standing } from "./Standing";
import { Stepper } from "./Stepper";
import { Timeline } from "./Timeline";
import { Whereabouts } from "./Whereabouts";
import { useLiveRun } from "./useLiveRun";
import { useNetwork } from "./useNetwork";

/** Undefined for an online run, and for one that has outlived its strategy. */
function useStrategy(id?: string | null): Strategy | undefined {
  return useLoad(
    async (signal) => (id ? get<Strategy>(v1`strategies/${id}`, signal) : undefined),
    [id],
  ).value;
}

export function PlayView({ id }: { id: string }) {
  const { view, error, target, refresh, moveTo } = useLiveRun(id);
  const model = useNetwork(`runs/${id}`);
  const strategy = useStrategy(view?.run.strategy);
  if (!view) return error ? <Failure error={error} /> : <p class="empty">Loading…</p>;
  const { run, position } = view;
  const network = model.value?.network;
  return (
    <>
      <RunHeading run={run} sources={model.value} />
      <Standing run={run} strategy={strategy} />
      <Failure error={error} />
      <div class="player">
        <div class="stack">
          <Controls view={view} outputs={(strategy ?? run).outputs ?? []} refresh={refresh} />
          <Card
            title="Timeline"
            tools={
              <Stepper position={Math.min(target, run.steps)} length={run.steps} onMove={moveTo} />
            }
          >
            <Timeline
              trace={run.trace}
              alphabet={network ?? strategy}
              judgement={run}
              position={position}
              onMove={moveTo}
            />
          </Card>
        </div>
        <Whereabouts view={view} model={model} strategy={strategy} />
      </div>
    </>
  );
}
