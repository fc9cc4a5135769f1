/** Opens files, and goes to the view that shows them. */
import { post, v1 } from "../api/client";
import type { Imported } from "../api/documents";
import { rememberLog } from "../log/judging";
import { view } from "../route";
import { readText } from "../ui/files";
import type { Draft } from "./draft";
import { saveDraft } from "./drafts";
import { FILE_KINDS, type FileKind, draftWith, kindOf } from "./files";

/** Returns its origin. */
export function openNew(draft: Draft): string {
  const origin = `file/${Date.now()}`;
  saveDraft(origin, draft);
  location.hash = `#/model/${origin}`;
  return origin;
}

export async function openExported(text: string): Promise<void> {
  const { suite, strategy } = await post<Imported>(v1`imports`, text);
  location.hash = suite ? view`suites/${suite}` : view`strategies/${strategy!}`;
}

async function read(file: File) {
  const text = await readText(file);
  return { name: file.name, text, kind: kindOf(file.name, text) };
}

export async function openFiles(
  files: File[],
  current: { origin: string; draft?: Draft; edit: (draft: Draft) => void },
): Promise<void> {
  const opened = (await Promise.all(files.map(read))).sort(
    (a, b) => FILE_KINDS.indexOf(a.kind) - FILE_KINDS.indexOf(b.kind),
  );
  const find = (wanted: FileKind) => opened.find(({ kind }) => kind === wanted);
  const [exported, log] = [find("exported tests"), find("log")];
  if (exported) return openExported(exported.text);
  let { origin, draft } = current;
  for (const { kind, name, text } of opened) draft = draftWith(kind, name, text, draft);
  if (!draft) return;
  if (find("specification") ?? find("source")) origin = openNew(draft);
  else if (draft !== current.draft) current.edit(draft);
  if (log) {
    rememberLog(origin, log.text);
    location.hash = `#/model/${origin}?log=${Date.now()}`;
  }
}
