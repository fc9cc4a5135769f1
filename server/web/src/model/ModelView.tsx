import { useEffect, useState } from "preact/hooks";
import { type Page, v1 } from "../api/client";
import type { Example } from "../api/documents";
import { ModelLog } from "../log/ModelLog";
import { view } from "../route";
import { Confirm } from "../ui/Confirm";
import { useAction, useGet, useLoad } from "../ui/hooks";
import { Failure, FileButton, Loaded } from "../ui/parts";
import { DraftMenu } from "./DraftMenu";
import { SettingsMenu } from "./SettingsMenu";
import { Workbench } from "./Workbench";
import type { Draft } from "./draft";
import {
  discardDraft,
  hasDraft,
  isDraftSafe,
  loadDraft,
  saveDraft,
  setLastOrigin,
  watchDraft,
} from "./drafts";
import { openFiles, openNew } from "./opening";
import { placeIn } from "./review";
import { newDraft } from "./template";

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

function useDraft(origin: string) {
  const [edited, setEdited] = useState<Draft>();
  const [resets, setResets] = useState(0);
  const loading = useLoad(async () => {
    const draft = await loadDraft(origin);
    setLastOrigin(origin);
    return draft;
  }, [origin, resets]);
  useEffect(() => watchDraft(origin, setEdited), [origin]);
  return {
    loading,
    draft: edited ?? loading.value,
    edit(draft: Draft) {
      saveDraft(origin, draft);
      setEdited(draft);
    },
    async reset() {
      discardDraft(origin);
      if (origin.startsWith("file/")) return void location.replace(view`model`);
      setEdited(undefined);
      setResets(resets + 1);
    },
  };
}

export function ModelView({ origin, query }: { origin: string; query: URLSearchParams }) {
  const { loading, draft, edit, reset } = useDraft(origin);
  const action = useAction();
  const open = (files: File[]) => action.run(() => openFiles(files, { origin, draft, edit }));
  const isLog = query.has("log");
  return (
    <>
      <Gallery origin={origin} />
      <div class="toolbar">
        <div class="row">
          <button onClick={() => openNew(newDraft())}>New model</button>
          <FileButton
            label="Open or drop files"
            title="A model in JSON, UPPAAL's XML or XTA, or Ecdar's JSON; a purpose, queries, a log, or exported tests"
            onFiles={open}
          />
          <DraftMenu onDiscard={(gone) => gone === origin && void reset()} />
          {!origin.startsWith("file/") && hasDraft(origin) && (
            <Confirm
              verb="Discard edits"
              quiet
              question="Discard your edits?"
              consequence="The model and its purpose are then as the server has them."
              action={reset}
            />
          )}
        </div>
        {draft && (
          <div class="row">
            <nav class="tabs" aria-label="This model">
              <a href={`#/model/${origin}`} aria-current={isLog ? undefined : "page"}>
                Edit
              </a>
              <a href={`#/model/${origin}?log`} aria-current={isLog ? "page" : undefined}>
                Judge a log
              </a>
            </nav>
            <SettingsMenu
              settings={draft.settings}
              onChange={(settings) => edit({ ...draft, settings })}
            />
          </div>
        )}
      </div>
      {!isDraftSafe(origin) && (
        <p class="notice unsure" role="alert">
          △ The browser has no room to keep this draft. Download it, or delete other drafts.
        </p>
      )}
      <Failure error={action.error} />
      <Loaded from={loading}>
        {() =>
          isLog ? (
            <ModelLog key={query.get("log")} origin={origin} draft={draft!} onChange={edit} />
          ) : (
            <Workbench draft={draft!} place={placeIn(query)} onChange={edit} />
          )
        }
      </Loaded>
    </>
  );
}
