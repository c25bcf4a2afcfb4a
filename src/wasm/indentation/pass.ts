// Indentation is a pass over the tokens of one call, so no layout knows of it. The scanner writes to
// arrays of its own, and the pass copies them to those that the runtime reads, with the indents and
// dedents put in. For `a\n  b` it copies `a` and the line break, adds an indent, and copies `b`.
//
// The contexts show which tokens to measure. Each holds the class of the previous token, and some
// classes mean that a logical line begins. A token is measured if it leads from such a class to
// another: a skipped token keeps the class, and one that ends a line leads to such a class again.

import * as abi from '../../../runtime/contract/abi.js';
import { ERROR_KIND } from '../../grammar/action.js';
import { firstApplying, situationOf } from '../../grammar/conditions.js';
import type { Indentation } from '../../grammar/grammar.js';
import type { ExtensionPlan } from '../../plan/extension.js';
import type { IndentationPlan } from '../../plan/indentation.js';
import type { TokenArrays } from '../../plan/scanner.js';
import {
  block,
  define,
  doWhile,
  give,
  type Int,
  type Local,
  localOf,
  locals,
  type Long,
  repeatWhile,
  type Statement,
  type Variable,
  type Vector,
  when,
} from '../dsl/language.js';
import {
  add,
  and,
  cells,
  eq,
  ge,
  gt,
  increase,
  long,
  lookUp,
  lt,
  ne,
  not,
  or,
  select,
  shl,
  shr,
  storeShort,
  storeWord,
  sub,
} from '../dsl/operators.js';
import { bytes, maskOfChunk, shorts, vector, VECTOR_SIZE, words } from '../dsl/vectors.js';
import { conditionOf } from '../scanner/actions.js';
import type { TokenPass } from '../scanner/driver.js';
import type { Parts } from '../scanner/parts.js';
import { Levels } from './levels.js';
import { buildWidths, UNFINISHED, UNKNOWN, type Widths } from './widths.js';

/** The tokens whose contexts are looked at together, one for each bit of a mask. */
const GROUP = 64;

/** The tokens that are copied in one step. The last step may copy too many, which does no harm. */
const COPIED = 16;

/** Gives nothing if the spec has no indentation. */
export function indentationPass(parts: Parts): TokenPass | undefined {
  const { indentation } = parts.plan;
  if (!indentation) return undefined;
  const levels = new Levels(indentation.levels);
  const widths = buildWidths(parts, indentation.line);
  return (takeTokens) =>
    define('indent', 'i32', () =>
      new Pass(parts, levels, widths, indentation.arrays).emit(takeTokens),
    )();
}

/** Emits the function that makes a call and then passes over its tokens. It returns the status. */
class Pass {
  private readonly kinds: Indentation;
  private readonly classMask: number;
  /** START and the context as the call began. */
  private readonly first: Local;
  private readonly firstContext: Local;
  /** How the levels stand for a token that starts at `first`: see LEVEL_STAGE in abi.ts. */
  private readonly stage: Local;
  /** The innermost open level, and the first unused node. */
  private readonly top: Local;
  private readonly free: Local;
  /** How many of the scanner's tokens there are, and how many have been copied. */
  private readonly count: Local;
  private readonly copied: Local;
  /** How many tokens the runtime's arrays hold. */
  private readonly written: Local;
  private readonly status: Local;
  /** The registers of the context's extension, if the module has one. */
  private readonly extension?: Record<keyof ExtensionPlan['registers'], Variable>;

  constructor(
    private readonly parts: Parts,
    private readonly levels: Levels,
    private readonly widths: Widths,
    private readonly out: IndentationPlan['arrays'],
  ) {
    this.kinds = parts.grammar.indentation!;
    this.extension = parts.plan.extension && cells(parts.plan.extension.registers);
    this.classMask = (1 << parts.conditions.modeShift) - 1;
    [this.first, this.firstContext, this.stage, this.top, this.free] = locals();
    [this.count, this.copied, this.written, this.status] = locals();
  }

