/** How a run stands: its verdict, or how far that is. */
import type { Run, Strategy } from "../api/documents";
import { Figures, toneOf } from "../ui/parts";
import { rankHeadline } from "../words";
import { VerdictBanner } from "./VerdictBanner";
import { useLostFocus } from "./focus";

function outlook({ rank, reason }: Run, strategy?: Strategy): string {
  if (strategy?.fault) return `The test looks for this fault: ${strategy.fault}`;
  return strategy && rank ? `${rankHeadline(rank, strategy.exact)} from here.` : reason;
}

function Ended({ run }: { run: Run }) {
  return (
    <div class="ended" tabindex={-1} ref={useLostFocus<HTMLDivElement>()}>
      <VerdictBanner judgement={run} isBrief />
    </div>
  );
}

export function Standing({ run, strategy }: { run: Run; strategy?: Strategy }) {
  if (run.verdict !== "running") return <Ended run={run} />;
  const { steps, coverage, tolerance, seed } = run;
  const figures: [string, string | number][] = [["steps", steps]];
  if (coverage) figures.push(["edges covered", `${coverage.covered} of ${coverage.total}`]);
  if (tolerance) figures.push(["tolerance", tolerance]);
  if (seed !== undefined) figures.push(["seed", String(seed)]);
  return (
    <section class={`banner ${toneOf("running")}`}>
      <div role="status">
        <h2>No verdict yet</h2>
        <p>{outlook(run, strategy)}</p>
      </div>
      <Figures of={figures} />
    </section>
  );
}
