import { get, v1 } from "../api/client";
import type { Job } from "../api/documents";
import { useLoad } from "../ui/hooks";
import { Status } from "../ui/parts";
import { count } from "../words";

export const JOB_KINDS = {
  synthesize: "Synthesis",
  check: "Model check",
  cover_edges: "Edge cover",
  cover_locations: "Location cover",
  cover_faults: "Fault cover",
  conformance: "Conformance",
};

/** What a job that ran to its end has to report, if that is not plain success. */
export function troubleOf(job: Job): { tone: string; sign: string; words: string } | undefined {
  const unsure = (words: string) => ({ tone: "unsure", sign: "△", words });
  if (job.conforms === false) return { tone: "bad", sign: "✕", words: "does not conform" };
  if (job.conforms === null) return unsure("undecided");
  if (job.findings?.length) return unsure(count(job.findings.length, "finding"));
  return job.warning || job.notes?.length ? unsure("incomplete") : undefined;
}

/** For a list, whose jobs come without their results. */
export function JobStatus({ job }: { job: Job }) {
  const hasResult =
    job.status === "succeeded" && ["check", "conformance", "cover_faults"].includes(job.kind);
  const { value } = useLoad(
    async (signal) => (hasResult ? get<Job>(v1`jobs/${job.id}`, signal) : job),
    [job],
  );
  if (hasResult && !value) return <span class="badge plain">finished</span>;
  const trouble = value && troubleOf(value);
  if (!trouble) return <Status of={job.status} />;
  return (
    <span class={`badge ${trouble.tone}`}>
      <span aria-hidden="true">{trouble.sign}</span> {trouble.words}
    </span>
  );
}
