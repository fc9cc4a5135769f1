import { useEffect, useState } from "preact/hooks";
import { Refusal, getSources, post, v1 } from "../api/client";
import type { Job } from "../api/documents";
import { getNetwork } from "../api/network";
import { view } from "../route";
import { DeleteButton } from "../ui/DeleteButton";
import { useAction, useGet, useLoad } from "../ui/hooks";
import { Card, Failure, Figures, Heading, Status, toneOf } from "../ui/parts";
import { count, describeNames, describePurpose } from "../words";
import { Findings } from "./Findings";
import { JOB_KINDS, troubleOf } from "./JobStatus";
import { JobTrace } from "./JobTrace";

const POLL_PAUSE = 250;
const RETRY_PAUSE = 3000;

function isLive(job: Job): boolean {
  return job.status === "queued" || job.status === "running";
}

function resultOf({ strategy, suite }: Job): string | undefined {
  return suite ? view`suites/${suite}` : strategy ? view`strategies/${strategy}` : undefined;
}

function answerOf({ conforms }: Job): string | undefined {
  if (conforms === undefined) return undefined;
  if (conforms === null) return "Undecided";
  return conforms ? "The model conforms" : "The model does not conform";
}

function Progress({ job }: { job: Job }) {
  const { phase, ...counts } = job.progress;
  const seconds = job.started
    ? ((job.finished ? Date.parse(job.finished) : Date.now()) - Date.parse(job.started)) / 1000
    : 0;
  const answer = answerOf(job);
  const trouble = troubleOf(job);
  return (
    <section class={`banner ${trouble?.tone ?? toneOf(job.status)}`}>
      <div role="status">
        {!trouble && <Status of={job.status} />}
        {job.status === "running" && <h2 class="phase">{phase}…</h2>}
        {job.findings && (
          <h2>
            {job.findings.length > 0
              ? `△ ${count(job.findings.length, "finding")}`
              : "The check found nothing wrong"}
          </h2>
        )}
        {answer && <h2>{answer}</h2>}
        {job.reason && <p>{job.reason}</p>}
        {job.warning && <p>{job.warning}</p>}
        {job.reused && <p>An earlier job had made this strategy.</p>}
      </div>
      <Figures
        of={[
          ...Object.entries(counts).filter(([, amount]) => amount !== 0),
          ["seconds", Math.max(0, seconds).toFixed(1)],
        ]}
      />
    </section>
  );
}

/** The sources are fetched only to describe a purpose without a name, or to draw a trace. */
function useModel(id: string, job?: Job) {
  const isUnnamed = job?.kind === "synthesize" && job.names.purpose === null;
  const hasTraces = !!(job?.findings?.length || job?.trace || job?.error?.trace);
  const { value } = useLoad(
    async (signal) => {
      if (!isUnnamed && !hasTraces) return undefined;
      const { specification, purpose } = await getSources(v1`jobs/${id}/sources`, signal);
      return { purpose, network: hasTraces ? await getNetwork(specification, signal) : undefined };
    },
    [isUnnamed, hasTraces],
  );
  return {
    purpose: value?.purpose ? describePurpose(value.purpose) : null,
    network: value?.network,
  };
}

/** With `follow`, the view gives way to the job's result as soon as there is one. */
export function JobView({ id, follow }: { id: string; follow: boolean }) {
  const [polls, setPolls] = useState(0);
  const { value: job, error } = useGet<Job>(v1`jobs/${id}`, polls);
  const action = useAction();
  const { purpose, network } = useModel(id, job);
  const result = job && resultOf(job);
  useEffect(() => {
    if (follow && result) location.replace(result);
    if (job ? !isLive(job) : !error || error instanceof Refusal) return;
    const timer = setTimeout(() => setPolls((last) => last + 1), job ? POLL_PAUSE : RETRY_PAUSE);
    return () => clearTimeout(timer);
  }, [job, error]);
  if (!job) return <Failure error={error} />;
  return (
    <>
      <Heading
        title={describeNames({ ...job.names, purpose: job.names.purpose ?? purpose })}
        detail={`${JOB_KINDS[job.kind]} · job ${id}`}
      >
        <DeleteButton of={`jobs/${id}`} />
        <a class="button" href={view`model/jobs/${id}`}>
          Open the model
        </a>
        {isLive(job) && (
          <button onClick={() => action.run(() => post(v1`jobs/${id}/cancel`, ""))}>Cancel</button>
        )}
        {result && (
          <a class="button primary" href={result}>
            Open the result
          </a>
        )}
      </Heading>
      <Progress job={job} />
      <Failure error={action.error ?? (job.error ? new Refusal(job.error) : undefined)} />
      {job.error?.trace && (
        <Card title="How it comes about">
          <JobTrace job={id} trace={job.error.trace} network={network} />
        </Card>
      )}
      {job.trace && (
        <Card title="A trace of the model that the specification fails">
          <JobTrace job={id} trace={job.trace} network={network} />
        </Card>
      )}
      <Findings job={job} network={network} />
    </>
  );
}
