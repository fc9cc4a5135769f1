/** Requests to the API. Paths are relative, so that the console also works under a proxy's prefix. */
import { recall, remember } from "../storage";
import { parseExactly } from "../time";
import { saveFile } from "../ui/files";
import type { Problem, Sources } from "./documents";

export interface Page<Item> {
  items: Item[];
  next: string | null;
}

/** A proxy's refusal has no more than a status. */
type AnyProblem = Pick<Problem, "status" | "detail"> & Partial<Problem>;

export class Refusal extends Error {
  constructor(readonly problem: AnyProblem) {
    super(problem.detail);
  }
}

type AskForToken = (refused: boolean) => Promise<string>;
let askForToken: AskForToken | undefined;
let asking: Promise<void> | undefined;

/** Requests that get a 401 wait for one call of `ask` between them, and are then sent again. */
export function onTokenNeeded(ask: AskForToken): void {
  askForToken = ask;
}

async function problemOf(response: Response): Promise<AnyProblem> {
  const text = await response.text();
  return response.headers.get("Content-Type")?.includes("problem+json")
    ? (parseExactly(text) as Problem)
    : { status: response.status, detail: `The server answered with status ${response.status}.` };
}

export async function send(path: string, options: RequestInit = {}): Promise<Response> {
  const token = recall("token");
  const headers: HeadersInit = token ? { Authorization: `Bearer ${token}` } : {};
  const response = await fetch(path, { ...options, headers }).catch(() => {
    throw new Error("The server cannot be reached. Is it still running?");
  });
  if (response.ok) return response;
  if (response.status !== 401 || !askForToken) throw new Refusal(await problemOf(response));
  if (token === recall("token")) {
    await (asking ??= askForToken(token !== null).then((given) => {
      remember("token", given);
      asking = undefined;
    }));
  }
  return send(path, options);
}

/** Fills in a path under /v1, escaping what is filled in. */
export function v1(parts: TemplateStringsArray, ...values: (string | number)[]): string {
  return `v1/${String.raw(parts, ...values.map(encodeURIComponent))}`;
}

export async function get<Answer>(path: string, signal?: AbortSignal): Promise<Answer> {
  return parseExactly(await (await send(path, { signal })).text()) as Answer;
}

/** A body that is a string is sent as it is. */
export async function post<Answer>(
  path: string,
  content: object | string,
  signal?: AbortSignal,
): Promise<Answer> {
  const body = typeof content === "string" ? content : JSON.stringify(content);
  return parseExactly(await (await send(path, { method: "POST", body, signal })).text()) as Answer;
}

/**
 * Documents hold no times, and their numbers must stay numbers. One that an earlier release stored
 * gets its edition as a key, so that it is read as it was wherever it is posted.
 */
export async function getSources(path: string, signal?: AbortSignal): Promise<Sources> {
  const sources = (await (await send(path, { signal })).json()) as Sources;
  for (const [key, edition] of Object.entries(sources.editions ?? {}))
    Object.assign(sources[key as "specification"], { edition });
  return sources;
}

export async function remove(path: string): Promise<void> {
  await send(path, { method: "DELETE" });
}

export async function download(path: string, name: string): Promise<void> {
  saveFile(await (await send(path)).blob(), name);
}