  emit(takeTokens: Int): Statement {
    const { levels, widths, first, stage, top, count, written, status } = this;
    const { plan, registers, arrays } = this.parts;
    const { start, position, context, beforeEnd, slot } = registers;
    const standing = levels.word(abi.LEVEL);
    const [measured] = locals();
    const scan = [
      when(widths.isAwaited, when(eq(widths.follow(start), UNFINISHED), give(abi.STARVED))),
      widths.isAwaited.set(0),
      status.set(takeTokens),
    ];
    return [
      first.set(start),
      this.firstContext.set(context),
      stage.set(and(standing, abi.LEVEL_STAGE)),
      top.set(shr(standing, abi.LEVEL_SHIFT)),
      levels.tidy(top, this.free, this.out.ends),
      standing.set(this.standing(stage)),
      levels.word(abi.START_CONTEXT).set(select(eq(start, position), context, abi.EARLIER)),
      arrays.startContexts !== undefined &&
        storeWord(0, arrays.startContexts, levels.word(abi.START_CONTEXT)),
      this.extension && storeWord(0, plan.extension!.atStarts!, this.extension.current),
      widths.begin,
      when(eq(stage, abi.CLOSING), [beforeEnd.set(0), status.set(abi.FINISHED)], scan),

      count.set(shr(slot, 1)),
      measured.set(count),
      when(and(eq(status, abi.FINISHED), gt(count, beforeEnd)), this.leaveOutEndRule(measured)),
      block((stop) => this.forEachMeasured(measured, (index) => this.measure(index, stop))),

      standing.set(this.standing(this.stageOf(count, start))),
      levels.word(abi.LEVEL_DEPTH).set(levels.at(top).depth),
      levels.word(abi.START_CONTEXT).set(this.contextAtStartOf(count)),
      this.extension?.atStart.set(this.extensionAtStartOf(count)),
      when(eq(status, abi.FINISHED), this.close(), [
        this.copyUpTo(count, 0),
        measured.set(widths.follow(start)),
      ]),
      slot.set(shl(written, 1)),
      give(status),
    ];
  }

  /** The last token is not measured if it is that of a rule for the end of the input. */
  private leaveOutEndRule(measured: Local): Statement {
    const { grammar, dfa, tables, registers } = this.parts;
    const hasRule = dfa.starts.map((_, condition) => {
      const situation = situationOf(grammar, condition);
      return situation && firstApplying(grammar.endRules, situation) ? 1 : 0;
    });
    const previous = and(this.contextBefore(registers.beforeEnd), this.classMask);
    const condition = or(and(conditionOf(registers.context), ~this.classMask), previous);
    return when(tables.lookup(hasRule)(condition), measured.set(registers.beforeEnd));
  }

  private forEachMeasured(count: Int, body: (index: Local) => Statement): Statement {
    const { conditions, arrays } = this.parts;
    const [base, index, carry] = locals();
    const [beginning, found] = [localOf('i64'), localOf('i64')];
    const classMask = localOf('v128');
    // The start of the input has the class 0.
    const classes = [...new Set([0, conditions.classOf[this.kinds.after]])];
    const beginsLine = (offset: number): Vector => {
      const previous = vector.and(vector.load(shl(base, 2), arrays.contexts + offset), classMask);
      return classes
        .map((it) => words.eq(previous, words.splat(it)))
        .reduce((a, b) => vector.or(a, b));
    };
    const eight = (offset: number): Vector =>
      shorts.narrow(beginsLine(offset), beginsLine(offset + VECTOR_SIZE));
    const mask: Long = maskOfChunk(
      [0, 1, 2, 3].map((i) =>
        bytes.narrow(eight(4 * i * VECTOR_SIZE), eight((4 * i + 2) * VECTOR_SIZE)),
      ),
    );
    const firstClass = and(this.firstContext, this.classMask);
    return block((done) => [
      classMask.set(words.splat(this.classMask)),
      carry.set(classes.map((it) => eq(firstClass, it)).reduce(or)),
      repeatWhile(lt(base, count), [
        beginning.set(mask),
        found.set(long.andNot(long.or(long.shl(beginning, 1), long.from(carry)), beginning)),
        carry.set(long.low(long.shr(beginning, GROUP - 1))),
        repeatWhile(long.isSet(found), [
          index.set(add(base, long.trailingZeros(found))),
          found.set(long.withoutLowest(found)),
          when(ge(index, count), done),
          body(index),
        ]),
        increase(base, GROUP),
      ]),
    ]);
  }

  /** Adds the tokens that come before one that is measured. `stop` ends the batch before it. */
  private measure(index: Local, stop: Statement): Statement {
    const { levels, top, kinds } = this;
    const [start, width, context, stage] = locals();
    const open = levels.at(top);
    const put = (kind: number, after: number): Statement =>
      this.put(kind, start, context, this.extensionAtStartOf(index), after);
    const change = [
      when(lt(width, 0), [this.giveBack(index, start, width), stop]),
      this.copyUpTo(index, 0),
      context.set(this.contextAtStartOf(index)),
      stage.set(this.stageOf(index, start)),
      repeatWhile(lt(width, open.width), [
        top.set(open.below),
        put(kinds.dedent, abi.DEDENTING),
        stage.set(abi.DEDENTING),
      ]),
      when(gt(width, open.width), [
        when(eq(stage, abi.DEDENTING), put(ERROR_KIND, abi.BAD_WIDTH)),
        when(not(stage), [levels.open(width, top, this.free), put(kinds.indent, 0)]),
      ]),
    ];
    return [
      start.set(lookUp(this.parts.arrays.starts, index)),
      this.widths.measure(start, this.first, width),
      when(ne(width, open.width), change),
    ];
  }

