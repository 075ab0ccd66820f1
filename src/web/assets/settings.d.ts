// The service writes settings.js from its own lists of settings.

/** The default name of the module, for each function. */
export const UNIT_NAMES: Record<string, string>;
/** Every option of the RTL. */
export const RTL_OPTIONS: string[];
/** The options of the RTL that change its DSP blocks or its latency. */
export const TIMING: string[];
/** The options of the RTL that change its resources. */
export const HARDWARE: string[];
/** The name in words of each axis of a plot. */
export const AXIS_LABELS: Record<string, string>;
/** What a need limits, beside its accuracy. */
export const LIMITS: string[];
/** The field of `cost` that each limit caps. A dot leads to a field within another. */
export const LIMITED_FIGURES: Record<string, string>;
/** The value of each option of the RTL that has a default. */
export const RTL_DEFAULTS: Record<string, string>;
/** The same, for each device. */
export const DEVICE_DEFAULTS: Record<string, Record<string, string>>;
