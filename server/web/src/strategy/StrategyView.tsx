import type { Strategy } from "../api/documents";
import { view } from "../route";
import { Card, Figures, Loaded, rankClass } from "../ui/parts";
import { rankExplanation, rankHeadline } from "../words";
import { LocationCard } from "./LocationCard";
import { StrategyHeading } from "./StrategyHeading";
import { TesterDiagram, useTester } from "./TesterDiagram";

function Summary({
  strategy: { initial_rank: rank, exact, reason, statistics, fault, guide_scale: scale = 1 },
}: {
  strategy: Strategy;
}) {
  return (
    <section class={`banner ${rankClass(rank)}`}>
      <div>
        <h2>{fault ? "A test for a fault" : rankHeadline(rank, exact)}</h2>
        <p>{fault ?? rankExplanation(rank, exact)}</p>
        {scale > 1 && <p>The clocks below count in steps of 1/{scale} of a time unit.</p>}
        <p class="muted">
          {exact
            ? "The tester is exact: it has precisely the traces of the model."
            : `Verdicts are exact, but the tester is not. ${reason}`}
        </p>
      </div>
      <Figures
        of={[
          ["locations", statistics.tester.locations],
          ["edges", statistics.tester.edges],
          ["clocks", statistics.tester.clocks],
          ["zones", statistics.ranked_zones],
        ]}
      />
    </section>
  );
}

export function StrategyView({ strategy, chosen }: { strategy: Strategy; chosen?: string }) {
  const tester = useTester(strategy, chosen);
  const selected = tester.value?.locations.find(
    ({ id }) => id === (chosen ?? tester.value?.initial),
  );
  const select = (id: string) => {
    location.hash = view`strategies/${strategy.id}?location=${id}`;
  };
  const jump = (
    <label class="inline">
      Location #
      <input
        type="number"
        min={0}
        max={strategy.statistics.tester.locations - 1}
        value={chosen ?? selected?.id}
        onChange={({ currentTarget: field }) =>
          field.value && field.reportValidity() && select(field.value)
        }
      />
    </label>
  );
  return (
    <>
      <StrategyHeading strategy={strategy} tab="strategy" />
      <Summary strategy={strategy} />
      {strategy.warnings.map(({ message }) => (
        <p class="notice unsure">△ {message}</p>
      ))}
      <div class="columns wide-first">
        <Card title="Tester" tools={jump}>
          <Loaded from={tester}>
            {(value) => <TesterDiagram tester={value} selected={selected?.id} onSelect={select} />}
          </Loaded>
        </Card>
        {selected && <LocationCard key={selected.id} strategy={strategy.id} location={selected} />}
      </div>
    </>
  );
}
