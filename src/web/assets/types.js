// The parts of the API's answers that the page reads. Only the type checker loads this file.

/**
 * @typedef {Record<string, string | number | boolean>} Design
 * @typedef {{ name: string, purpose: string, design: Design }} Preset
 *
 * @typedef {object} Parameter
 * @property {string} name
 * @property {string} description
 * @property {{ type: "choice", values: string[], pattern?: string } | { type: "flag" | "text" } | NumberDomain} domain
 * @property {string | number | boolean | null} default
 * @property {boolean} required
 * @property {boolean} quadratic_only
 * @property {string[]} methods
 * @typedef {{ type: "integer" | "power_of_two", min: number, max: number }} NumberDomain
 *
 * @typedef {object} Cost
 * @property {number} rom_bits
 * @property {number} storage_bits
 * @property {number[][]} multipliers
 * @property {string[]} multiplier_names
 * @property {number} multiplier_bits
 * @property {number} [area]
 * @property {number} [dsp_blocks]
 * @property {number} [latency]
 * @property {number} [interval]
 * @property {Resources} [resources]
 *
 * @typedef {object} Resources
 * @property {string} device
 * @property {number} luts
 * @property {number} flip_flops
 * @property {number} dsp_blocks
 * @property {number} block_rams
 * @property {string} [part]
 * @property {number} [share]
 * @property {number} [gate_equivalents]
 *
 * @typedef {{ depth: number, width: number, trim: { from: number, bits: string }[], end_words: string[] }} Rom
 * @typedef {{ design: Design, query: string, rom: Rom, cost: Cost, warnings: string[] }} DesignReport
 *
 * @typedef {object} Accuracy
 * @property {"exhaustive" | "sampled"} method
 * @property {string} range
 * @property {number} inputs
 * @property {number} saturated
 * @property {number} [saturated_share]
 * @property {number | null} [accurate_bits]
 * @property {number} [relative_bits]
 * @property {number} max_ulp
 * @property {number} mean_ulp
 * @property {number} [bound_ulp]
 * @property {string} worst_input
 * @property {number} not_faithful
 * @property {number} not_correctly_rounded
 * @property {boolean} faithful
 * @property {boolean} correctly_rounded
 * @property {boolean} monotonic
 * @property {number} seed_accuracy_bits
 *
 * @typedef {{ mean_iterations: number | null, diverged_fraction: number, errors: { mean: number, max: number }[] }} Convergence
 * @typedef {"max_relative_error" | "mean_relative_error" | "p99_relative_error" | "bias"} RelativeError
 *
 * @typedef {object} Row
 * @property {Design} design
 * @property {string} query
 * @property {Cost} cost
 * @property {Accuracy} accuracy
 * @property {Convergence | null} convergence
 * @property {Record<RelativeError, number | string | null>} [summary]
 *
 * @typedef {object} JobRequest
 * @property {Record<string, unknown>} [grid]
 * @property {unknown} [designs]
 * @property {Record<string, unknown>} [design]
 * @property {string | number | { max_ulp: number } | { bits: number }} [target]
 * @property {string} [range]
 * @property {{ range?: string }} [inputs]
 * @property {unknown} [convergence]
 * @property {string} [minimize]
 * @property {string} [pipeline]
 * @property {string} [device]
 * @property {string} [dsp]
 * @property {number} [latency]
 *
 * @typedef {object} Job
 * @property {string} id
 * @property {string | null} name
 * @property {string} build
 * @property {string} kind
 * @property {string} state
 * @property {boolean} done
 * @property {{ completed: number, total: number, seconds_left: number | null }} progress
 * @property {string} created_at
 * @property {{ detail: string } | null} error
 * @property {JobRequest} request
 * @property {{ count: number, reasons: { reason: string, count: number }[] }} [impossible]
 * @property {boolean} [tries_every_design]
 * @property {boolean} [reachable]
 * @property {Row} [nearest]
 * @property {string} [obstacle]
 * @property {string[]} [warnings]
 *
 * @typedef {object} Trace
 * @property {number} exponent
 * @property {string} fraction
 * @property {number} rom_address
 * @property {string[]} words
 * @property {string} seed
 * @property {string[]} iterates
 * @property {string[]} [sums]
 * @property {{ operand: string, remainders: string[], y: string }} [steps]
 * @property {string} significand
 * @typedef {{ input: string, output: string, value: number | string, ulp_error: number | null, trace?: Trace }} Result
 *
 * @typedef {{ address: number, line?: number, expected: string | null, found: string | null }} Mismatch
 * @typedef {{ mismatch_count: number, mismatches: Mismatch[] }} Differences
 * @typedef {Differences & { causes: { code: string, message: string }[], query: string }} Diagnosis
 * @typedef {Differences & CheckedFile} Check
 * @typedef {object} CheckedFile
 * @property {string} format
 * @property {number} depth
 * @property {number} width
 * @property {number} [radix]
 * @property {{ line: number | null, message: string }[]} warnings
 * @property {string} reading
 * @property {boolean} matches
 * @property {string | null} query
 * @property {Diagnosis | null} diagnosis
 * @property {{ message: string, max_lsb: number }} [formula]
 * @property {Accuracy | null} accuracy
 * @property {string | null} misfit
 *
 * @typedef {{ name?: string, description: string, schema: { type?: string, enum?: string[] } }} Setting
 *
 * @typedef {object} Catalog
 * @property {Preset[]} presets
 * @property {Parameter[]} parameters
 * @property {(path: string, name: string) => Setting} setting A parameter of a route that has one method.
 * @property {Record<string, JobRequest>} paper The paper's sweeps, by name.
 */

export {};
