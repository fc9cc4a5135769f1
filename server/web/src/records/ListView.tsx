/** The lists of what the server has stored, newest first. */
import type { ComponentChildren } from "preact";
import { type Page, v1 } from "../api/client";
import type { Job, ListedRun, Names, Strategy, Suite } from "../api/documents";
import { view } from "../route";
import { useGet } from "../ui/hooks";
import { Heading, Loaded, RankBadge, Status, Table } from "../ui/parts";
import { count, rankHeadline } from "../words";
import { JOB_KINDS } from "./JobView";
import { describeCoverage } from "./SuiteView";

const PAGE_SIZE = 25;

interface Items {
  jobs: Job;
  strategies: Strategy;
  suites: Suite;
  runs: ListedRun;
}
interface List<Item> {
  title: string;
  empty: string;
  columns: string[];
  cells: (item: Item) => ComponentChildren[];
}

function describeNames({ specification, purpose, model }: Names): string {
  if (model && specification) return `${model} against ${specification}`;
  return [specification, purpose].filter(Boolean).join(": ") || "Unnamed";
}

export const LISTS: { [Kind in keyof Items]: List<Items[Kind]> } = {
  jobs: {
    title: "Jobs",
    empty: "No jobs yet. Open a model, and synthesize a test.",
    columns: ["Model", "Kind", "Status"],
    cells: (job) => [describeNames(job.names), JOB_KINDS[job.kind], <Status of={job.status} />],
  },
  strategies: {
    title: "Strategies",
    empty: "No strategies yet. Open a model, and synthesize a test.",
    columns: ["Model", "Rank", "Tester", "Outputs"],
    cells: (each) => [
      describeNames(each.names),
      <>
        <RankBadge rank={each.initial_rank} /> {rankHeadline(each.initial_rank, each.exact)}
      </>,
      `${count(each.statistics.tester.locations, "location")}, ${each.exact ? "exact" : "not exact"}`,
      <code>
        {each.outputs.slice(0, 3).join(", ")}
        {each.outputs.length > 3 && ", …"}
      </code>,
    ],
  },
  suites: {
    title: "Suites",
    empty: "No suites yet. Open a model, and cover its edges.",
    columns: ["Covers", "Tests"],
    cells: (suite) => [describeCoverage(suite), suite.tests.length],
  },
  runs: {
    title: "Runs",
    empty: "No runs yet. Open a strategy, and play it.",
    columns: ["Verdict", "Steps", "Strategy"],
    cells: (run) => [
      <Status of={run.verdict} />,
      run.steps,
      run.strategy === null ? (
        `Online: ${run.names ? describeNames(run.names) : "Unnamed"}`
      ) : (
        <a href={view`strategies/${run.strategy}`}>
          <code>{run.strategy}</code>
        </a>
      ),
    ],
  },
};

export function isList(name: string): name is keyof Items {
  return Object.hasOwn(LISTS, name);
}

export function ListView<Kind extends keyof Items>({
  kind,
  cursor,
}: {
  kind: Kind;
  cursor: string | null;
}) {
  const { title, empty, columns, cells } = LISTS[kind];
  const page = useGet<Page<Items[Kind]>>(
    v1`${kind}?order=newest&limit=${PAGE_SIZE}` +
      (cursor ? `&cursor=${encodeURIComponent(cursor)}` : ""),
  );
  const row = (item: Items[Kind]) => [
    <a href={view`${kind}/${item.id}`}>
      <code>{item.id}</code>
    </a>,
    ...cells(item),
    new Date(item.created).toLocaleString(),
  ];
  return (
    <>
      <Heading title={title}>
        {cursor && (
          <a class="button" href={view`${kind}`}>
            Newest
          </a>
        )}
        {page.value?.next && (
          <a class="button" href={view`${kind}?cursor=${page.value.next}`}>
            Older
          </a>
        )}
      </Heading>
      <div class="card">
        <Loaded from={page}>
          {({ items }) =>
            items.length === 0 ? (
              <p class="empty">{empty}</p>
            ) : (
              <Table columns={["Id", ...columns, "Created"]} rows={items.map(row)} />
            )
          }
        </Loaded>
      </div>
    </>
  );
}
