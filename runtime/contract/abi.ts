// The module format: all that the compiler and the runtime have to agree on. Stored modules must
// keep loading, so nothing here changes without a new version. See docs/module-format.md.
//
// The runtime copies input into the window, a part of the module's memory, and calls `scan`,
// which writes tokens to arrays. The two sides share the state of the scan through registers, which
// are words of that memory. An address is an index into the memory, and an offset is an index into
// the caller's input. An attempt is one try at the longest match from one address.

export const FORMAT_VERSION = 3;

/** A module imports nothing. */
export interface ModuleExports {
  /** The format version. A module without an export of this name is not a lexer. */
  readonly wasmlex: WebAssembly.Global;
  readonly memory: WebAssembly.Memory;
  /**
   * Scans the window from POSITION up to the address `limit` and returns the number of tokens.
   * An attempt that is cut short by `limit` is resumed by the next call, whose limit is no lower.
   * The window's input ends at `filled`. Up to there, the module may overwrite bytes past ASCII.
   */
  scan(limit: number, flags: number, filled: number): number;
  /**
   * Tells the module that the window's content has moved so many bytes towards its beginning. It is
   * also called, with 0, after WINDOW_END changes or a scan moves to another instance.
   */
  slide(distance: number): void;
  /**
   * Writes `count` UTF-16 units from `units`, at most one more than `step`, to the address `target`
   * in a form that scans as their UTF-8 would, and is no longer. Returns the number of bytes.
   */
  encode(count: number, target: number): number;
  /**
   * Finds the lines in `length` bytes at `lineText`, writes them to `stretches`, and returns how
   * many stretches it wrote. It touches no scan's state. Its flags are UTF16_OFFSETS and LAST_ONLY.
   */
  lines(length: number, flags: number): number;
}

/** At address 0 stands the manifest's length in bytes, and from this address its JSON text. */
export const MANIFEST_TEXT = 4;

export interface Manifest {
  readonly types: readonly string[];
  readonly modes: readonly string[];
  readonly encoding: 'utf8' | 'bytes';
  /** How many bytes of input the runtime should give one call. */
  readonly step: number;
  /** The window's capacity in a new instance. */
  readonly capacity: number;
  /**
   * The runtime sets the flag COLD until a lexer has been given this much input in all. A layout is
   * one large function, and optimising it costs an engine more than a little input can repay.
   */
  readonly coldBytes?: number;
  /** With indentation, if it is not TAB_WIDTH. */
  readonly tabWidth?: number;
  /** How many low bits of a condition say what the previous token was. The mode is above them. */
  readonly modeShift: number;
  /**
   * Two modes are compatible if they give the same tokens, but for those whose context has the flag
   * MODE_MATTERED. For each mode, this is the number of the first that is compatible with it. It is
   * absent if no two are.
   */
  readonly compatibleModes?: readonly number[];

  // The rest are addresses. Each call to `scan` fills the arrays from their beginning.

  /** A u16 for each token. */
  readonly kinds: number;
  /** A u32 for each token, in the caller's offsets. */
  readonly starts: number;
  readonly ends: number;
  /** Only under UTF16_OFFSETS, a u32 for each token: where in the window it ends. */
  readonly endAddresses: number;
  /** An i32 for each token: the context after it. Absent if that never changes. */
  readonly contexts?: number;
  /** An i32 for each node of the mode stack, MAX_NODES of them. */
  readonly nodes: number;
  /** The words and nodes of the levels of indentation. Absent, like the next, if the spec has none. */
  readonly levels?: number;
  /** An i32 for each token: the word LEVEL after it. */
  readonly tokenLevels?: number;
  /** An i32 for each token: the extension of the context after it. Absent if that is always 0. */
  readonly extensions?: number;
  /** The cells that an extension leads to. Absent if the spec has no `remember` and no `pushAfter`. */
  readonly cells?: number;
  /** Where `encode` takes its text from. */
  readonly units: number;
  /** Where `lines` takes LINE_BLOCK units from. The two bytes before it are those that precede them. */
  readonly lineText: number;
  /** What `lines` writes: STRETCH_SIZE i32 for each stretch. */
  readonly stretches: number;
  /** The registers and private state. With the window and the nodes, they are all a scan's state. */
  readonly registers: number;
  readonly registersEnd: number;
  /** The input, which the runtime writes. It comes last in memory, so that it can grow. */
  readonly window: number;
}

