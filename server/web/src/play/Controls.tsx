/** The card from which a run goes on: by the user, by the simulator, or from an earlier step. */
import { useEffect, useState } from "preact/hooks";
import type { Move, RunWithTrace } from "../api/documents";
import { useAction } from "../ui/hooks";
import { Card, Failure } from "../ui/parts";
import { count } from "../words";
import { Turn } from "./Turn";
import { playOn, simulateStep, takeStep } from "./runs";
import type { RunView } from "./useLiveRun";

const AUTOPLAY_PAUSE = 600;

interface Props {
  view: RunView;
  outputs: string[];
  refresh: () => Promise<void>;
}

function Present({ view: { run, snapshot }, move, outputs, refresh }: Props & { move: Move }) {
  const action = useAction();
  const [wantsAutoplay, setAutoplay] = useState(false);
  const isAutoplaying = wantsAutoplay && !action.error;
  // Reading the run again also catches up with steps that another client has taken.
  const act = (step: () => Promise<unknown>) =>
    action.run(async () => void (await step().finally(refresh)));
  const simulate = () => act(() => simulateStep(run, move));
  useEffect(() => {
    if (!isAutoplaying || action.busy) return;
    const timer = setTimeout(simulate, AUTOPLAY_PAUSE);
    return () => clearTimeout(timer);
  }, [isAutoplaying, action.busy, run.steps]);
  const isCurrent = !(snapshot instanceof Error) && snapshot.steps === run.steps;
  return (
    <>
      <Turn
        move={move}
        outputs={outputs}
        allowed={isCurrent ? snapshot.allowed : undefined}
        isAutoplaying={isAutoplaying}
        onStep={(step) => {
          setAutoplay(false);
          act(() => takeStep(run, step));
        }}
        onSimulate={() => {
          setAutoplay(false);
          simulate();
        }}
        onAutoplay={(isOn) => {
          setAutoplay(isOn);
          if (isOn) simulate();
        }}
      />
      <Failure error={action.error} />
    </>
  );
}

function Past({ run, position }: { run: RunWithTrace; position: number }) {
  const action = useAction();
  return (
    <Card title="Looking back">
      <div class="turn">
        <p>
          This is the run {position === 0 ? "at its start" : `after ${count(position, "step")}`}. To
          answer otherwise, go on from here in a copy of it.
        </p>
        <div class="row">
          <button class="primary" onClick={() => action.run(() => playOn(run, position))}>
            Play on from here
          </button>
        </div>
      </div>
      <Failure error={action.error} />
    </Card>
  );
}

export function Controls(props: Props) {
  const { run, position } = props.view;
  if (position < run.steps) return <Past run={run} position={position} />;
  return run.move && <Present {...props} move={run.move} />;
}
