// A snapshot is a value written as JSON, so that it can leave the process that made it. It keeps
// everything that the compiler could observe in a spec, valid or not, so the compiler's messages are
// the same as for the original. It does not depend on which fields a spec has.
// `structuredClone` would refuse symbols and functions, and turn a class's instance into a plain
// object.
//
// It is a list of parts that refer to each other by index, the whole value first. So shared and
// circular parts need no special case. `{ a: /x/i }` is, in short:
//
//   0: { type: 'object', own: [[1, 2, true]] }
//   1: { type: 'plain', value: 'a' }
//   2: { type: 'regexp', source: 'x', flags: 'i' }

import { isFields, isRegExp } from '../spec/values.js';

export type Snapshot = readonly Part[];

type Part =
  | { type: 'plain'; value?: string | boolean | null }
  | { type: 'number' | 'bigint'; text: string }
  | { type: 'symbol'; description?: string; registered: boolean }
  | { type: 'function' }
  | { type: 'regexp'; source: string; flags: string }
  | { type: 'array'; own: Property[] }
  /** `inherited` has a list for each prototype below `Object.prototype`, the nearest first. */
  | { type: 'object'; own: Property[]; inherited: Property[][] }
  /** An object such as a Map or a Promise. A message only needs the name of its class. */
  | { type: 'opaque'; tag: string };

type Property = [key: number, value: number, enumerable: boolean];

/**
 * Getters can make new objects without end, so one at this depth is recorded as opaque, which the
 * compiler would refuse. A valid spec has seven levels: the source, the definition, `modes`, a
 * mode, a list of rules, a rule, and a list in that.
 */
const MAX_DEPTH = 10;

/** Runs every getter in `root`. If one throws, so does this. */
export function takeSnapshot(root: unknown): Snapshot {
  const indices = new Map<unknown, number>([[root, 0]]);
  const depths = [0];
  const parts: Part[] = [];
  // The loop also visits the entries that it adds, which makes this a breadth-first walk.
  for (const [value, index] of indices) {
    const indexOf = (child: unknown): number => {
      if (!indices.has(child)) indices.set(child, depths.push(depths[index] + 1) - 1);
      return indices.get(child)!;
    };
    const propertiesOf = (owner: object): Property[] =>
      Reflect.ownKeys(owner).map((key) => [
        indexOf(key),
        indexOf(Reflect.get(value as object, key)),
        Object.prototype.propertyIsEnumerable.call(owner, key),
      ]);
    const isTooDeep = depths[index] >= MAX_DEPTH && typeof value === 'object' && value !== null;
    parts.push(isTooDeep ? { type: 'opaque', tag: 'TooDeep' } : partOf(value, propertiesOf));
  }
  return parts;
}

function partOf(value: unknown, propertiesOf: (owner: object) => Property[]): Part {
  if (typeof value === 'number') return { type: 'number', text: String(value) };
  if (typeof value === 'bigint') return { type: 'bigint', text: String(value) };
  if (typeof value === 'function') return { type: 'function' };
  if (typeof value === 'symbol') {
    const registered = Symbol.keyFor(value) !== undefined;
    return { type: 'symbol', description: value.description, registered };
  }
  if (typeof value !== 'object' || value === null) {
    return { type: 'plain', value: value as string | boolean | null | undefined };
  }
  if (isRegExp(value)) {
    // A subclass may give any text for these, and the copy has to be a valid RegExp.
    const { source, flags } = new RegExp(value.source, value.flags);
    return { type: 'regexp', source, flags };
  }
  if (Array.isArray(value)) return { type: 'array', own: propertiesOf(value) };
  if (!isFields(value)) {
    const tag = Object.prototype.toString.call(value).slice('[object '.length, -1);
    return { type: 'opaque', tag };
  }
  const inherited = prototypesOf(value).map(propertiesOf);
  return { type: 'object', own: propertiesOf(value), inherited };
}

/** The prototypes of an object, except the `Object.prototype` of any realm. */
function prototypesOf(object: object): object[] {
  const prototypes: object[] = [];
  for (let next = Object.getPrototypeOf(object); next; next = Object.getPrototypeOf(next)) {
    if (!Object.hasOwn(next, 'isPrototypeOf')) prototypes.push(next);
  }
  return prototypes;
}

/** A copy of the value. Its getters have become values, and its functions do nothing. */
export function restoreSnapshot(snapshot: Snapshot): unknown {
  const values = snapshot.map(withoutProperties);
  const fill = (object: object, properties: Property[]): object => {
    for (const [key, value, enumerable] of properties) {
      Object.defineProperty(object, values[key] as PropertyKey, {
        value: values[value],
        enumerable,
      });
    }
    return object;
  };
  snapshot.forEach((part, index) => {
    if (part.type !== 'array' && part.type !== 'object') return;
    let object = fill(values[index] as object, part.own);
    for (const properties of part.type === 'object' ? part.inherited : []) {
      const prototype = fill({}, properties);
      Object.setPrototypeOf(object, prototype);
      object = prototype;
    }
  });
  return values[0];
}

function withoutProperties(part: Part): unknown {
  switch (part.type) {
    case 'plain':
      return part.value;
    case 'number':
      return Number(part.text);
    case 'bigint':
      return BigInt(part.text);
    case 'symbol':
      return part.registered ? Symbol.for(part.description!) : Symbol(part.description);
    case 'function':
      return () => {};
    case 'regexp':
      return new RegExp(part.source, part.flags);
    case 'array':
      return [];
    case 'object':
      return {};
    case 'opaque':
      return { [Symbol.toStringTag]: part.tag };
  }
}
