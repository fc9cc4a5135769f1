import { useState } from "preact/hooks";
import { download, getSources, post, v1 } from "../api/client";
import type { Run, Strategy } from "../api/documents";
import { view } from "../route";
import { DeleteButton } from "../ui/DeleteButton";
import { useAction, useLoad } from "../ui/hooks";
import { Failure, Heading } from "../ui/parts";
import { titleOf } from "./title";

export type StrategyTab = "strategy" | "trace";

/** What the views of one strategy share. Playing starts a new run. */
export function StrategyHeading({
  strategy: { id, names, reachable, suite },
  tab,
}: {
  strategy: Strategy;
  tab: StrategyTab;
}) {
  const sources = useLoad((signal) => getSources(v1`strategies/${id}/sources`, signal), [id]).value;
  const [tolerance, setTolerance] = useState("");
  const action = useAction();
  const current = (name: StrategyTab) => (tab === name ? "page" : undefined);
  const play = () =>
    action.run(async () => {
      const request = { strategy: id, tolerance: tolerance.trim() || undefined };
      location.hash = view`runs/${(await post<Run>(v1`runs`, request)).id}`;
    });
  return (
    <>
      <Heading title={titleOf(names, sources)} detail={sources?.purpose?.description}>
        <nav class="tabs" aria-label="This strategy">
          {suite && <a href={view`suites/${suite}`}>Suite</a>}
          <a href={view`model/strategies/${id}`}>Source</a>
          <a href={view`strategies/${id}`} aria-current={current("strategy")}>
            Strategy
          </a>
          <a href={view`strategies/${id}/trace`} aria-current={current("trace")}>
            Judge a trace
          </a>
        </nav>
        {!suite && <DeleteButton of={`strategies/${id}`} />}
        <button
          onClick={() =>
            action.run(() => download(v1`strategies/${id}/export`, `strategy-${id}.json`))
          }
        >
          Export
        </button>
        {tab === "strategy" && (
          <input
            aria-label="Tolerance of the run"
            title="How far each step's time may be off in the run: 0.1, or 20ms"
            placeholder="Tolerance"
            size={8}
            value={tolerance}
            onInput={(event) => setTolerance(event.currentTarget.value)}
          />
        )}
        <button class="primary" disabled={!reachable} onClick={play}>
          Play
        </button>
      </Heading>
      <Failure error={action.error} />
    </>
  );
}
