// The shapes of the server's answers, which docs/web.md describes. This file holds only types.

/** Two numbers: a point, or a stretch of an editor's text in UTF-16 units. @typedef {[number, number]} Range */

/** A stretch of an editor's text, and its class. @typedef {[start: number, end: number, name: string]} Token */

/** Printed text, and which tokens are marked. @typedef {{ tokens: [string, string][], marked?: Range }} Line */

/** @typedef {"program" | "derivation" | "definition"} EditorName */
/** @typedef {{ message: string, place: { file: string, line: number } | null, range?: Range | null }} Label */

/**
 * @typedef {object} Problem
 * @property {string} severity
 * @property {string} code
 * @property {string} message
 * @property {{ file: string, line: number, column: number } | null} [place]
 * @property {EditorName | null} [editor] the text that `range` is in
 * @property {Range | null} [range]
 * @property {string | null} [label]
 * @property {Label[]} [related]
 * @property {Label[]} [calls]
 * @property {string[]} [notes]
 * @property {string[]} hints
 */

/**
 * @typedef {object} About
 * @property {Record<string, string>} words
 * @property {{ id: string, title: string }[]} languages
 * @property {{ group: string, name: string, text: string, program: string | null }[]} examples
 */

/** @typedef {{ id: string, title: string, has_state: boolean, derives: string[] }} Language */
/** @typedef {{ tokens: Token[], problems: Problem[], language?: Language, items?: (string | null)[] }} Reading */

/**
 * @typedef {object} Result
 * @property {string | null} name
 * @property {[name: string, value: string][]} trace
 * @property {boolean} is_trace_cut
 * @property {Record<string, string>} [state]
 * @property {string} [value]
 * @property {string} [type]
 * @property {Problem} [error]
 */

/** @typedef {{ name: string, premises: Line[], conclusion: Line }} Rule */
/** @typedef {{ name: string, term: Line }[]} Legend */

/**
 * @typedef {object} Run
 * @property {string[]} rules
 * @property {number[][]} steps the rules of each step, as places in `rules`
 * @property {boolean} is_big_step
 * @property {{ kind: string, step?: number, problem?: Problem }} ending
 */

/** @typedef {{ name: string, value: string }} Entry */

/**
 * A step has `before` and `after`; a node of a big-step evaluation has `conclusion` and `depth`.
 * @typedef {object} Frame
 * @property {number} step
 * @property {string[]} rules
 * @property {string} outcome
 * @property {Line} [before]
 * @property {Line | null} [after]
 * @property {Line} [conclusion]
 * @property {number} [depth]
 * @property {Entry[] | null} state
 * @property {Entry[] | null} [state_before]
 * @property {Rule | null} rule
 * @property {{ premises: Line[], conclusion: Line, bindings: { name: string, term: string }[] }} instance
 * @property {Range | null} range
 * @property {Legend} legend the names that are new since the frame before
 */

/**
 * @typedef {object} Judgement
 * @property {number} depth
 * @property {Line} conclusion
 * @property {string | null} rule
 * @property {Line[]} conditions
 * @property {string} outcome
 * @property {boolean} elided
 * @property {Range | null} range
 */

/** @typedef {{ derivations: { nodes: Judgement[] }[], legend: Legend }} Forest */
/** @typedef {{ line: number, mark: string, range: Range | null }} Mark */

export {};
