/** A log or a trace in an editor, beside the verdict on it. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { Timeline } from "../play/Timeline";
import type { Alphabet } from "../play/TimelineRows";
import { VerdictBanner } from "../play/VerdictBanner";
import { Editor } from "../ui/Editor";
import { useLoad } from "../ui/hooks";
import { Card, Failure } from "../ui/parts";
import { lineOf } from "../ui/places";
import { count } from "../words";
import { LogOptions, type Options } from "./LogOptions";
import type { Outcome } from "./judging";

const TYPING_PAUSE = 250;
const SHOWN_FAULTS = 5;

function Result({
  outcome,
  text,
  alphabet,
}: {
  outcome: Outcome;
  text: string;
  alphabet?: Alphabet;
}) {
  const { marks, judgement } = outcome;
  const { line, ignored, trace } = judgement ?? {};
  const remarks = [line && `Line ${line} decided`, ignored && `${count(ignored, "row")} skipped`];
  return (
    <>
      {marks.slice(0, SHOWN_FAULTS).map(({ severity, from, message }) => (
        <p class={`notice ${severity === "error" ? "bad" : "unsure"}`} role="alert">
          Line {lineOf(text, from)}: {message}
        </p>
      ))}
      {judgement && <VerdictBanner judgement={judgement} />}
      {judgement && (
        <Card
          title="Timeline"
          tools={<span class="muted">{remarks.filter(Boolean).join(" · ")}</span>}
        >
          {trace ? (
            <Timeline key={outcome} trace={trace} alphabet={alphabet} judgement={judgement} />
          ) : (
            <p class="empty">The log is too long to draw.</p>
          )}
        </Card>
      )}
    </>
  );
}

interface Props {
  title: string;
  tools?: ComponentChildren;
  text: string;
  tolerance: string;
  alphabet?: Alphabet;
  judge: (text: string, options: Options, signal: AbortSignal) => Promise<Outcome>;
  onChange: (text: string) => void;
  onTolerance: (tolerance: string) => void;
}

export function LogJudge(props: Props) {
  const { title, text, tolerance, judge } = props;
  const [reading, setReading] = useState<Options>({});
  const options = { ...reading, tolerance };
  const { value, error, pending } = useLoad(
    async (signal) => (text.trim() ? judge(text, options, signal) : null),
    [text, reading, tolerance],
    TYPING_PAUSE,
  );
  return (
    <div class="columns narrow-first">
      <Card title={title} tools={props.tools}>
        <div class="tall">
          <Editor
            label={title}
            text={text}
            language="plain"
            hint={"time,action\n1.5,press"}
            marks={pending ? null : (value?.marks ?? [])}
            highlight={pending ? undefined : value?.deciding}
            onChange={props.onChange}
          />
        </div>
        <LogOptions
          options={options}
          onChange={(key, typed) =>
            key === "tolerance"
              ? props.onTolerance(typed)
              : setReading({ ...reading, [key]: typed })
          }
        />
      </Card>
      <div class="stack" aria-busy={pending}>
        <Failure error={error} />
        {value && <Result outcome={value} text={text} alphabet={props.alphabet} />}
        {value === null && (
          <p class="card empty">
            Drop a log anywhere on this page, or paste it: CSV, TSV, JSON Lines, a list of steps, or
            the file that <code>tactus run --trace</code> writes.
          </p>
        )}
      </div>
    </div>
  );
}
