import { download, getSources, post, v1 } from "../api/client";
import type { Run, Strategy } from "../api/documents";
import { view } from "../route";
import { useAction, useLoad } from "../ui/hooks";
import { Failure, Heading } from "../ui/parts";

export type StrategyTab = "strategy" | "play" | "trace";

/** What the views of one strategy share. Playing starts a new run. */
export function StrategyHeading({
  strategy: { id, reachable },
  tab,
}: {
  strategy: Strategy;
  tab: StrategyTab;
}) {
  const sources = useLoad((signal) => getSources(v1`strategies/${id}/sources`, signal), [id]).value;
  const action = useAction();
  const title = [sources?.specification.name, sources?.purpose?.name].filter(Boolean).join(": ");
  const current = (name: StrategyTab) => (tab === name ? "page" : undefined);
  const play = () =>
    action.run(async () => {
      location.hash = view`runs/${(await post<Run>(v1`runs`, { strategy: id })).id}`;
    });
  return (
    <>
      <Heading title={title || "Strategy"} detail={sources?.purpose?.description}>
        <nav class="tabs" aria-label="This strategy">
          <a href={view`model/strategies/${id}`}>Source</a>
          <a href={view`strategies/${id}`} aria-current={current("strategy")}>
            Strategy
          </a>
          <a href={view`strategies/${id}/trace`} aria-current={current("trace")}>
            Judge a trace
          </a>
        </nav>
        <button
          onClick={() =>
            action.run(() => download(v1`strategies/${id}/export`, `strategy-${id}.json`))
          }
        >
          Export
        </button>
        <button class={tab === "play" ? "" : "primary"} disabled={!reachable} onClick={play}>
          {tab === "play" ? "Play again" : "Play"}
        </button>
      </Heading>
      <Failure error={action.error} />
    </>
  );
}
