import type { WiredNetwork } from "../graph/automaton";
import { post, v1 } from "./client";
import type { Specification, Validation } from "./documents";

export function networkOf({ specification, wiring }: Validation): WiredNetwork | null {
  return specification ? { ...specification, wiring } : null;
}

/** A specification in the form that can be drawn. */
export async function getNetwork(
  specification: Specification | string,
  signal?: AbortSignal,
): Promise<WiredNetwork> {
  const answer = await post<Validation>(v1`validate?form=instantiated`, { specification }, signal);
  const network = networkOf(answer);
  if (!network) throw new Error(answer.errors[0]?.message ?? "The model cannot be drawn.");
  return network;
}
