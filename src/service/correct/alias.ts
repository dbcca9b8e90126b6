import type { Workspace } from "../../engine/local/workspace.ts";
import type { Alias } from "../../model/decision.ts";
import { FirmgraphError } from "../../model/errors.ts";
import { cleanName, parseName } from "../../normalize/name.ts";
import type { Proposal } from "./proposals.ts";

const MAX_NAME_LENGTH = 200;

export function proposeAlias(workspace: Workspace, alias: Alias): Proposal {
  const [name, other] = alias.map((text) => cleanName(text));
  const keys = [name, other].map((text, at) => {
    const key = text.length <= MAX_NAME_LENGTH && parseName(text)?.key;
    if (key) return key;
    throw new FirmgraphError(
      "USAGE",
      `"${alias[at].slice(0, 60)}" is no name of a business. Give one of up to ${MAX_NAME_LENGTH} characters.`,
    );
  });
  if (keys[0] === keys[1] || workspace.valueRules.aliases.synonymsOf(keys[0]).some((each) => each.name.key === keys[1]))
    throw new FirmgraphError(
      "CONFLICT",
      `"${name}" and "${other}" are read as one name already. "firmgraph why" says what keeps two records apart.`,
    );
  return {
    ...{ kind: "alias", level: "company", together: null, apart: null, sides: [] },
    ...{ field: "name", value: name, along: { name: other }, summary: `"${name}" means "${other}"` },
  };
}
