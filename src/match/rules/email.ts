import { identifierRule } from "./identifier.ts";

export const emailRule = identifierRule({
  name: "email",
  noun: "email address",
  values: ({ emails }) => emails,
  isLent: (pair) => pair.areTwoEntities || pair.areStrangers,
});
