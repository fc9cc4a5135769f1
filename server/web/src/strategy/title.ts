import type { Names, Sources } from "../api/documents";
import { describeNames, describePurpose } from "../words";

/** A purpose without a name is described, once the sources have come. */
export function titleOf(names?: Names, sources?: Sources): string {
  return describeNames({
    specification: names?.specification ?? null,
    purpose: names?.purpose ?? (sources?.purpose ? describePurpose(sources.purpose) : null),
  });
}