  /** Takes back a token whose width is not known yet, and all after it. */
  private giveBack(index: Int, start: Int, width: Int): Statement {
    const { registers } = this.parts;
    return [
      this.count.set(index),
      [registers.start, registers.position].map((register) => register.set(start)),
      registers.context.set(this.contextAtStartOf(index)),
      this.extension?.current.set(this.extensionAtStartOf(index)),
      [registers.suspended, registers.stalls].map((register) => register.set(0)),
      this.widths.isAwaited.set(eq(width, UNFINISHED)),
      this.status.set(select(eq(width, UNKNOWN), abi.LINE_WANTED, abi.STARVED)),
    ];
  }

  /** Copies the last tokens of the input, and closes every level. */
  private close(): Statement {
    const { top, written } = this;
    const { start, context, beforeEnd } = this.parts.registers;
    return [
      this.copyUpTo(beforeEnd, 0),
      this.copyUpTo(this.count, abi.CLOSING),
      repeatWhile(top, [
        top.set(this.levels.at(top).below),
        this.put(this.kinds.dedent, start, context, this.extension?.current ?? 0, abi.CLOSING),
      ]),
      // The stage tells the end of the input from here on.
      beforeEnd.set(written),
    ];
  }

  private copyUpTo(end: Int, stage: number): Statement {
    const { out, copied, written } = this;
    const { arrays } = this.parts;
    const [from, to] = locals();
    const standing = localOf('v128');
    const offsets = (entrySize: number): number[] =>
      Array.from({ length: (COPIED * entrySize) / VECTOR_SIZE }, (_, i) => i * VECTOR_SIZE);
    const copy = (name: keyof TokenArrays, bits: number): Statement =>
      offsets(1 << bits).map((offset) =>
        vector.store(
          shl(to, bits),
          out[name]! + offset,
          vector.load(shl(from, bits), arrays[name]! + offset),
        ),
      );
    return [
      from.set(copied),
      to.set(written),
      standing.set(words.splat(this.standing(stage))),
      doWhile(
        [
          [copy('kinds', 1), copy('starts', 2), copy('ends', 2), copy('contexts', 2)],
          this.extension && copy('extensions', 2),
          offsets(4).map((offset) => vector.store(shl(to, 2), out.tokenLevels + offset, standing)),
          [from, to].map((index) => increase(index, COPIED)),
        ],
        lt(from, end),
      ),
      increase(written, sub(end, copied)),
      copied.set(end),
    ];
  }

  /** Adds an empty token. */
  private put(kind: number, address: Int, context: Int, extension: Int, stage: number): Statement {
    const { out, written } = this;
    const entry = shl(written, 2);
    return [
      storeShort(shl(written, 1), out.kinds, kind),
      storeWord(entry, out.starts, address),
      storeWord(entry, out.ends, address),
      storeWord(entry, out.contexts, context),
      this.extension && storeWord(entry, out.extensions!, extension),
      storeWord(entry, out.tokenLevels, this.standing(stage)),
      increase(written),
    ];
  }

  /** The open levels and a stage, in one word. */
  private standing(stage: Int): Int {
    return or(shl(this.top, abi.LEVEL_SHIFT), stage);
  }

  /** The stage with which the call began holds for its first token. Only a split gives several at one place. */
  private stageOf(index: Int, start: Int): Int {
    const isAtFirst = eq(start, this.first);
    return select(this.parts.plan.splits ? and(isAtFirst, not(index)) : isAtFirst, this.stage, 0);
  }

  private extensionAtStartOf(index: Int): Int {
    return this.extension ? lookUp(this.parts.plan.extension!.atStarts!, index) : 0;
  }

  /** The context after the token before this one. */
  private contextBefore(index: Int): Int {
    return select(index, lookUp(this.parts.arrays.contexts - 4, index), this.firstContext);
  }

  /** The context in which a token began. It is the one before, unless a skipped match changed it. */
  private contextAtStartOf(index: Int): Int {
    const { startContexts } = this.parts.arrays;
    return startContexts === undefined ? this.contextBefore(index) : lookUp(startContexts, index);
  }
}
