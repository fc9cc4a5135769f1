/** The tester's own side of a run: its location, its clocks, and the zones that give its move. */
import type { Run, Strategy } from "../api/documents";
import { Loaded } from "../ui/parts";
import { rankExplanation } from "../words";
import { LocationCard } from "./LocationCard";
import { TesterDiagram, useTester } from "./TesterDiagram";

interface Props {
  strategy: Strategy;
  run: Run;
  /** The page looks at an earlier step, of which the tester's state is not kept. */
  isPast: boolean;
}

export function TesterState({ strategy, run: { state, rank }, isPast }: Props) {
  const tester = useTester(strategy, state?.location);
  const here = tester.value?.locations.find(({ id }) => id === state?.location);
  const clocks = Object.entries(state?.clocks ?? {}).map(([name, value]) => `${name} = ${value}`);
  return (
    <div class="tester-state">
      <p class="note">
        {isPast && "This is the tester after the run's last step. "}
        {rank && `${rankExplanation(rank, strategy.exact)} `}
        {!state && "No single location of the tester describes this state."}
        {clocks.length > 0 && (
          <>
            The tester's own clocks, which need not be the model's: <code>{clocks.join(", ")}</code>
          </>
        )}
      </p>
      <Loaded from={tester}>
        {(value) => <TesterDiagram tester={value} selected={state?.location} />}
      </Loaded>
      {here && <LocationCard key={here.id} strategy={strategy.id} location={here} />}
    </div>
  );
}
