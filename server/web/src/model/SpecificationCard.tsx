import { useLayoutEffect, useState } from "preact/hooks";
import type { Uppaal } from "../api/documents";
import type { WiredNetwork } from "../graph/automaton";
import { formatJson, parseObject } from "../json";
import { Editor } from "../ui/Editor";
import { saveFile } from "../ui/files";
import { Card } from "../ui/parts";
import { fileName } from "../words";
import { Faults } from "./Faults";
import { InterfaceForm } from "./InterfaceForm";
import { completeJson } from "./completion";
import { type Draft, nameOfPart, specificationText } from "./draft";
import type { Fault } from "./review";
import { useVocabulary } from "./useVocabulary";

type Tab = "interface" | "specification" | "source";

export interface EditingProps {
  draft: Draft;
  /** The model's, for the files that are downloaded. */
  name: string;
  network?: WiredNetwork;
  /** Those of this card; undefined until the first are known. */
  faults?: Fault[];
  /** The faults are of an earlier text. */
  pending: boolean;
  revealed?: Fault;
  onReveal: (fault: Fault) => void;
  onChange: (draft: Draft) => void;
}

function download(draft: Draft, name: string, tab: Tab): void {
  if (tab !== "source") return saveFile(`${specificationText(draft)}\n`, fileName(name, "json"));
  const inUtf8 = draft.source!.replace(/^(<\?xml[^>]*encoding=["'])[^"']*/, "$1utf-8");
  saveFile(inUtf8, fileName(name, nameOfPart(draft, "source").toLowerCase()));
}

export function SpecificationCard(props: EditingProps) {
  const { draft, name, network, faults, pending, revealed, onChange } = props;
  const [chosen, setTab] = useState<Tab>("interface");
  const tab = draft.source === null ? "specification" : chosen;
  const vocabulary = useVocabulary("specification", draft.specification, network);
  useLayoutEffect(() => {
    if (revealed && revealed.part !== "purpose") setTab(revealed.part);
  }, [revealed]);
  const amend = (keys: object) => {
    const document = parseObject<Uppaal>(draft.specification);
    if (document) onChange({ ...draft, specification: formatJson({ ...document, ...keys }) });
  };
  const tabs = {
    interface: "Interface",
    specification: "JSON",
    source: nameOfPart(draft, "source"),
  };
  const tools = (
    <>
      {draft.source !== null && (
        <div class="tabs">
          {Object.entries(tabs).map(([each, title]) => (
            <button aria-pressed={tab === each} onClick={() => setTab(each as Tab)}>
              {title}
            </button>
          ))}
        </div>
      )}
      <button class="small" onClick={() => download(draft, name, tab)}>
        Download
      </button>
    </>
  );
  return (
    <Card title="Specification" tools={tools}>
      {tab === "interface" ? (
        <InterfaceForm draft={draft} network={network} onAmend={amend} />
      ) : (
        <div class="tall">
          <Editor
            key={tab}
            label={nameOfPart(draft, tab)}
            text={draft[tab] ?? ""}
            language={tab === "source" ? "plain" : "json"}
            marks={pending ? null : (faults ?? []).filter((fault) => fault.part === tab)}
            reveal={revealed?.part === tab ? revealed : undefined}
            complete={(context) => (tab === "source" ? null : completeJson(context, vocabulary))}
            onChange={(text) => onChange({ ...draft, [tab]: text })}
          />
        </div>
      )}
      <footer aria-live="polite">
        {faults?.length === 0 && <p class="note good">✓ No errors</p>}
        <Faults draft={draft} faults={faults ?? []} onChoose={props.onReveal} onApply={amend} />
      </footer>
    </Card>
  );
}
