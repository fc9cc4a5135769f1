import type { Finding, Job } from "../api/documents";
import { addressOf } from "../model/review";
import { Timeline } from "../play/Timeline";
import { Card } from "../ui/parts";

function FindingCard({ job, finding }: { job: string; finding: Finding }) {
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
      {trace &&
        (trace.length > 0 ? (
          <Timeline trace={trace} />
        ) : (
          <p class="note">It shows at the very start.</p>
        ))}
    </Card>
  );
}

export function Findings({ job: { id, findings = [], notes = [] } }: { job: Job }) {
  return (
    <>
      {notes.map((note) => (
        <p class="notice unsure">△ {note}</p>
      ))}
      {findings.map((finding) => (
        <FindingCard job={id} finding={finding} />
      ))}
    </>
  );
}
