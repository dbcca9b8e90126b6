// Turns what each procedure returns, as TypeScript sees it, into JSON Schema for /openapi.json.
// The compiler that builds the project has no stable API, so this uses the one that ts-morph carries.
// Written by hand they would be a second definition. @trpc/openapi is an alpha that is tied to one release of tRPC.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { createProjectSync, ts } from "@ts-morph/bootstrap";
import { ENDPOINTS, type JsonSchema } from "../src/api/rest/endpoints.ts";
import { RESPONSES_FILE, type Responses } from "../src/api/rest/openapi.ts";

const { TypeFlags, SymbolFlags } = ts;
const ABSENT = TypeFlags.Undefined | TypeFlags.Void;
const PLAIN = [
  [TypeFlags.String | TypeFlags.TemplateLiteral, "string"],
  [TypeFlags.Number, "number"],
  [TypeFlags.BooleanLike, "boolean"],
  [TypeFlags.Null, "null"],
] as const;

class Describer {
  readonly components: Record<string, JsonSchema> = {};
  private readonly names = new Map<ts.Type, string>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly sourceFolder: string,
  ) {}

  describe(type: ts.Type): JsonSchema {
    const { checker } = this;
    if (type.flags & TypeFlags.Unknown) return {};
    if (type.isStringLiteral() || type.isNumberLiteral()) return { type: typeof type.value, enum: [type.value] };
    const plain = PLAIN.find(([flags]) => type.flags & flags);
    if (plain) return { type: plain[1] };
    if (type.isUnion()) return this.describeUnion(type.types.filter(({ flags }) => !(flags & ABSENT)));
    if (checker.isArrayType(type) || checker.isTupleType(type))
      return { type: "array", items: this.describeUnion(checker.getTypeArguments(type as ts.TypeReference)) };
    if (!(type.flags & (TypeFlags.Object | TypeFlags.Intersection)) || type.getCallSignatures().length)
      throw new Error(`A procedure returns ${checker.typeToString(type)}, which has no form in JSON.`);
    const wanted = this.nameOf(type);
    return wanted ? { $ref: `#/components/schemas/${this.register(type, wanted)}` } : this.describeObject(type);
  }

  private describeUnion(types: readonly ts.Type[]): JsonSchema {
    const schemas = types.filter(({ flags }) => !(flags & TypeFlags.Never)).map((type) => this.describe(type));
    const words = schemas.flatMap((schema) => (schema.type === "string" && schema.enum) || []);
    const others = schemas.filter((schema) => !(schema.type === "string" && schema.enum));
    const all = [...(words.length ? [{ type: "string", enum: words }] : []), ...others];
    const distinct = [...new Map(all.map((schema) => [JSON.stringify(schema), schema])).values()];
    return distinct.length > 1 ? { anyOf: distinct } : (distinct[0] ?? {});
  }

  private describeObject(type: ts.Type): JsonSchema {
    const { checker } = this;
    const properties: Record<string, JsonSchema> = {};
    const required: string[] = [];
    for (const property of checker.getPropertiesOfType(type)) {
      const own = checker.getTypeOfSymbol(property);
      if (own.flags & ABSENT) continue;
      const description = ts.displayPartsToString(property.getDocumentationComment(checker));
      properties[property.name] = { ...this.describe(own), ...(description && { description }) };
      const mayLack = own.isUnion() && own.types.some(({ flags }) => flags & ABSENT);
      if (!mayLack && !(property.flags & SymbolFlags.Optional)) required.push(property.name);
    }
    const values = type.getStringIndexType();
    return { type: "object", properties, required, ...(values && { additionalProperties: this.describe(values) }) };
  }

  /** The project's own types keep their names: `Page<Source>` is SourcePage. */
  private nameOf(type: ts.Type): string {
    const symbol = type.aliasSymbol ?? type.getSymbol();
    const isOwn = symbol?.declarations?.[0]?.getSourceFile().fileName.startsWith(this.sourceFolder);
    if (!symbol || !isOwn || symbol.name.startsWith("__")) return "";
    const parts = type.aliasTypeArguments ?? (type as ts.TypeReference).typeArguments ?? [];
    return parts.map((part) => (part.isUnion() || part === type ? "" : this.nameOf(part))).join("") + symbol.name;
  }

  private register(type: ts.Type, wanted: string): string {
    const known = this.names.get(type);
    if (known) return known;
    let name = wanted;
    for (let copy = 2; name in this.components; copy++) name = `${wanted}${copy}`;
    this.names.set(type, name);
    this.components[name] = {};
    this.components[name] = this.describeObject(type);
    return name;
  }
}

export function writeResponseSchemas(root: URL): void {
  const pathOf = (name: string): string => fileURLToPath(new URL(name, root)).replaceAll("\\", "/");
  const project = createProjectSync({ tsConfigFilePath: pathOf("tsconfig.json"), skipAddingFilesFromTsConfig: true });
  const outputs = ENDPOINTS.map(
    ({ name }) => `"${name}": inferProcedureOutput<AppRouter["${name.replaceAll(".", '"]["')}"]>;`,
  );
  const file = project.createSourceFile(
    pathOf("src/api/outputs.ts"),
    `import type { inferProcedureOutput } from "@trpc/server";
     import type { AppRouter } from "./router.ts";
     export interface Outputs { ${outputs.join("\n")} }`,
  );
  const checker = project.createProgram().getTypeChecker();
  const describer = new Describer(checker, pathOf("src/"));
  const described = checker
    .getPropertiesOfType(checker.getTypeAtLocation(file.statements[2]))
    .map((output) => [output.name, describer.describe(checker.getTypeOfSymbol(output))]);
  const responses: Responses = { bodies: Object.fromEntries(described), components: describer.components };
  writeFileSync(new URL(RESPONSES_FILE, root), JSON.stringify(responses));
}
