import { useState } from "preact/hooks";
import { post, v1 } from "../api/client";
import type { RunWithTrace as Run, Step, Strategy } from "../api/documents";
import { StrategyHeading } from "../strategy/StrategyHeading";
import { TesterDiagram, useTester } from "../strategy/TesterDiagram";
import { useAction, useGet } from "../ui/hooks";
import { Card, Failure, Figures, Heading, Loaded, rankClass } from "../ui/parts";
import { rankExplanation, rankHeadline } from "../words";
import { Timeline } from "./Timeline";
import { Turn } from "./Turn";
import { VerdictBanner } from "./VerdictBanner";

function Standing({ run, exact }: { run: Run; exact: boolean }) {
  if (run.verdict !== "running") return <VerdictBanner judgement={run} />;
  const clocks = Object.entries(run.state?.clocks ?? {}).map(([clock, value]): [string, string] => [
    `clock ${clock}`,
    String(value),
  ]);
  return (
    <section class={`banner ${rankClass(run.rank)}`} role="status">
      <div>
        <h2>{rankHeadline(run.rank, exact)}</h2>
        <p>{rankExplanation(run.rank, exact)}</p>
      </div>
      <Figures of={[["steps", run.steps], ...clocks]} />
    </section>
  );
}

function StateCard({ strategy, location }: { strategy: Strategy; location?: string }) {
  const tester = useTester(strategy, location);
  const here = tester.value?.locations.find(({ id }) => id === location);
  return (
    <Card title="Where the test is">
      <p class="note">
        {here ? (
          <>
            In location {here.id}: <code>{here.name}</code>
          </>
        ) : (
          "No single location of the tester describes this state."
        )}
      </p>
      <Loaded from={tester}>
        {(value) => <TesterDiagram tester={value} selected={location} />}
      </Loaded>
    </Card>
  );
}

interface GameProps {
  run: Run;
  onChange: () => void;
}

function useSteps({ run, onChange }: GameProps) {
  const action = useAction();
  // Reading the run again also catches up with steps that another client has taken.
  const take = (step: Step) =>
    action.run(async () => {
      await post(v1`runs/${run.id}/steps`, { step: run.steps, ...step }).finally(onChange);
    });
  return { take, error: action.error };
}

function OnlineStanding({ run }: { run: Run }) {
  if (run.verdict !== "running") return <VerdictBanner judgement={run} />;
  return (
    <section class="banner" role="status">
      <div>
        <h2>Testing online</h2>
        <p>{run.reason}</p>
      </div>
      <Figures
        of={[
          ["steps", run.steps],
          ["edges covered", `${run.coverage?.covered ?? 0} of ${run.coverage?.total ?? 0}`],
          ["seed", run.seed ?? 1],
        ]}
      />
    </section>
  );
}

function OnlineGame(props: GameProps) {
  const { run } = props;
  const { take, error } = useSteps(props);
  return (
    <>
      <Heading title={run.names?.specification ?? "Online run"} />
      <OnlineStanding run={run} />
      <Failure error={error} />
      <div class="stack">
        {run.move && <Turn move={run.move} outputs={run.outputs ?? []} onStep={take} />}
        <Card title="Timeline">
          <Timeline key={run.steps} trace={run.trace} alphabet={run} judgement={run} />
        </Card>
      </div>
    </>
  );
}

function Game(props: GameProps & { strategyId: string }) {
  const { run } = props;
  const strategy = useGet<Strategy>(v1`strategies/${props.strategyId}`);
  const { take, error } = useSteps(props);
  if (strategy.pending) return null;
  return (
    <>
      {strategy.value ? (
        <StrategyHeading strategy={strategy.value} tab="play" />
      ) : (
        <Heading title="Run" />
      )}
      <Standing run={run} exact={strategy.value?.exact ?? run.state !== undefined} />
      <Failure error={error ?? strategy.error} />
      <div class="columns">
        <div class="stack">
          {run.move && strategy.value && (
            <Turn move={run.move} outputs={strategy.value.outputs} onStep={take} />
          )}
          <Card title="Timeline">
            <Timeline key={run.steps} trace={run.trace} alphabet={strategy.value} judgement={run} />
          </Card>
        </div>
        {strategy.value && <StateCard strategy={strategy.value} location={run.state?.location} />}
      </div>
    </>
  );
}

export function PlayView({ id }: { id: string }) {
  const [revision, setRevision] = useState(0);
  const onChange = () => setRevision((last) => last + 1);
  return (
    <Loaded from={useGet<Run>(v1`runs/${id}`, revision)}>
      {(run) =>
        run.strategy === null ? (
          <OnlineGame run={run} onChange={onChange} />
        ) : (
          <Game run={run} strategyId={run.strategy} onChange={onChange} />
        )
      }
    </Loaded>
  );
}
