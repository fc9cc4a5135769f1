/** Exact times. Sums and comparisons are made in ticks, and only pixels use floating point. */

/** A whole number, or the text of a decimal. */
export type Time = number | string;

const PLACES = 9;
const TICKS_PER_UNIT = 10n ** BigInt(PLACES);
const DECIMAL = /^\+?(?=\.?\d)(\d*)\.?(\d*)(?:e([-+]?\d{1,3}))?$/i;
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function isTime(text: string): boolean {
  return DECIMAL.test(text);
}

/** Rounds to nine places, half up. What is not a time counts as zero. */
export function toTicks(time: Time): bigint {
  const [, whole = "0", fraction = "", exponent = "0"] = DECIMAL.exec(String(time)) ?? [];
  const digits = BigInt(whole + fraction);
  const shift = PLACES + Number(exponent) - fraction.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  return shift >= 0 ? digits * scale : (digits + scale / 2n) / scale;
}

export function formatTicks(ticks: bigint): string {
  const fraction = String(ticks % TICKS_PER_UNIT)
    .padStart(PLACES, "0")
    .replace(/0+$/, "");
  return `${ticks / TICKS_PER_UNIT}${fraction && "."}${fraction}`;
}

/** As JSON.parse, but a number that is not written as a whole one stays text. */
export function parseExactly(json: string): unknown {
  return JSON.parse(
    json.replace(STRING_OR_NUMBER, (token) => (/^-?\d+[.eE]/.test(token) ? `"${token}"` : token)),
  );
}

/** About `count` round times that lie from `start` to `end`. */
export function roundTimes(start: bigint, end: bigint, count: number): bigint[] {
  const rough = (end - start) / BigInt(count);
  const power = 10n ** BigInt(String(rough).length - 1);
  const step = ([1n, 2n, 5n].find((factor) => factor * power >= rough) ?? 10n) * power;
  const times = [];
  for (let time = ((start + step - 1n) / step) * step; time <= end; time += step) times.push(time);
  return times;
}
