// A place is a point between two tokens, with all that decides how scanning goes on from there. The
// states and saved cursors that callers hold are handles on one.

import { betweenMatches, type Extension, type Link, sameExtensions } from './extension.js';
import { type Levels, NO_LEVELS, sameLevels, withoutStage } from './levels.js';
import { type Modes, sameModes, Stack } from './modes.js';

/** The `position` of a place that is known only by its offset. */
export const NOWHERE = -1;

/** It is immutable, and holds neither the input nor an instance, so any scan can go on from it. */
export class Place implements Modes {
  constructor(
    /** The mode, the class of the previous token, and the top of the stack (see abi.ts). */
    readonly context: number,
    readonly stack: Stack,
    readonly levels: Levels,
    /** Absent in most specs, and before the first call of the module. */
    readonly extension: Extension | undefined,
    readonly offset: number,
    /** Where this is in the window of the scan that found it (see `Window.slid`), or NOWHERE. */
    readonly position: number,
    /** A `bytes` lexer may stand this many bytes short of `offset`, inside a character of a string. */
    readonly back: number,
    /** Whether no token follows, not even that of a rule for the end of the input. */
    readonly ended: boolean,
  ) {}

  withModes({ context, stack }: Modes, extension = this.extension): Place {
    if (context === this.context && stack === this.stack && extension === this.extension)
      return this;
    const { levels, offset, position, back, ended } = this;
    return new Place(context, stack, levels, extension, offset, position, back, ended);
  }

  /** As a caller's change of mode leaves it, which `change` follows in the list of delimiters. */
  steered(modes: Modes, change?: (root: Link) => Link): Place {
    return this.withModes(modes, betweenMatches(this.extension, change));
  }

  /** The same modes, previous token, levels and delimiters, at another offset or in another input. */
  movedTo(offset: number): Place {
    return new Place(
      this.context,
      this.stack,
      withoutStage(this.levels),
      betweenMatches(this.extension),
      offset,
      NOWHERE,
      0,
      false,
    );
  }

  /** Whether the same text would give the same tokens from both. `modeShift` is the manifest's. */
  equals(other: Place, modeShift: number): boolean {
    return (
      sameModes(this, other, modeShift) &&
      sameLevels(this.levels, other.levels) &&
      sameExtensions(this.extension, other.extension)
    );
  }
}

/** Where a scan begins if it is given no mode and no state. */
export function firstPlace(): Place {
  return new Place(0, new Stack(), NO_LEVELS, undefined, 0, NOWHERE, 0, false);
}
