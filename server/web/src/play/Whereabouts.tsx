/** Where a run is: on the model's own automata, or in the tester. */
import { useState } from "preact/hooks";
import type { Strategy } from "../api/documents";
import type { WiredNetwork } from "../graph/automaton";
import { TesterState } from "../strategy/TesterState";
import type { Loading } from "../ui/hooks";
import { Card, Failure, Loaded } from "../ui/parts";
import { ModelState } from "./ModelState";
import type { RunView } from "./useLiveRun";

interface Props {
  view: RunView;
  model: Loading<{ network: WiredNetwork }>;
  strategy?: Strategy;
}

function InModel({ view: { run, position, snapshot }, model }: Props) {
  if (snapshot instanceof Error) return <Failure error={snapshot} />;
  const missed = position > (run.step ?? Infinity) ? run.missed : undefined;
  return (
    <Loaded from={model}>
      {({ network }) => (
        <ModelState network={network} snapshot={snapshot} steps={position} missed={missed} />
      )}
    </Loaded>
  );
}

export function Whereabouts(props: Props) {
  const { strategy, view } = props;
  const [side, setSide] = useState("Model");
  const tabs = strategy && (
    <div class="tabs" role="group" aria-label="Show">
      {["Model", "Tester"].map((name) => (
        <button aria-pressed={name === side} onClick={() => setSide(name)}>
          {name}
        </button>
      ))}
    </div>
  );
  return (
    <Card title="Where the test is" tools={tabs}>
      {strategy && side === "Tester" ? (
        <TesterState strategy={strategy} run={view.run} isPast={view.position < view.run.steps} />
      ) : (
        <InModel {...props} />
      )}
    </Card>
  );
}