// The registers, each an i32, by index. To begin a scan, zero REGISTER_COUNT of them and set
// those that the runtime writes.

/** The address of the first byte that is in no token yet. */
export const START = 0;
/** The address where the next attempt begins: START, unless `more` has left text pending. */
export const POSITION = 1;
/** The caller's offset for START. */
export const OFFSET = 2;
/** The address where the input begins, for lookbehind. After a slide it may lie below the window. */
export const ORIGIN = 3;
/** The context in which the next attempt begins. The runtime sets it before each call. */
export const CONTEXT = 4;
/**
 * The address where the window ends, above every `limit`. From the window's beginning, memory must
 * reach MEMORY_PER_WINDOW times the window's size, since the module uses the rest as scratch space.
 */
export const WINDOW_END = 5;
/** Not 0 while an attempt that reached `limit` waits to be resumed. Zeroing it abandons the attempt. */
export const SUSPENDED = 6;
/** Why `scan` returned: PAUSED, STARVED, FINISHED or LINE_WANTED. */
export const STATUS = 7;
/** The number of nodes in use, node 0 included. The runtime sets it before each call. */
export const NODE_COUNT = 8;
/** With the status FINISHED: how many tokens come before any that the end of the input has made. */
export const BEFORE_END = 9;
/**
 * Below this address the module uses its memo, a record of earlier attempts that keeps rescanning
 * linear. The module raises it, and so may the runtime. `slide` empties the memo.
 */
export const MEMO_END = 10;
/** The module pauses once NODE_COUNT has reached this, or passed it by at most SPARE_NODES. */
export const NODE_LIMIT = 11;
/** How many matches in a row have given all their text back. The runtime zeroes it if it moves START. */
export const STALLS = 12;
/** After the status LINE_WANTED, the runtime sets this to the width of the blanks that begin START's line. */
export const LINE_WIDTH = 13;
/** With `extensions`: that of CONTEXT. The runtime sets it before each call. */
export const EXTENSION = 14;
/** With `extensions` and indentation: that of START_CONTEXT. */
export const START_EXTENSION = 15;
/** With `cells`: how many words they take. The runtime sets it before each call. */
export const CELLS_SIZE = 16;
export const REGISTER_COUNT = 40;

// The values of STATUS.

/** There is more to scan before `limit`. */
export const PAUSED = 0;
/** The next token depends on bytes past `limit`. */
export const STARVED = 1;
/** The input has ended, and every token has been given. */
export const FINISHED = 2;
/** As PAUSED, but the module needs LINE_WIDTH. That happens only after a scan has jumped. */
export const LINE_WANTED = 3;

// The flags of `scan` and `lines`.

/** The input ends at `limit`. */
export const FINAL = 1;
export const KEEP_SKIPPED = 2;
/** Offsets count UTF-16 units. The text is then well-formed UTF-8, or what `encode` wrote. */
export const UTF16_OFFSETS = 4;
/** The runtime has saved modes below the nodes. The module pauses before a pop that needs one. */
export const MODES_BELOW = 8;
/** The caller is likely to steer soon, so `scan` pauses at the first chance after a token. */
export const BRIEF = 16;
/** `lines` writes only the stretch in which the text ends. */
export const LAST_ONLY = 32;
/** `scan` leaves every match to the general run, and does not call its layout. */
export const COLD = 64;
/**
 * Only with COLD and BRIEF. If no rule matches, the `error` token is an empty one at the place where
 * the attempt failed. The scan can't go on after that.
 */
export const LOCATE_FAILURE = 128;

/** The kind of an `error` token. */
export const ERROR_KIND = 0;

// A context is one word that holds all that decides which rules apply next. Its low 15 bits are the
// condition: the mode, shifted left by `modeShift`, and below it the class of the previous token. The
// next bit is the flag MODE_MATTERED. The high half is the index of the node on top of the mode
// stack, or 0 if the stack is empty.
//
// A push writes a new node, and no node is ever changed, so an earlier context can always be used
// again. A node holds the context that was saved, with the node's own index subtracted from the high
// half. That makes the link to the node below relative, so nodes can be moved in bulk. For example,
// pushing the context 0x0002_0005 as node 3 writes 0xffff_0005: one node down, and condition 5.

