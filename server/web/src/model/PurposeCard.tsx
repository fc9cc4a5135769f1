import { useMemo } from "preact/hooks";
import { formatJson, parseObject } from "../json";
import { Editor } from "../ui/Editor";
import { saveFile } from "../ui/files";
import { Card } from "../ui/parts";
import { fileName, shorten } from "../words";
import { Faults } from "./Faults";
import type { EditingProps } from "./SpecificationCard";
import { completeJson, completeName, namesInCode } from "./completion";
import { queriesOf } from "./purposes";
import { useVocabulary } from "./useVocabulary";

/** The ways to a purpose that need no JSON. */
function Shortcuts({ draft, network, onChange }: EditingProps) {
  const queries = useMemo(() => queriesOf(draft), [draft.source, draft.queries]);
  const { reach } = parseObject<{ reach?: unknown }>(draft.purpose) ?? {};
  const predicate = typeof reach === "string" ? reach : "";
  const choose = (text: string) =>
    onChange({ ...draft, purpose: text ? formatJson({ reach: text }) : "" });
  return (
    <div class="form">
      <span aria-hidden="true">Reach</span>
      <Editor
        label="Predicate to reach"
        text={predicate}
        language="line"
        hint="Process.Location && x <= 2"
        marks={null}
        complete={(context) => completeName(context, namesInCode(network))}
        onChange={choose}
      />
      {queries.length > 0 && (
        <>
          <label for="query">Query</label>
          <select
            id="query"
            value={queries.includes(predicate) ? predicate : ""}
            onChange={({ currentTarget }) => choose(currentTarget.value)}
          >
            <option value="" disabled>
              {"Pick an E<> query of the file"}
            </option>
            {queries.map((query) => (
              <option value={query}>{`E<> ${shorten(query, 90)}`}</option>
            ))}
          </select>
        </>
      )}
    </div>
  );
}

export function PurposeCard(props: EditingProps) {
  const { draft, name, network, faults = [], pending, revealed, onChange } = props;
  const vocabulary = useVocabulary("purpose", draft.purpose, network);
  const isEmpty = !draft.purpose.trim();
  const download = (
    <button
      class="small"
      disabled={isEmpty}
      onClick={() => saveFile(`${draft.purpose}\n`, fileName(`${name} purpose`, "json"))}
    >
      Download purpose
    </button>
  );
  return (
    <Card title="Purpose" tools={download}>
      <p class="note">
        {isEmpty ? "A test needs one. " : ""}Click a location or an edge of the drawing, or type a
        predicate.
      </p>
      <Shortcuts {...props} />
      <div class="short">
        <Editor
          label="Purpose"
          text={draft.purpose}
          language="json"
          hint='Or in JSON, such as {"sequence": ["action"]}'
          marks={pending ? null : faults}
          reveal={revealed?.part === "purpose" ? revealed : undefined}
          complete={(context) => completeJson(context, vocabulary)}
          onChange={(purpose) => onChange({ ...draft, purpose })}
        />
      </div>
      <footer aria-live="polite">
        <Faults draft={draft} faults={faults} onChoose={props.onReveal} />
      </footer>
    </Card>
  );
}
