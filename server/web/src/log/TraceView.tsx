/** Judges a trace or a log by a strategy, so that a pass also means that its purpose was met. */
import { useState } from "preact/hooks";
import { v1 } from "../api/client";
import type { Strategy } from "../api/documents";
import { StrategyHeading } from "../strategy/StrategyHeading";
import { readText } from "../ui/files";
import { useAction } from "../ui/hooks";
import { Failure, FileButton } from "../ui/parts";
import { LogJudge } from "./LogJudge";
import { judge, recallLog, rememberLog } from "./judging";

function sample({ outputs: [output] }: Strategy): string {
  return `[\n  {"delay": 1${output ? `, "action": ${JSON.stringify(output)}` : ""}}\n]`;
}

export function TraceView({ strategy }: { strategy: Strategy }) {
  const [text, setText] = useState(() => recallLog(strategy.id) ?? sample(strategy));
  const [tolerance, setTolerance] = useState("");
  const action = useAction();
  const change = (next: string) => {
    rememberLog(strategy.id, next);
    setText(next);
  };
  const open = ([file]: File[]) => action.run(async () => change(await readText(file!)));
  return (
    <>
      <StrategyHeading strategy={strategy} tab="trace" />
      <Failure error={action.error} />
      <LogJudge
        title="Trace"
        tools={<FileButton label="Open or drop a log" onFiles={open} />}
        text={text}
        tolerance={tolerance}
        alphabet={strategy}
        judge={(...question) => judge(v1`strategies/${strategy.id}/verdict`, ...question)}
        onChange={change}
        onTolerance={setTolerance}
      />
    </>
  );
}
