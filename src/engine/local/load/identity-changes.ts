// The updates of a load that change who a record is.
import { Examples } from "../../../base/examples.ts";
import { cellsOf, compareMarks, marksOf, NAME_FIELDS } from "../../steps/marks.ts";
import type { RawRow } from "./edited-rows.ts";
import type { NewRow } from "./source-rows.ts";

const EXAMPLES = 3;

export class IdentityChanges {
  /** A wholly different name. */
  readonly renamed = new Examples("record", EXAMPLES);
  /** That, and a different address and contacts too. */
  readonly replaced = new Examples("record", EXAMPLES);
  /** Both of those, and the rows that keep their name but neither their number nor anything else. */
  readonly all = new Examples("record", EXAMPLES);

  /** Returns whether the row is plainly another business than the record was. */
  note(old: RawRow, row: NewRow, hasOtherKey = false): boolean {
    const { isRenamed, isMoved } = compareMarks(marksOf(old.layout, old.cells), marksOf(row.layout, row.cells));
    if (!isRenamed && !(isMoved && hasOtherKey)) return false;
    const [from, to] = [old, row].map(({ layout, cells }) => {
      const [name, address] = [NAME_FIELDS, ["address", "street", "phone", "website"] as const].map(
        (fields) => cellsOf(layout, cells, fields)[0],
      );
      return JSON.stringify((isRenamed ? name : `${name}, ${address}`).slice(0, 60));
    });
    const example = `${row.key}: ${from} is now ${to}`;
    this.all.add(example);
    if (isRenamed) (isMoved ? this.replaced : this.renamed).add(example);
    return isRenamed && isMoved;
  }

  get warnings(): string[] {
    const { renamed, replaced } = this;
    return [
      ...(replaced.count
        ? [`the key of ${replaced} now holds another business, which gets neither the old one's ids nor its decisions.`]
        : []),
      ...(renamed.count ? [`the name of ${renamed} has wholly changed. Ids and decisions stay with the key.`] : []),
    ];
  }
}
