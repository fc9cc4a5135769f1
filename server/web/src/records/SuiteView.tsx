import { download, v1 } from "../api/client";
import type { Suite } from "../api/documents";
import { view } from "../route";
import { useAction, useGet } from "../ui/hooks";
import { Card, Failure, Heading, Loaded, RankBadge, Table } from "../ui/parts";
import { count, shorten } from "../words";
import { MutantCards, MutantSummary } from "./Mutants";

export function describeCoverage({ coverage, cover }: Suite): string {
  return `${coverage.covered} of ${coverage.total} ${cover}`;
}

export function SuiteView({ id }: { id: string }) {
  const action = useAction();
  return (
    <Loaded from={useGet<Suite>(v1`suites/${id}`)}>
      {(suite) => (
        <>
          <Heading
            title={`A suite that covers ${describeCoverage(suite)}`}
            detail={`It has ${count(suite.tests.length, "test")}. Each is a strategy that you can look into and play.`}
          >
            <button
              onClick={() =>
                action.run(() => download(v1`suites/${id}/export`, `suite-${id}.json`))
              }
            >
              Export
            </button>
          </Heading>
          <Failure error={action.error} />
          <MutantSummary suite={suite} />
          <Card title="Tests">
            <Table
              columns={["Aims at", "Covers", "Rank", "Tester"]}
              rows={suite.tests.map((test, index) => [
                <a href={view`strategies/${suite.strategies[index]!}`}>
                  {shorten(test.name, 200)}
                </a>,
                test.goals.length,
                <RankBadge rank={test.initial_rank} />,
                test.exact ? "exact" : "not exact",
              ])}
            />
          </Card>
          <MutantCards suite={suite} />
          {!suite.mutants && suite.coverage.unreachable.length > 0 && (
            <Card title="Unreachable">
              <Table
                columns={["No run gets to"]}
                rows={suite.coverage.unreachable.map((goal) => [<code>{goal}</code>])}
              />
            </Card>
          )}
        </>
      )}
    </Loaded>
  );
}
