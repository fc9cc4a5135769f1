/** A suite as a report: what it covers, where, by which test, and how to run it. */
import { useMemo } from "preact/hooks";
import { v1 } from "../api/client";
import type { Suite } from "../api/documents";
import { useNetwork } from "../play/useNetwork";
import { view } from "../route";
import { DeleteButton } from "../ui/DeleteButton";
import { useGet } from "../ui/hooks";
import { Card, Failure, Figures, Heading, Loaded, RankBadge, Table } from "../ui/parts";
import { count, describeNames, shorten } from "../words";
import { Coverage } from "./Coverage";
import { RunCard } from "./RunCard";
import { FATES, REACHES, goalsOf } from "./fates";
import { testNumber } from "./goals";

export function describeCoverage({ coverage, cover }: Suite): string {
  return `${coverage.covered} of ${coverage.total} ${cover}`;
}

function EdgeSummary({ suite }: { suite: Suite }) {
  const rest = suite.coverage.unreachable.length;
  return (
    <section class={`banner ${rest ? "unsure" : "busy"}`}>
      <div>
        <h2>A suite that covers {describeCoverage(suite)}</h2>
        <p>
          {rest ? `No test can get to the other ${rest}. ` : ""}Each test is a strategy that you can
          look into and play.
        </p>
      </div>
      <Figures of={[["tests", suite.tests.length]]} />
    </section>
  );
}

function FaultSummary({ suite, faults }: { suite: Suite; faults: NonNullable<Suite["faults"]> }) {
  const { warning, tolerance = 0, steps = 0, duration = 0 } = suite;
  const { total, aimed_at: aimed, undecided } = faults;
  const harmless = total - aimed - undecided;
  return (
    <section class={`banner ${undecided ? "unsure" : "busy"}`}>
      <div>
        <h2>
          A suite that aims at {aimed} of {count(total, "mutant")}
        </h2>
        <p>
          A mutant is the model with one small fault.{" "}
          {harmless > 0 && `No test could catch ${harmless} of them. `}
          {undecided > 0 && `For ${undecided}, that is undecided. `}
          {warning}
        </p>
      </div>
      <Figures
        of={[
          ["tests", suite.tests.length],
          ["steps, about", steps],
          ["time units, about", Number(Number(duration).toPrecision(3))],
          ["tolerance", tolerance],
        ]}
      />
    </section>
  );
}

function Tests({ suite }: { suite: Suite }) {
  const isOfFaults = suite.cover === "faults";
  return (
    <Card title="Tests">
      <div class="suite-tests">
        <Table
          columns={["Test", "Aims at", ...(isOfFaults ? ["Mutants"] : ["Covers", "Rank"])]}
          rows={suite.tests.map((test, index) => [
            <a href={view`strategies/${suite.strategies[index]!}`}>
              {testNumber(index)} {test.title && test.name}
            </a>,
            <code>{shorten(test.title ?? test.name, 200)}</code>,
            test.goals.length,
            ...(isOfFaults
              ? []
              : [
                  <>
                    <RankBadge rank={test.initial_rank} /> {!test.exact && <small>not exact</small>}
                  </>,
                ]),
          ])}
        />
      </div>
    </Card>
  );
}

function SuiteReport({ suite }: { suite: Suite }) {
  const { id, strategies, job, faults } = suite;
  const origin = strategies[0] ? `strategies/${strategies[0]}` : `jobs/${job}`;
  const model = useNetwork(origin);
  const network = model.value?.network;
  const goals = useMemo(() => goalsOf(suite, network), [suite, network]);
  return (
    <>
      <Heading title={describeNames(suite.names)} detail={`Suite ${id}`}>
        <DeleteButton of={`suites/${id}`} />
        <a class="button" href={`#/model/${origin}`}>
          Open the model
        </a>
      </Heading>
      {faults ? <FaultSummary suite={suite} faults={faults} /> : <EdgeSummary suite={suite} />}
      <RunCard suite={suite} />
      <Failure error={model.error} />
      {!model.pending && (
        <Coverage
          title={faults ? "Mutants" : "Coverage"}
          network={network}
          goals={goals}
          statuses={Object.values(faults ? FATES : REACHES)}
          testLink={(index) => (
            <a href={view`strategies/${strategies[index]!}`} title={suite.tests[index]!.name}>
              {testNumber(index)}
            </a>
          )}
        />
      )}
      <Tests suite={suite} />
    </>
  );
}

export function SuiteView({ id }: { id: string }) {
  return (
    <Loaded from={useGet<Suite>(v1`suites/${id}`)}>
      {(suite) => <SuiteReport suite={suite} />}
    </Loaded>
  );
}
