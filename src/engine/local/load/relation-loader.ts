import { FirmgraphError } from "../../../model/errors.ts";
import type { RelationColumns } from "../../../read/relations.ts";
import type { Connection } from "../../../store/connection.ts";
import { claimsOfFiles, deleteClaims } from "../../../store/family/claims.ts";
import type { StoredSource } from "../../../store/sources.ts";
import { contentOfRelation, relationIn } from "../../steps/mentions.ts";
import { addClaim } from "../families/statements.ts";
import { deletionLimit, type GuardOptions } from "./load-guard.ts";
import type { LoadCounts } from "./source-diff.ts";

/** Compares the rows of a source's files of relations with its stored ones, and writes the difference. */
export class RelationLoader {
  readonly counts: LoadCounts = { added: 0, updated: 0, deleted: 0, unchanged: 0 };
  /** Rows that name no parent, have ended, or are of another kind of relation. */
  passedOver = 0;
  /** The id of each stored statement that no row has repeated yet, and 0 for the others. */
  private readonly known = new Map<string, number>();
  private readonly stored: number;

  constructor(
    private readonly connection: Connection,
    private readonly source: StoredSource,
    private readonly options: GuardOptions & { readonly append?: boolean },
  ) {
    for (const claim of claimsOfFiles(connection, source.id)) this.known.set(contentOfRelation(claim), claim.id);
    this.stored = this.known.size;
  }

  /** Returns why the row cannot be a relation, if it cannot. */
  addRow(columns: RelationColumns, cells: readonly string[]): string | undefined {
    const relation = relationIn(columns, cells);
    if (!relation) this.passedOver++;
    if (typeof relation !== "object") return relation;
    const statement = { ...relation, sourceId: this.source.id, record: null };
    const content = contentOfRelation(statement);
    if (!this.known.has(content)) addClaim(this.connection, statement);
    this.counts[this.known.has(content) ? "unchanged" : "added"]++;
    this.known.set(content, 0);
    return undefined;
  }

  /** Deletes the statements that have vanished, and returns the companies that they named. */
  finish(): number[] {
    const { append, force, maxDelete = "50%" } = this.options;
    const gone = append ? [] : [...this.known.values()].filter(Boolean);
    // One row of two that names another parent is no sign of a bad file.
    if (!force && gone.length - this.counts.added > deletionLimit(maxDelete, this.stored)) {
      throw new FirmgraphError(
        "REFUSED",
        `This load would delete ${gone.length} of the ${this.stored} relations of "${this.source.name}", so nothing was changed.\n` +
          "The file may be empty, cut short or the wrong one. Use --append to add its rows, or --force to delete the others.",
      );
    }
    this.counts.deleted = gone.length;
    return deleteClaims(this.connection, gone);
  }
}
