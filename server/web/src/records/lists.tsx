/** What each list of the server's records shows of an item. */
import type { ComponentChildren } from "preact";
import { getSources, v1 } from "../api/client";
import type { Document, Job, ListedRun, Names, Strategy, Suite } from "../api/documents";
import { view } from "../route";
import { useLoad } from "../ui/hooks";
import { RankBadge, Status } from "../ui/parts";
import { count, describePurpose, rankHeadline, shorten } from "../words";
import { JobStatus, JOB_KINDS } from "./JobStatus";
import { describeCoverage } from "../suite/SuiteView";

export interface Items {
  specifications: Document;
  jobs: Job;
  strategies: Strategy;
  suites: Suite;
  runs: ListedRun;
}
interface List<Item> {
  title: string;
  empty: string;
  /** Those after the model. */
  columns: string[];
  cells: (item: Item) => ComponentChildren[];
}

/** A purpose without a name is told by what it asks. `of` is a job, a strategy or a run. */
function PurposeName({
  names,
  of,
  otherwise,
}: {
  names?: Names;
  of: [kind: string, id: string];
  otherwise?: string;
}) {
  const name = names?.purpose;
  const { value, error } = useLoad(
    async (signal) =>
      name ? null : (await getSources(v1`${of[0]}/${of[1]}/sources`, signal)).purpose,
    of,
  );
  if (name ?? value) return <>{name ?? describePurpose(value!)}</>;
  return <span class="muted">{error ? "Unnamed" : value === null ? otherwise : "…"}</span>;
}

function aimOfJob({ id, kind, names }: Job): ComponentChildren {
  if (kind === "synthesize") return <PurposeName names={names} of={["jobs", id]} />;
  return kind === "conformance" ? `Whether ${names.model ?? "a model"} conforms` : null;
}

function aimOfStrategy({ id, names, suite, fault }: Strategy): ComponentChildren {
  if (!suite) return <PurposeName names={names} of={["strategies", id]} otherwise="Imported" />;
  return <a href={view`suites/${suite}`}>{fault ? shorten(fault, 80) : "A test of a suite"}</a>;
}

function aimOfRun({ id, strategy, names }: ListedRun): ComponentChildren {
  const otherwise = strategy ? "Of a suite, or imported" : "None: online";
  return <PurposeName names={names} of={["runs", id]} otherwise={otherwise} />;
}

export const LISTS: { [Kind in keyof Items]: List<Items[Kind]> } = {
  specifications: {
    title: "Specifications",
    empty: "None has been posted to /v1/specifications.",
    columns: ["Warnings"],
    cells: ({ warnings }) => [count(warnings.length, "warning")],
  },
  jobs: {
    title: "Jobs",
    empty: "No jobs yet. Open a model, and synthesize a test.",
    columns: ["Purpose", "Kind", "Status"],
    cells: (job) => [aimOfJob(job), JOB_KINDS[job.kind], <JobStatus job={job} />],
  },
  strategies: {
    title: "Strategies",
    empty: "No strategies yet. Open a model, and synthesize a test.",
    columns: ["Purpose", "Rank", "Tester"],
    cells: (each) => [
      aimOfStrategy(each),
      <>
        <RankBadge rank={each.initial_rank} /> {rankHeadline(each.initial_rank, each.exact)}
      </>,
      `${count(each.statistics.tester.locations, "location")}, ${each.exact ? "exact" : "not exact"}`,
    ],
  },
  suites: {
    title: "Suites",
    empty: "No suites yet. Open a model, and cover its edges.",
    columns: ["Covers", "Tests"],
    cells: (suite) => [describeCoverage(suite), count(suite.tests.length, "test")],
  },
  runs: {
    title: "Runs",
    empty: "No runs yet. Open a strategy, and play it.",
    columns: ["Purpose", "Verdict", "Steps"],
    cells: (run) => [aimOfRun(run), <Status of={run.verdict} />, count(run.steps, "step")],
  },
};

export function isList(name: string): name is keyof Items {
  return Object.hasOwn(LISTS, name);
}
