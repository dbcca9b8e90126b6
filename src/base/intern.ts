/**
 * Replaces each text among the values of `fields` with the runtime's own copy of it, the one that a literal has.
 *
 * Call it on what comes from another thread or from the command line. Once such a text has been used as a property's
 * name, Node 20 can compile a busy closure so that the text no longer equals the same literal.
 */
export function internTexts<T>(fields: T): T {
  if (typeof fields !== "object" || fields === null) return fields;
  for (const [name, value] of Object.entries(fields))
    if (typeof value === "string") Reflect.set(fields, name, Object.keys({ [value]: true })[0]);
  return fields;
}
