import type { RunWithTrace, Sources } from "../api/documents";
import { view } from "../route";
import { titleOf } from "../strategy/title";
import { DeleteButton } from "../ui/DeleteButton";
import { saveFile } from "../ui/files";
import { useAction } from "../ui/hooks";
import { Failure, Heading } from "../ui/parts";
import { playOn, traceFile } from "./runs";

export function RunHeading({ run, sources }: { run: RunWithTrace; sources?: Sources }) {
  const { id, strategy, names } = run;
  const action = useAction();
  return (
    <>
      <Heading title={titleOf(names, sources)} detail={`${strategy ? "Run" : "Online run"} ${id}`}>
        {strategy && (
          <nav class="tabs" aria-label="Its strategy">
            <a href={view`model/strategies/${strategy}`}>Source</a>
            <a href={view`strategies/${strategy}`}>Strategy</a>
          </nav>
        )}
        <DeleteButton of={`runs/${id}`} />
        <button title="Save the trace" onClick={() => saveFile(traceFile(run), `trace-${id}.json`)}>
          Export
        </button>
        <button onClick={() => action.run(() => playOn(run, 0))}>Play again</button>
      </Heading>
      <Failure error={action.error} />
    </>
  );
}