export const NODE_SHIFT = 16;
export const NODE_MASK = -1 << NODE_SHIFT;
export const MAX_NODES = 2 ** (32 - NODE_SHIFT);
/**
 * Only with `compatibleModes`. Since the token before, a match may have depended on the mode or
 * changed it, so a compatible mode might give other tokens from there on.
 */
export const MODE_MATTERED = 1 << (NODE_SHIFT - 1);
export const CONDITION_MASK = MODE_MATTERED - 1;
/** The most nodes that a call may write after it has reached NODE_LIMIT. */
export const SPARE_NODES = 4;

// In a spec with `split`, `remember` or `pushAfter`, a context has a second word, its extension. The
// low half is 0 between matches. After a token inside a match that is split, it names the tag that
// the match has reached, and a call can go on from there. The high half is the root cell, or 0.
//
// A cell is known by the index of its first word in `cells`. It has two cells or 0, its head and its
// tail, then the length of its data in words, and then that data. No cell is changed once a token
// leads to it. Lists are linked by their tails, and the head of an item is its delimiter, if it has
// one. The root's head is the list of waiting pushes. Its tail has an item for each level of the
// mode stack, from the current one down to the lowest that has a delimiter. The data of these items
// and of the root is one 0. The runtime only copies and compares all other data.

export const EXTENSION_SHIFT = 16;
export const EXTENSION_TAG = 2 ** EXTENSION_SHIFT - 1;
/** Where the data begins in a cell. The first cell is not used, and stays zeros. */
export const CELL_DATA = 3;
/** As a tail: only the runtime has the rest of this list. The module pauses before it needs that. */
export const CELL_LEFT_OUT = -1;

// The state of indentation is a few words at `levels`, with these indices, and then a node for each
// level. Before each call the runtime sets LEVEL, and puts back the nodes that it had with that word.

/** The index of the innermost open level's node, shifted left by LEVEL_SHIFT, plus a stage. */
export const LEVEL = 0;
/** How many words from `levels` the runtime has to copy out, or 0 if the call changed no node. */
export const LEVELS_SIZE = 1;
/** How many levels are open. */
export const LEVEL_DEPTH = 2;
/** The context at START. It differs from CONTEXT if text that `more` has kept changed the mode. */
export const START_CONTEXT = 3;
/** The nodes begin here, one for each level. Node 0 stands for none. */
export const LEVEL_NODES = 4;

/** A node has this many words. The first is its width, and the second the index of the node below. */
export const LEVEL_NODE_SIZE = 3;
export const LEVEL_WIDTH = 0;
export const LEVEL_BELOW = 1;

export const LEVEL_SHIFT = 2;
/**
 * Several tokens of indentation may come before one token of text. The stage says which was given
 * last, so that a scan can go on between them. The runtime clears it if it moves START.
 */
export const LEVEL_STAGE = 2 ** LEVEL_SHIFT - 1;
/** The stage after a dedent. */
export const DEDENTING = 1;
/** The stage after the error for a width that fits no open level. */
export const BAD_WIDTH = 2;
/** The stage once the input has ended, when only dedents remain. */
export const CLOSING = 3;

/**
 * With indentation, the module may write this in place of any context. It stands for the
 * START_CONTEXT of the previous call, with the nodes of that call. An indent needs it if it comes
 * before a token that began in that call, with text that `more` kept.
 */
export const EARLIER = -1;

/** A tab moves a line's width on to the next multiple of this, or of the manifest's `tabWidth`. */
export const TAB_WIDTH = 8;

// `lines` describes text as stretches. A stretch is a range of offsets on one line in which each
// offset is one column further on. It has three words: its first offset, the number of line breaks
// before it, and the offset to subtract to get a column that counts from 0. So `ab\nc` has the
// stretches (0, 0, 0) and (3, 1, 3). After the last stretch stands one more word, which is past
// every offset.

export const STRETCH_SIZE = 3;
/** The most units or bytes of text for one call of `lines`. */
export const LINE_BLOCK = 8192;

/** Bytes before START that must stay in the window, for lookbehind. */
export const LOOKBEHIND = 4;
/** See WINDOW_END. */
export const MEMORY_PER_WINDOW = 4;
export const PAGE_SIZE = 0x10000;
