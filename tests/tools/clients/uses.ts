// This compiles only if the generated types have these fields, and leave open what may grow.

import type { components } from "./api";

type Schemas = components["schemas"];

export const sweep: Schemas["SweepRequest"] = {
  grid: { preset: "mlt-b", address_bits: { from: 10, to: 12 }, integer_bit: [true, false] },
};

export function sweptWidths(job: Schemas["Job"]): unknown {
  return job.request.grid?.address_bits;
}

export function worstError({ report }: Schemas["Problem"]): number | undefined {
  return report && "matches" in report ? report.accuracy?.max_ulp : report?.max_ulp;
}

export const laterFormat: Schemas["Design"]["format"] = "a later format";
export const laterCode: Schemas["Problem"]["code"] = "a_later_code";
// @ts-expect-error A job's states are all known.
export const laterState: Schemas["Job"]["state"] = "a later state";
