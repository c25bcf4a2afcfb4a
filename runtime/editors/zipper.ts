// A list of items that each have a length, such as the chunks of a text, with a gap in it. The items
// on either side of the gap are an immutable linked list, nearest first (Huet's zipper). No item
// knows its offset, so a change at the gap costs the same however long the list is, and so does a
// copy. Moving the gap takes a step for each item that it passes.

export interface Link<Item> {
  readonly item: Item;
  readonly rest: Link<Item> | undefined;
}

export class Zipper<Item extends { readonly length: number }> {
  before: Link<Item> | undefined;
  after: Link<Item> | undefined;
  /** The offset of the gap: the sum of the lengths before it. */
  offset = 0;

  copy(): Zipper<Item> {
    const copy = new Zipper<Item>();
    copy.before = this.before;
    copy.after = this.after;
    copy.offset = this.offset;
    return copy;
  }

  /** Moves the gap to just before the item that holds an offset, or else the last or first item. */
  seek(offset: number): void {
    while (this.before && (this.offset > offset || !this.after)) this.back();
    while (this.after?.rest && this.offset + this.after.item.length <= offset) this.forward();
  }

  /** Moves the gap past the next item, and returns that. */
  forward(): Item {
    const item = this.remove();
    this.insert(item);
    return item;
  }

  back(): void {
    const { item, rest } = this.before!;
    this.before = rest;
    this.after = { item, rest: this.after };
    this.offset -= item.length;
  }

  /** Adds an item before the gap. */
  insert(item: Item): void {
    this.before = { item, rest: this.before };
    this.offset += item.length;
  }

  /** Takes out the item after the gap. */
  remove(): Item {
    const { item, rest } = this.after!;
    this.after = rest;
    return item;
  }
}
