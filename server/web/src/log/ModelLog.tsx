/** Judges a log against a draft's specification alone. */
import { useState } from "preact/hooks";
import { Refusal, post, remove, v1 } from "../api/client";
import type { Document } from "../api/documents";
import { type Draft, aboutOf, specificationText } from "../model/draft";
import { review } from "../model/review";
import { useLoad } from "../ui/hooks";
import { Heading } from "../ui/parts";
import { LogJudge } from "./LogJudge";
import type { Options } from "./LogOptions";
import { judge, recallLog, rememberLog } from "./judging";

/** The server judges by stored specifications, so the draft is one for as long as that takes. */
async function judgeByDraft(draft: Draft, text: string, options: Options, signal: AbortSignal) {
  const { id } = await post<Document>(v1`specifications`, specificationText(draft)).catch(
    (error: Error) => {
      throw error instanceof Refusal ? new Error(`Mend the model first: ${error.message}`) : error;
    },
  );
  return judge(v1`specifications/${id}/verdict`, text, options, signal).finally(() =>
    remove(v1`specifications/${id}`),
  );
}

interface Props {
  origin: string;
  draft: Draft;
  onChange: (draft: Draft) => void;
}

export function ModelLog({ origin, draft, onChange }: Props) {
  const [text, setText] = useState(() => recallLog(origin) ?? "");
  const network = useLoad((signal) => review(draft, signal), []).value?.network;
  return (
    <>
      <Heading
        title={aboutOf(draft).name ?? network?.name ?? "Model"}
        detail="A log passes if the specification allows every row. That needs no purpose."
      />
      <LogJudge
        title="Log"
        text={text}
        tolerance={draft.settings?.tolerance ?? ""}
        alphabet={network ?? undefined}
        judge={(...question) => judgeByDraft(draft, ...question)}
        onChange={(typed) => {
          rememberLog(origin, typed);
          setText(typed);
        }}
        onTolerance={(tolerance) =>
          onChange({ ...draft, settings: { ...draft.settings, tolerance } })
        }
      />
    </>
  );
}
