// Every correction that can be asked for, and the proposal that each leads to.

import type { Workspace } from "../../engine/local/workspace.ts";
import type { SharedField } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { FIELDS, type Field, isField } from "../../model/fields.ts";
import type { AnyLevel } from "../../model/group.ts";
import { namesFamily } from "../family/find.ts";
import {
  proposeJoin,
  proposeParent,
  proposeSameFamily,
  proposeStrangers,
  proposeTakeOut,
} from "../family/proposals.ts";
import { proposeAlias } from "./alias.ts";
import { proposeIgnore } from "./ignore.ts";
import {
  type Proposal,
  proposeBranches,
  proposeConfirm,
  proposeField,
  proposeMerge,
  proposeReject,
  proposeSeparate,
  proposeSplit,
} from "./proposals.ts";

export type CorrectionRequest =
  | { readonly kind: "merge"; readonly ids: readonly string[] }
  | { readonly kind: "split"; readonly records: readonly string[] }
  | {
      readonly kind: "confirm" | "reject" | "separate" | "branches" | "sameFamily";
      readonly a: string;
      readonly b: string;
    }
  | { readonly kind: "setField"; readonly id: string; readonly field: Field; readonly value: string }
  | { readonly kind: "ignore"; readonly field: SharedField; readonly value: string; readonly country?: string }
  | { readonly kind: "alias"; readonly name: string; readonly other: string }
  | { readonly kind: "setParent"; readonly id: string; readonly parent: string };

export function propose(workspace: Workspace, request: CorrectionRequest, level: AnyLevel = "company"): Proposal {
  switch (request.kind) {
    case "merge":
      // Nobody who names a family means to make one company of it.
      return level === "family" || request.ids.some((id) => namesFamily(workspace.connection, id))
        ? proposeJoin(workspace, request.ids)
        : proposeMerge(workspace, request.ids, level);
    case "split":
      return level === "family"
        ? proposeTakeOut(workspace, request.records)
        : proposeSplit(workspace, request.records, level);
    case "confirm":
      return level === "family"
        ? proposeJoin(workspace, [request.a, request.b], "confirm")
        : proposeConfirm(workspace, request.a, request.b, level);
    case "reject":
      return level === "family"
        ? proposeStrangers(workspace, request.a, request.b)
        : proposeReject(workspace, request.a, request.b, level);
    case "separate":
      return level === "family"
        ? proposeStrangers(workspace, request.a, request.b)
        : proposeSeparate(workspace, request.a, request.b, level);
    case "ignore":
      return proposeIgnore(workspace, request.field, request.value, request.country);
    case "alias":
      return proposeAlias(workspace, [request.name, request.other]);
    case "branches":
      return proposeBranches(workspace, request.a, request.b);
    case "sameFamily":
      return proposeSameFamily(workspace, request.a, request.b);
    case "setParent":
      return proposeParent(workspace, request.id, request.parent);
    case "setField":
      if (!isField(request.field))
        throw new FirmgraphError("USAGE", `"${request.field}" is not a field. Use one of: ${FIELDS.join(", ")}.`);
      if (level === "family" || namesFamily(workspace.connection, request.id))
        throw new FirmgraphError(
          "USAGE",
          "A family has no fields to set. It is named after its top company, so set a parent, or that one's name.",
        );
      return proposeField(workspace, request.id, request.field, request.value, level);
  }
}
