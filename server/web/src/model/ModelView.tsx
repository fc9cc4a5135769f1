import { useState } from "preact/hooks";
import { type Page, v1 } from "../api/client";
import type { Example } from "../api/documents";
import { view } from "../route";
import { remember } from "../storage";
import { useAction, useGet, useLoad } from "../ui/hooks";
import { Failure, FileButton, Loaded } from "../ui/parts";
import { Workbench } from "./Workbench";
import { type Draft, draftFromFile, loadDraft, saveDraft } from "./draft";

function Gallery({ origin }: { origin: string }) {
  const examples = useGet<Page<Example>>(v1`examples`).value?.items ?? [];
  return (
    <nav class="gallery" aria-label="Examples">
      <span class="muted">Examples</span>
      {examples.map(({ id, name, description, format }) => (
        <a
          href={view`model/examples/${id}`}
          title={description}
          aria-current={origin === `examples/${id}` ? "page" : undefined}
        >
          {name}
          {format === "uppaal" && <small> UPPAAL</small>}
        </a>
      ))}
    </nav>
  );
}

export function ModelView({ origin }: { origin: string }) {
  const [edited, setEdited] = useState<Draft>();
  const [resets, setResets] = useState(0);
  const loading = useLoad(async () => {
    const draft = await loadDraft(origin);
    remember("model", origin);
    return draft;
  }, [origin, resets]);
  const action = useAction();
  const edit = (draft: Draft) => {
    saveDraft(origin, draft);
    setEdited(draft);
  };
  const reset = () => {
    saveDraft(origin, null);
    setEdited(undefined);
    setResets(resets + 1);
  };
  const open = (file: File) =>
    action.run(async () => {
      const name = String(Date.now());
      saveDraft(`file/${name}`, await draftFromFile(file, edited ?? loading.value));
      location.hash = view`model/file/${name}`;
    });
  return (
    <>
      <div class="toolbar">
        <Gallery origin={origin} />
        <div class="row">
          {!origin.startsWith("file/") && (
            <button class="quiet" onClick={reset}>
              Discard edits
            </button>
          )}
          <FileButton label="Open or drop a UPPAAL or JSON file" onFile={open} />
        </div>
      </div>
      <Failure error={action.error} />
      <Loaded from={loading}>
        {(draft) => <Workbench draft={edited ?? draft} onChange={edit} />}
      </Loaded>
    </>
  );
}
