/** Each role may do all that those before it may. */
export const ACCESS_ROLES = ["reader", "reviewer", "admin"] as const;
export type AccessRole = (typeof ACCESS_ROLES)[number];

export function mayActAs(role: AccessRole, needed: AccessRole): boolean {
  return ACCESS_ROLES.indexOf(role) >= ACCESS_ROLES.indexOf(needed);
}
