// The module format: all that the compiler and the runtime have to agree on. Stored modules must
// keep loading, so nothing here changes without a new version. See docs/module-format.md.
//
// The runtime copies input into the window, a stretch of the module's memory, and calls `scan`,
// which writes tokens to arrays. The two sides share the state of the scan through registers, which
// are words of that memory. An address is a place in the memory, and an offset is a place in the
// caller's input. An attempt is one try at the longest match from one place.

export const FORMAT_VERSION = 1;

/** A module imports nothing. */
export interface ModuleExports {
  /** The format version. The name is what marks a module as ours. */
  readonly wasmlex: WebAssembly.Global;
  readonly memory: WebAssembly.Memory;
  /**
   * Scans the window from POSITION up to the address `limit` and returns the number of tokens.
   * An attempt that reaches `limit` unfinished is resumed by the next call, with no lower limit.
   */
  scan(limit: number, flags: number): number;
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
}

/** At address 0 stands the manifest's length in bytes, and from this address its JSON text. */
export const MANIFEST_TEXT = 4;

export interface Manifest {
  readonly types: readonly string[];
  readonly modes: readonly string[];
  readonly encoding: 'utf8' | 'bytes';
  /** How many bytes the module likes to be given in one call. */
  readonly step: number;
  /** The window's capacity in a new instance. */
  readonly capacity: number;

  // The rest are addresses. Each call to `scan` fills the arrays from their beginning.

  /** A u16 for each token. */
  readonly kinds: number;
  /** A u32 for each token, in the caller's offsets. */
  readonly starts: number;
  readonly ends: number;
  /**
   * A u32 for each token: the address of its end. Stored modules fix the key; the rest of the code
   * calls this array `endAddresses`.
   */
  readonly cuts: number;
  /** Two i32 for each change of mode: the number of tokens before its own, and what changes. */
  readonly changes: number;
  /** Where `encode` takes its text from. It may overlap the arrays. */
  readonly units: number;
  /** The registers and private state. With the window, they are all the state of a scan. */
  readonly registers: number;
  readonly registersEnd: number;
  /** The input. The runtime fills it; once it has grown, nothing of the module's is in its way. */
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
/** The address where the input begins, for lookbehind; 0 once that has left the window. */
export const ORIGIN = 3;
/** The number of the current mode, which the runtime sets before each call. */
export const MODE = 4;
/**
 * The address where the window ends, above every `limit`. Memory must reach MEMORY_PER_WINDOW times
 * as far, since the module uses what follows as scratch space.
 */
export const WINDOW_END = 5;
/** Not 0 while an attempt waits to be resumed. Zero it to give the attempt up. */
export const SUSPENDED = 6;
/** Why `scan` returned: PAUSED, STARVED or FINISHED. */
export const STATUS = 7;
/** The number of entries in `changes`. */
export const CHANGE_COUNT = 8;
/** Where FINISHED, the number of tokens before the one that the end of the input may have made. */
export const BEFORE_END = 9;
/** The address up to which the module remembers earlier attempts, until it next slides. */
export const HORIZON = 10;
export const REGISTER_COUNT = 24;

/** The values of STATUS begin here. With this one, there is more to scan before `limit`. */
export const PAUSED = 0;
/** No further token can be told without bytes past `limit`. */
export const STARVED = 1;
export const FINISHED = 2;

// The flags of `scan`.

/** The input ends at `limit`. */
export const FINAL = 1;
export const KEEP_SKIPPED = 2;
/** Offsets count UTF-16 units. The window then holds well-formed UTF-8, or what `encode` wrote. */
export const UTF16_OFFSETS = 4;
/** The runtime has modes saved. The module pauses after a pop that needs one of them. */
export const MODES_SAVED = 8;

/** A change of mode is this, or twice the new mode, plus PUSH if the old one is saved. */
export const POP = -1;
export const PUSH = 1;

/** Bytes before START that must stay in the window, for lookbehind. */
export const LOOKBEHIND = 4;
export const MEMORY_PER_WINDOW = 4;
export const PAGE_SIZE = 0x10000;
