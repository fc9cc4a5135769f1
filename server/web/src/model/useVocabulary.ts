import { useMemo, useRef } from "preact/hooks";
import type { WiredNetwork } from "../graph/automaton";
import { parseObject } from "../json";
import { loadSchema } from "../reference/openapi";
import { useLoad } from "../ui/hooks";
import type { Vocabulary } from "./completion";

export function useVocabulary(
  kind: "specification" | "purpose",
  text: string,
  network?: WiredNetwork,
): Vocabulary {
  const schema = useLoad(() => loadSchema(kind), [kind]).value;
  const document = useRef<unknown>(undefined);
  document.current = useMemo(
    () => (text.trim() ? (parseObject(text) ?? document.current) : undefined),
    [text],
  );
  return { schema, document: document.current, network };
}
