import { useState } from "preact/hooks";
import { Refusal, post, v1 } from "../api/client";
import type { Judgement, Step, Strategy } from "../api/documents";
import { recall, remember } from "../storage";
import { StrategyHeading } from "../strategy/StrategyHeading";
import { type Time, parseExactly } from "../time";
import { Editor } from "../ui/Editor";
import { useAction, useLoad } from "../ui/hooks";
import { Card, Failure, FileButton } from "../ui/parts";
import { type Mark, lineOf, locator, syntaxFault } from "../ui/places";
import { Timeline } from "./Timeline";
import { VerdictBanner } from "./VerdictBanner";

const TYPING_PAUSE = 250;

interface Outcome {
  marks: Mark[];
  judged?: { trace: Step[]; judgement: Judgement; tolerance?: Time };
}

/** The text is a list of steps, or an object with a trace and perhaps a tolerance, such as a run. */
async function judge(strategy: string, text: string, signal: AbortSignal): Promise<Outcome> {
  const malformed = syntaxFault(text);
  if (malformed) return { marks: [malformed] };
  const given = parseExactly(text);
  const isList = Array.isArray(given);
  const { trace, tolerance } = (isList ? { trace: given } : (given ?? {})) as {
    trace: Step[];
    tolerance?: Time;
  };
  try {
    const judgement = await post<Judgement>(
      v1`strategies/${strategy}/verdict`,
      isList ? `{"trace":${text}}` : { trace, tolerance },
      signal,
    );
    return { marks: [], judged: { trace, judgement, tolerance } };
  } catch (error) {
    if (!(error instanceof Refusal) || !error.problem.errors?.length) throw error;
    const locate = locator(text);
    return {
      marks: error.problem.errors.map(({ pointer, message }) => ({
        ...locate({ pointer: isList ? pointer.replace(/^\/trace/, "") : pointer }),
        severity: "error",
        message,
      })),
    };
  }
}

function sample({ outputs: [output] }: Strategy): string {
  return `[\n  {"delay": 1${output ? `, "action": ${JSON.stringify(output)}` : ""}}\n]`;
}

export function TraceView({ strategy }: { strategy: Strategy }) {
  const [text, setText] = useState(() => recall(`trace ${strategy.id}`) ?? sample(strategy));
  const { value, error, pending } = useLoad(
    (signal) => judge(strategy.id, text, signal),
    [text],
    TYPING_PAUSE,
  );
  const action = useAction();
  const change = (next: string) => {
    remember(`trace ${strategy.id}`, next);
    setText(next);
  };
  const judged = value?.judged;
  return (
    <>
      <StrategyHeading strategy={strategy} tab="trace" />
      <div class="columns narrow-first">
        <Card
          title="Trace"
          tools={
            <FileButton
              label="Open or drop a trace"
              onFile={(file) => action.run(async () => change(await file.text()))}
            />
          }
        >
          <div class="tall">
            <Editor
              label="Trace"
              text={text}
              language="json"
              marks={pending ? null : (value?.marks ?? [])}
              onChange={change}
            />
          </div>
          <p class="note">
            Each step is a <code>delay</code>, then at most one <code>action</code>. A file from{" "}
            <code>tactus run --trace</code> works too.
          </p>
        </Card>
        <div class="stack" aria-busy={pending}>
          <Failure error={action.error ?? error} />
          {value?.marks.map((mark) => (
            <p class="notice bad" role="alert">
              Line {lineOf(text, mark.from)}: {mark.message}
            </p>
          ))}
          {judged && (
            <>
              <VerdictBanner judgement={judged.judgement} />
              <Card
                title="Timeline"
                tools={
                  judged.tolerance ? (
                    <span class="muted">Tolerance {judged.tolerance}</span>
                  ) : undefined
                }
              >
                <Timeline
                  key={judged}
                  trace={judged.trace}
                  alphabet={strategy}
                  judgement={judged.judgement}
                />
              </Card>
            </>
          )}
        </div>
      </div>
    </>
  );
}
