import type { Finding, Job, Network } from "../api/documents";
import { addressOf } from "../model/review";
import { Card } from "../ui/parts";
import { JobTrace } from "./JobTrace";

function FindingCard({
  job,
  finding,
  network,
}: {
  job: string;
  finding: Finding;
  network?: Network;
}) {
  const { code, message, context, pointer, line, trace } = finding;
  const place = (
    <a href={addressOf(`jobs/${job}`, finding)} title="Show it in the model">
      {context ?? (pointer || "The model")}
      {pointer.endsWith("/source") && line && `, line ${line}`}
    </a>
  );
  return (
    <Card title={`△ ${code.replace(/[-_]/g, " ")}`} tools={place}>
      <p class="finding">{message}</p>
      {trace && <JobTrace job={job} trace={trace} network={network} />}
    </Card>
  );
}

export function Findings({
  job: { id, findings = [], notes = [] },
  network,
}: {
  job: Job;
  network?: Network;
}) {
  return (
    <>
      {notes.map((note) => (
        <p class="notice unsure">△ {note}</p>
      ))}
      {findings.map((finding) => (
        <FindingCard job={id} finding={finding} network={network} />
      ))}
    </>
  );
}
